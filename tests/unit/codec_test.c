/* Seeded properties of the encoder and the decoder, for every device and every family of format. */
#include "base/data.h"
#include "wire/format/format.h"
#include "wire_kit.h"

enum { SEEDS = 3, HOLD_S = 6, SETTLE_S = 3, HOLDS = 8 };

static const char *const FAMILIES[] = {
    /* A header without a checksum; signed, inverted and BCD fields. */
    "rate_hz = 50\n[packet a]\nbytes = a5 5a ??*6\npleth = b3 b2, signed\n"
    "spo2 = b4, none 0xff, bcd\nhr = b5, inverted\nno_patient = not b7[2]\n",
    /* Bit-7 sync, with fields over 7-bit bytes and an offset. */
    "rate_hz = 40\n[packet a]\nbytes = 1xxxxxxx 0xxxxxxx*5\npleth = b1[6-0] b2[6-0]\n"
    "spo2 = b3[6-0], none 127\nhr = b0[0] b4[6-0], none 255, plus 25\nchecksum = xor8\n"
    "checksum_in = b5[6-0]\nbeat = b0[1]\n",
    /* Markers among samples. */
    "rate_hz = 50\n[packet s]\nbytes = fd ??\nspo2 = b1\n[packet h]\nbytes = fe ??\nhr = b1\n"
    "[packet i]\nbytes = fb ??\nno_patient = b1 is 2\n[packet b]\nbytes = ff\nbeat = yes\n"
    "[packet w]\nbytes = 00..f7\npleth = b0\n",
    /* Packet types with a length byte, samples that fill the frame, a CRC with its low byte first.
     */
    "rate_hz = 100\nchecksum = crc16-modbus\nchecksum_in = b-2 b-3\nchecksum_of = b1..b-4\n"
    "[packet w]\nbytes = aa 01 ?? ... 03\nlength = b2, plus 6\npleth = b3 b4\nrepeat = fill\n"
    "step = 2\n[packet v]\nbytes = aa 02 ?? ... 03\nlength = b2, plus 6\nspo2 = b3\n"
    "hr = b4 b5\npi = b6, times 0.1\nsensor_off = b7[0]\nno_patient = b7[1]\n",
    /* Two 12-bit samples in three bytes, repeated; readings in a packet of their own slots. */
    "rate_hz = 80\nchecksum = negated-sum8\n[packet w]\nbytes = c3 ??*7\npleth = b1 b2[7-4]\n"
    "pleth = b2[3-0] b3\nrepeat = 2\nstep = 3\n[packet v]\nbytes = c4 ??*3\nslots = 3\n"
    "slot = b1\nspo2 = b2@0\nhr = b2[0]@1 b2@2\n",
    /* Numbered slots beside the waveform. */
    "rate_hz = 64\n[packet a]\nbytes = 1xxxxxxx 0xxxxxxx*2\nslots = 8\nslot = b0[2-0]\n"
    "pleth = b1[6-0]\nspo2 = b2[6-0]@2\nhr = b2[0]@3 b2[6-0]@4\nno_patient = b2[1]@6\n",
    /* Stuffing: HDLC, SLIP, DLE, and an opening alone. */
    "rate_hz = 50\nopen = 7e\nclose = 7e\nescapes = 7e as 7d 5e, 7d as 7d 5d\n[packet a]\n"
    "bytes = ??*6\nchecksum = crc16-x25\npleth = b0 b1\nspo2 = b2\nhr = b3\n",
    "rate_hz = 50\nclose = c0\nescapes = c0 as db dc, db as db dd\nchecksum = sum8\n[packet w]\n"
    "bytes = 01 ...\npleth = b1\nrepeat = fill\n[packet v]\nbytes = 02 ??*3\nspo2 = b1\nhr = b2\n",
    "rate_hz = 50\nopen = 10 02\nclose = 10 03\nescapes = 10 as 10 10\n[packet a]\nbytes = ??*4\n"
    "checksum = crc8-smbus\npleth = b0\nspo2 = b1\nhr = b2\n",
    "rate_hz = 50\nopen = a8\nescapes = a8 as a9 88, a9 as a9 89\n[packet a]\nbytes = ??*5\n"
    "checksum = chipox\npleth = b0\nspo2 = b1\nhr = b2\n",
    /* Text: decimal with a checksum; hex in columns; two kinds of line; a line for "no finger". */
    "rate_hz = 30\n[packet a]\ntext = $OX,{pleth},{pleth},{spo2},{hr}*{sum:02x}\n"
    "checksum = xor8\nchecksum_of = b1..b-4\nchecksum_in = sum\n",
    "rate_hz = 30\nopen = 02\nclose = 03\n[packet a]\ntext = {w:04x}{spo2:02x}{hr:3}{f:1x}\n"
    "pleth = w, signed\nno_patient = f[3]\npoor = f[0]\n",
    "rate_hz = 25\n[packet v]\ntext = S {spo2} P {hr}\nno_patient = no\n[packet n]\n"
    "text = NO FINGER\nno_patient = yes\n[packet w]\ntext = W{pleth}\n",
    /* No waveform, and the two readings in frames of their own. */
    "rate_hz = 2\n[packet s]\nbytes = f1 0xxxxxxx\nspo2 = b1[6-0]\n[packet h]\n"
    "bytes = f2 0xxxxxxx*2\nhr = b1[0] b2[6-0]\n",
};

typedef void property(const struct profile *profile, uint64_t seed);

static void check_one(const char *name, property *check)
{
    struct profile *profile = profile_of(name);
    for (uint64_t seed = 1; profile->format && seed <= SEEDS; seed++)
        check(profile, seed);
    profile_free(profile);
}

static void check_all(property *check)
{
    struct names names = data_list("devices", ".ini");
    assert_true(names.count >= 13);
    FOR_EACH (name, &names)
        check_one(*name, check);
    names_free(&names);
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        check_one(FAMILIES[i], check);
}

#define expect(profile, condition, index)                                                  \
    if (!(condition))                                                                      \
    fail_msg("%s at %g Hz, %zu: %s", (profile)->name, (profile)->rate_hz, (size_t)(index), \
             #condition)

static struct sample random_reading(struct random *random, int hold)
{
    struct sample sample = sample_empty(0, (enum status)(hold % 2 ? 0 : hold / 2 + STATUS_POOR));
    if (sample.status <= STATUS_POOR) {
        sample.spo2 = 50 + random_below(random, 50);
        sample.hr = 30 + random_below(random, 220);
        sample.pi = (1 + random_below(random, 200)) / 10.0;
    }
    return sample;
}

/* Random waveforms, and readings and statuses that each hold for some seconds. */
static struct samples random_samples(const struct profile *profile, uint64_t seed)
{
    struct random random = {seed};
    struct samples samples = {0};
    double low = isnan(profile->pleth_low) ? -999 : profile->pleth_low;
    double high = isnan(profile->pleth_high) ? 999 : profile->pleth_high;
    for (int hold = 0; hold < HOLDS; hold++) {
        struct sample sample = random_reading(&random, hold);
        for (int i = 0; i < HOLD_S * profile->rate_hz; i++) {
            sample.time_s = hold * HOLD_S + i / profile->rate_hz;
            sample.pleth = round(random_uniform(&random, low, high));
            sample.red = 5000 + random_below(&random, 250000);
            sample.ir = 5000 + random_below(&random, 250000);
            sample.beat = i % 20 == 7;
            ARRAY_PUSH(&samples, sample);
        }
    }
    return samples;
}

/* `ends` gets the size of the bytes after each sample that added to them. */
static struct buffer encode(const struct profile *profile, const struct samples *samples,
                            struct doubles *ends)
{
    struct buffer bytes = {0};
    struct encoder *encoder = encoder_new(profile);
    FOR_EACH (sample, samples) {
        size_t before = bytes.size;
        encoder_push(encoder, sample, &bytes);
        if (ends && bytes.size > before)
            ARRAY_PUSH(ends, (double)bytes.size);
    }
    encoder_free(encoder);
    return bytes;
}

static void compare(const struct profile *profile, struct sample sent, struct sample got, size_t i)
{
    const struct wire_format *format = profile->format;
    bool settled = fmod(sent.time_s, HOLD_S) >= SETTLE_S;
    bool status_is_sent = format->flags << 1 >> sent.status & 1;
    expect(profile, fabs(got.time_s - sent.time_s) < 1e-4, i);
    for (enum channel id = 0; id < CHANNEL_DERIVED; id++) {
        double wanted = format->fields >> id & 1 ? sent.values[id] : NAN;
        bool told_by_light = id == CHANNEL_IR && sent.status > STATUS_POOR;
        if (channel_is_wave(id) ? !told_by_light : settled)
            expect(profile, same_value(got.values[id], wanted), i);
    }
    if (format->flags >> FLAG_BEAT & 1)
        expect(profile, got.beat == sent.beat, i);
    if (settled && (sent.status == STATUS_OK || status_is_sent))
        expect(profile, got.status == sent.status, i);
    if (settled && profile->has_readings)
        expect(profile, (got.status > STATUS_POOR) == (sent.status > STATUS_POOR), i);
}

static void check_identity(const struct profile *profile, uint64_t seed)
{
    struct samples sent = random_samples(profile, seed);
    struct buffer bytes = encode(profile, &sent, NULL);
    struct samples got = decode_raw(profile, &bytes, 4096, seed);
    expect(profile, got.count == sent.count, got.count);
    for (size_t i = 0; i < got.count; i++)
        compare(profile, sent.items[i], got.items[i], i);
    free(sent.items);
    free(got.items);
    buffer_free(&bytes);
}

TEST(encoding_then_decoding_is_the_identity)
{
    check_all(check_identity);
}

static bool same_sample(struct sample a, struct sample b)
{
    for (enum channel id = 0; id < CHANNEL_DERIVED; id++)
        if (!same_value(a.values[id], b.values[id]))
            return false;
    return a.time_s == b.time_s && a.status == b.status && a.beat == b.beat;
}

static void check_splits(const struct profile *profile, uint64_t seed)
{
    struct random random = {seed};
    struct samples sent = random_samples(profile, seed);
    struct buffer bytes = encode(profile, &sent, NULL);
    for (size_t at = 0; at < bytes.size; at += 1 + random_below(&random, 400))
        for (unsigned left = random_below(&random, 8) ? 1 : 40; left-- && at < bytes.size;)
            bytes.data[at++] = (char)random_next(&random);
    struct samples whole = decode_raw(profile, &bytes, UINT32_MAX, seed);
    expect(profile, whole.count > 0, 0);
    for (unsigned longest = 1; longest < 100; longest *= 7) {
        struct samples split = decode_raw(profile, &bytes, longest, seed);
        expect(profile, split.count == whole.count, longest);
        for (size_t i = 0; i < split.count; i++)
            expect(profile, same_sample(split.items[i], whole.items[i]), i);
        free(split.items);
    }
    free(whole.items);
    free(sent.items);
    buffer_free(&bytes);
}

TEST(any_split_of_damaged_bytes_gives_the_same_rows)
{
    check_all(check_splits);
}

/* Some bytes at `at` are lost, or replaced, or have junk put before them. */
static struct buffer damage(const struct buffer *bytes, size_t at, size_t lost,
                            struct random *random)
{
    struct buffer damaged = {0};
    buffer_add(&damaged, bytes->data, at);
    for (unsigned junk = random_below(random, 3) * (random_below(random, 4) ? 1 : 25); junk; junk--)
        buffer_add_byte(&damaged, (int)random_below(random, 256));
    buffer_add(&damaged, bytes->data + at + lost, bytes->size - at - lost);
    return damaged;
}

/* Each sample has a value of its own, so that a missing or a shifted one shows. */
static struct samples numbered_samples(const struct profile *profile)
{
    struct samples samples = {0};
    for (int i = 0; i < 40; i++) {
        struct sample sample = resting_sample(profile, 0);
        sample.pleth = 10 + i;
        sample.ir = 9000 + i;
        sample.hr = profile->has_pleth || profile->has_light ? sample.hr : 50 + i;
        ARRAY_PUSH(&samples, sample);
    }
    return samples;
}

static void check_recovery(const struct profile *profile, uint64_t seed)
{
    struct random random = {seed};
    struct doubles ends = {0};
    struct samples sent = numbered_samples(profile);
    struct buffer bytes = encode(profile, &sent, &ends);
    if (ends.count < 6)
        abort(); /* unlike an assertion, this is known to the analyzer not to return */
    size_t frame = ends.count / 2, start = (size_t)ends.items[frame - 1];
    size_t intact = sent.count / ends.count * (ends.count - frame - 2);
    enum channel id = channel_is_wave(profile->format->pace) ? profile->format->pace : CHANNEL_HR;
    for (size_t at = start; (double)at < ends.items[frame]; at++) {
        struct buffer damaged = damage(&bytes, at, random_below(&random, 2), &random);
        struct samples got = decode_raw(profile, &damaged, 16, seed);
        expect(profile, intact > 0 && got.count >= intact, at);
        for (size_t back = 1; back <= intact; back++)
            expect(profile,
                   got.items[got.count - back].values[id] ==
                       sent.items[sent.count - back].values[id],
                   at);
        free(got.items);
        buffer_free(&damaged);
    }
    free(ends.items);
    free(sent.items);
    buffer_free(&bytes);
}

TEST(damage_costs_two_frames_at_most)
{
    check_all(check_recovery);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encoding_then_decoding_is_the_identity),
        cmocka_unit_test(any_split_of_damaged_bytes_gives_the_same_rows),
        cmocka_unit_test(damage_costs_two_frames_at_most),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
