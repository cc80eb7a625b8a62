/* The prober and the diagnosis against a modelled UART, on a clock of their own. */
#include "base/data.h"
#include "wire/detect/detect.h"
#include "wire/detect/diagnosis.h"
#include "wire_kit.h"

static const double BURST_S = 0.016;

struct bench {
    struct profile *profile;
    struct encoder *encoder;
    struct line line, listening;
    bool waits_for_start, is_noise, drops_breaks, is_16550, reports_no_errors;
    unsigned outputs, needed_outputs; /* DTR and RTS */
    int highest_baud;                 /* of the port */
    int samples_sent;
    double now_s, first_sent_s, switched_on_s;
    struct random random;
    struct buffer sent; /* by the host */
    struct device_guess best;
};

static struct line line_of(const char *text)
{
    struct line line;
    assert_true(line_parse(text, &line, &(struct error){""}));
    return line;
}

/* The device's own line if `line` is NULL. */
static struct bench bench_with(const char *device, const char *line)
{
    struct bench bench = {.profile = profile_of(device),
                          .first_sent_s = NAN,
                          .outputs = MODEM_OUTPUTS,
                          .needed_outputs = MODEM_OUTPUTS,
                          .highest_baud = 921600};
    bench.encoder = encoder_new(bench.profile);
    bench.line = line ? line_of(line) : bench.profile->line;
    return bench;
}

static void bench_free(struct bench *bench)
{
    encoder_free(bench->encoder);
    profile_free(bench->profile);
    buffer_free(&bench->sent);
}

static int parity_bit(unsigned byte, char parity)
{
    return strchr("MS", parity) ? parity == 'M' : __builtin_parity(byte) ^ (parity == 'O');
}

static struct buffer voltages_of(const struct buffer *bytes, struct line line)
{
    struct buffer levels = {0};
    for (size_t i = 0; i < bytes->size; i++) {
        unsigned byte = (uint8_t)bytes->data[i] & ((1U << line.data_bits) - 1);
        for (int bit = -1; bit < line.data_bits; bit++)
            buffer_add_byte(&levels, bit >= 0 && byte >> bit & 1);
        if (line.parity != 'N')
            buffer_add_byte(&levels, parity_bit(byte, line.parity));
        for (int bit = 0; bit < line.stop_bits; bit++)
            buffer_add_byte(&levels, 1);
    }
    return levels;
}

static int level_at(const struct buffer *levels, double at)
{
    return at < 0 || at >= (double)levels->size || levels->data[(size_t)at];
}

/* Receives the byte that starts `at`, and moves on to its stop bit. Returns whether the next byte
 * starts there: a 16550 takes a low stop bit for a start bit, unless the whole byte was low. */
static bool receive_byte(const struct bench *bench, const struct buffer *levels, double *at,
                         struct chunk *chunk)
{
    struct line port = bench->listening;
    double bit = (double)bench->line.baud / port.baud;
    int width = port.data_bits + (port.parity != 'N');
    unsigned bits = 0;
    for (int i = 0; i < width; i++)
        bits |= (unsigned)level_at(levels, *at + (i + 1.5) * bit) << i;
    bool stops = level_at(levels, *at + (width + 1.5) * bit);
    bool resyncs = bench->is_16550 && !stops && bits;
    chunk->bad[chunk->size] =
        port.parity != 'N' && !bench->reports_no_errors &&
        (!stops || (int)(bits >> port.data_bits) !=
                       parity_bit(bits & ((1U << port.data_bits) - 1), port.parity));
    chunk->bytes[chunk->size++] = (uint8_t)(bits & ((1U << port.data_bits) - 1));
    *at += (width + (resyncs ? 1 : 1.5)) * bit;
    return resyncs;
}

static void receive(const struct bench *bench, const struct buffer *bytes, struct chunk *chunk)
{
    struct buffer levels = voltages_of(bytes, bench->line);
    double bit = (double)bench->line.baud / bench->listening.baud;
    for (size_t edge = 0; edge < levels.size; edge++) {
        double at = (double)edge;
        bool starts =
            level_at(&levels, at - 1) && !level_at(&levels, at) && !level_at(&levels, at + bit / 2);
        while (starts && chunk->size < CHUNK_LIMIT)
            starts = receive_byte(bench, &levels, &at, chunk);
        edge = (size_t)at;
    }
    buffer_free(&levels);
}

static struct chunk next_burst(struct bench *bench)
{
    struct buffer bytes = {0};
    bench->now_s += BURST_S;
    for (; bench->samples_sent < bench->now_s * bench->profile->rate_hz; bench->samples_sent++) {
        struct sample sample =
            resting_sample(bench->profile, bench->samples_sent / bench->profile->rate_hz);
        encoder_push(bench->encoder, &sample, &bytes);
    }
    for (size_t i = 0; bench->is_noise && i < bytes.size; i++)
        bytes.data[i] = (char)random_next(&bench->random);
    struct chunk chunk = {.time_s = bench->now_s};
    bool is_dropped = bench->drops_breaks && bench->listening.baud > 9 * bench->line.baud;
    if (!bench->waits_for_start && bench->now_s >= bench->switched_on_s && !is_dropped &&
        bench->outputs == bench->needed_outputs)
        receive(bench, &bytes, &chunk);
    buffer_free(&bytes);
    return chunk;
}

static void obey(struct bench *bench, const struct prober_request *request)
{
    const struct buffer *start = &bench->profile->start;
    if (request->switches)
        bench->outputs = request->outputs;
    if (request->line.baud && request->line.baud <= bench->highest_baud)
        bench->listening = request->line;
    if (!request->size)
        return;
    bench->first_sent_s = fmin(bench->first_sent_s, bench->now_s);
    buffer_add(&bench->sent, request->bytes, request->size);
    if (line_equal(bench->listening, bench->line) && request->size == start->size &&
        memcmp(request->bytes, start->data, start->size) == 0)
        bench->waits_for_start = false;
}

static enum prober_state search(struct bench *bench, bool may_send)
{
    struct prober *prober =
        prober_new((struct prober_setup){line_of("9600"), false, may_send, may_send}, 0);
    struct prober_request request;
    enum prober_state state;
    bench->listening = line_of("9600");
    while ((state = prober_step(prober, bench->now_s, &request)) == PROBER_SEARCHING &&
           bench->now_s < 90) {
        /* A burst that is already on its way is received on the old line. */
        struct chunk chunk = next_burst(bench);
        obey(bench, &request);
        if (request.line.baud > bench->highest_baud)
            prober_note_refusal(prober);
        struct wire_entry entry = wire_entry_of(&chunk);
        prober_push(prober, &entry);
    }
    if (prober_candidates(prober)->count)
        bench->best = prober_candidates(prober)->items[0];
    prober_free(prober);
    return state;
}

static void assert_found(struct bench bench, const char *name, double within_s)
{
    enum prober_state state = search(&bench, true);
    assert_string_equal(bench.best.device, name);
    assert_int_equal(state,
                     text_equal(name, DEVICE_UNKNOWN) ? PROBER_UNKNOWN_DEVICE : PROBER_FOUND);
    assert_string_equal(line_format(bench.best.line).text, line_format(bench.line).text);
    assert_near(bench.now_s, 0, within_s);
    assert_int_equal(bench.sent.size, 0);
    bench_free(&bench);
}

static void assert_finds(const char *device, const char *line, const char *name, double within_s)
{
    for (int is_16550 = 0; is_16550 < 2; is_16550++) {
        struct bench bench = bench_with(device, line);
        bench.is_16550 = is_16550;
        assert_found(bench, name, within_s);
    }
}

TEST(every_known_device_is_found_within_10_s_with_nothing_sent)
{
    struct names names = data_list("devices", ".ini");
    FOR_EACH (name, &names)
        if (!text_equal(*name, "eloks-01"))
            assert_finds(*name, NULL, *name, 10);
    names_free(&names);
}

TEST(a_known_device_is_found_at_another_rate)
{
    assert_finds("contec-legacy", "4800 8O1", "contec-legacy", 10);
    assert_finds("contec-legacy", "19200 8N1", "contec-legacy", 10);
    assert_finds("bci", "19200", "bci", 10);
    assert_finds("nellcor-ascii", "2400", "nellcor-ascii", 10);
    assert_finds("masimo-ascii", "9600 7E1", "masimo-ascii", 10);
}

TEST(a_known_device_is_found_with_either_parity_on_a_16550)
{
    static const char *const DEVICES[] = {"contec-legacy", "contec-v7", "nonin-2",
                                          "nonin-8",       "pc60fw",    "nellcor-ascii"};
    static const char *const LINES[] = {"9600 8O1", "9600 8E1", "19200 8O1", "19200 8E1"};
    for (size_t i = 0; i < COUNT_OF(DEVICES) * COUNT_OF(LINES); i++) {
        const char *device = DEVICES[i / COUNT_OF(LINES)];
        struct bench bench = bench_with(device, LINES[i % COUNT_OF(LINES)]);
        bench.is_16550 = true;
        assert_found(bench, device, 30);
    }
}

static const char *const UNKNOWN[] = {
    "rate_hz = 20\n[packet a]\nbytes = 55 ??*4\npleth = b1\nspo2 = b2\nhr = b3\nchecksum = xor8\n",
    "rate_hz = 50\n[packet s]\nbytes = fd ??\nspo2 = b1\n[packet w]\nbytes = 00..f7\npleth = b0\n",
    "rate_hz = 0.5\n[packet a]\ntext = O2 {spo2} P {hr}\n",
    "rate_hz = 1\n[packet a]\nbytes = fe ??*2\nspo2 = b1\nhr = b2\n",
};

TEST(the_line_of_an_unknown_device_is_found)
{
    static const int BAUDS[] = {1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200};
    for (size_t i = 0; i < COUNT_OF(BAUDS); i++)
        for (size_t k = 0; k < COUNT_OF(UNKNOWN); k++)
            for (const char *parity = "NOE"; *parity; parity++)
                assert_finds(UNKNOWN[k], line_format((struct line){BAUDS[i], 8, *parity, 1}).text,
                             DEVICE_UNKNOWN, *parity == 'N' ? 20 : 25);
}

TEST(any_rate_is_found_within_what_a_uart_allows)
{
    static const char *const EXACT[] = {"300",   "600",   "7200",   "10400", "31250",
                                        "62500", "76800", "230400", "250000"};
    for (size_t i = 0; i < COUNT_OF(EXACT); i++) {
        assert_found(bench_with(UNKNOWN[3], EXACT[i]), DEVICE_UNKNOWN, 30);
        assert_found(bench_with("nonin-ascii", EXACT[i]), "nonin-ascii", 30);
    }
    for (int step = 0; step < 50; step++) {
        double baud = 1000 * pow(1.11, step);
        struct bench bench = bench_with(UNKNOWN[0], number_fixed(baud, 0).text);
        assert_int_equal(search(&bench, true), PROBER_UNKNOWN_DEVICE);
        bool is_usual = bench.best.line.baud % 1200 == 0; /* which wins over its neighbours */
        assert_near(bench.best.line.baud / baud, 1, is_usual ? 0.07 : 0.03);
        bench_free(&bench);
    }
}

TEST(a_rate_that_the_port_cannot_outrun_is_not_vouched_for)
{
    static const char *const LINES[] = {"57600", "115200", "250000"};
    for (size_t i = 0; i < COUNT_OF(LINES); i++) {
        struct bench bench = bench_with(UNKNOWN[0], LINES[i]);
        bench.highest_baud = 115200;
        assert_int_equal(search(&bench, true), PROBER_UNKNOWN_DEVICE);
        assert_int_equal(bench.best.may_be_faster, i > 0);
        assert_int_equal(bench.best.confidence > 0.5, i == 0);
        bench_free(&bench);
    }
}

TEST(space_and_mark_parity_are_found)
{
    assert_finds(UNKNOWN[0], "9600 8S1", DEVICE_UNKNOWN, 20);
    assert_finds("masimo-ascii", "9600 7M1", "masimo-ascii", 20);
    struct bench bench = bench_with(UNKNOWN[0], "9600 8M1");
    assert_int_equal(search(&bench, true), PROBER_UNKNOWN_DEVICE);
    assert_string_equal(line_format(bench.best.line).text, "9600 8N2");
    bench_free(&bench);
}

TEST(a_device_that_speaks_once_in_10_s_is_found)
{
    static const char *const SLOW[] = {
        "rate_hz = 0.1\n[packet a]\ntext = O2 {spo2} P {hr}\n",
        "rate_hz = 0.1\n[packet a]\nbytes = fe ??*3 55\nspo2 = b1\nhr = b2\n"};
    static const char *const LINES[] = {"2400 8N1", "9600 8N1", "115200 8N1"};
    for (size_t i = 0; i < COUNT_OF(SLOW) * COUNT_OF(LINES); i++) {
        struct bench bench = bench_with(SLOW[i % 2], LINES[i / 2]);
        bench.switched_on_s = 1;
        assert_int_equal(search(&bench, true), PROBER_UNKNOWN_DEVICE);
        assert_string_equal(line_format(bench.best.line).text, LINES[i / 2]);
        bench_free(&bench);
    }
}

TEST(on_silence_each_state_of_dtr_and_rts_is_tried)
{
    for (unsigned needed = 0; needed < MODEM_OUTPUTS; needed++) {
        struct bench bench = bench_with(needed ? "nonin-2" : "contec-v7", NULL);
        bench.needed_outputs = needed;
        bench.waits_for_start = !needed;
        assert_int_equal(search(&bench, true), PROBER_FOUND);
        assert_int_equal(bench.outputs, needed);
        bench_free(&bench);
    }
}

TEST(no_parity_is_claimed_without_proof)
{
    struct bench benches[] = {
        bench_with(UNKNOWN[0], "9600 8E1"), bench_with(UNKNOWN[0], "9600 8S1"),
        bench_with("rate_hz = 50\n[packet a]\nbytes = 55 ??\nhr = b1\n", "9600 8N2")};
    benches[0].reports_no_errors = benches[1].reports_no_errors = true;
    for (size_t i = 0; i < COUNT_OF(benches); i++) {
        assert_int_equal(search(&benches[i], true), PROBER_UNKNOWN_DEVICE);
        assert_string_equal(line_format(benches[i].best.line).text, "9600 8N1");
        bench_free(&benches[i]);
    }
}

TEST(a_stranger_that_frames_like_a_known_device_is_unknown)
{
#define BIT_7(rate, size) "rate_hz = " rate "\n[packet a]\nbytes = 1xxxxxxx 0xxxxxxx*" size "\n"
    static const char *const STRANGERS[] = {
        BIT_7("40", "4") "pleth = b1[6-0]\nhr = b3[6-0]\nspo2 = b4[6-0]\n",
        BIT_7("60", "4") "pleth = b1[6-0]\nspo2 = b3[6-0]\nhr = b4[6-0]\n",
        BIT_7("60", "4") "pleth = b3[6-0]\nhr = b1[6-0]\nspo2 = b4[6-0]\n",
        BIT_7("100", "4") "pleth = b1[6-0] b2[6-0]\nhr = b3[6-0]\nspo2 = b4[6-0]\n",
        BIT_7("60", "5") "pleth = b1[6-0]\nhr = b3[6-0]\nspo2 = b4[6-0]\n",
        BIT_7("50", "3") "pleth = b3[2-0]\nhr = b1[6-0]\nspo2 = b2[6-0]\n",
        "rate_hz = 75\n[packet a]\nbytes = a5 ??*4\npleth = b1\nspo2 = b2\nhr = b3\nchecksum = sum8\n",
        "rate_hz = 25\n[packet a]\ntext = W={pleth} SPO2={spo2} HR={hr}\n",
    };
    for (size_t i = 0; i < COUNT_OF(STRANGERS); i++)
        assert_finds(STRANGERS[i], "9600", DEVICE_UNKNOWN, 20);
}

TEST(a_device_that_waits_is_started_after_listening)
{
    static const char *const WAITING[] = {"contec-v7", "max3010x"};
    for (size_t i = 0; i < COUNT_OF(WAITING); i++) {
        struct bench bench = bench_with(WAITING[i], NULL);
        bench.waits_for_start = true;
        assert_int_equal(search(&bench, true), PROBER_FOUND);
        assert_string_equal(bench.best.device, WAITING[i]);
        assert_true(bench.first_sent_s > 2 && bench.now_s < 10);
        bench_free(&bench);
    }
}

TEST(a_device_that_is_switched_on_during_the_search_is_found)
{
    for (int tenths = 5; tenths < 65; tenths += 5) {
        struct bench bench = bench_with("pc60fw", "38400");
        bench.switched_on_s = tenths / 10.0;
        assert_int_equal(search(&bench, true), PROBER_FOUND);
        assert_int_equal(bench.best.line.baud, 38400);
        bench_free(&bench);
    }
}

TEST(an_adapter_that_drops_what_comes_far_too_slowly_is_no_obstacle)
{
    struct bench bench =
        bench_with("rate_hz = 50\n[packet a]\nbytes = 55 ??\npleth = b1\n", "4800");
    bench.drops_breaks = true;
    assert_int_equal(search(&bench, true), PROBER_UNKNOWN_DEVICE);
    assert_int_equal(bench.best.line.baud, 4800);
    assert_int_equal(bench.sent.size, 0);
    bench_free(&bench);
}

TEST(silence_and_noise_are_told_apart)
{
    struct bench bench = bench_with("contec-v7", NULL);
    bench.waits_for_start = true;
    assert_int_equal(search(&bench, false), PROBER_SILENT);
    assert_int_equal(bench.sent.size, 0);
    bench_free(&bench);

    bench = bench_with("contec-v7", NULL);
    bench.is_noise = true;
    assert_int_equal(search(&bench, true), PROBER_GARBLED);
    assert_int_equal(bench.sent.size, 0);
    bench_free(&bench);
}

static void note_frame(void *context, const struct frame *frame)
{
    rx_stats_note_frame(context, frame);
}

static void assert_diagnosis(struct bench bench, const char *line, const char *read_as,
                             const char *expected)
{
    struct source source = {.ops = &(struct source_ops){0}, .line = line_of(line)};
    struct rx_stats rx_stats = {0};
    struct profile *profile = profile_of(read_as);
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_frame = note_frame, .context = &rx_stats});
    bench.listening = source.line;
    while (bench.now_s < 5) {
        struct chunk chunk = next_burst(&bench);
        struct wire_entry entry = wire_entry_of(&chunk);
        if (chunk.size)
            rx_stats_note_entry(&rx_stats, &entry);
        decoder_push(decoder, chunk.time_s, chunk.bytes, chunk.bad, chunk.size);
    }
    struct diagnosis diagnosis = diagnose(&rx_stats, profile, &source, bench.now_s);
    assert_contains(diagnosis.text, expected);
    decoder_free(decoder);
    profile_free(profile);
    bench_free(&bench);
}

TEST(each_fault_has_its_own_words)
{
    assert_diagnosis(bench_with("nonin-2", NULL), "9600", "nonin-2", "All is well");
    assert_diagnosis(bench_with("nonin-2", NULL), "38400", "nonin-2", "seems to send at 9600");
    assert_diagnosis(bench_with("nonin-2", NULL), "115200", "contec-v7", "Try 9600 or lower");
    assert_diagnosis(bench_with("contec-v7", NULL), "57600", "contec-v7",
                     "usually sends at 115200");
    assert_diagnosis(bench_with("pc60fw", NULL), "115200", "contec-v7", "not those of contec-v7");
    assert_diagnosis(bench_with("masimo-ascii", NULL), "9600", "nonin-2", "readable text");
    assert_diagnosis(bench_with("masimo-ascii", "9600 7E1"), "9600", "masimo-ascii",
                     "Try 9600 7E1");
    assert_diagnosis(
        bench_with("nonin-2", NULL), "9600",
        "rate_hz = 75\n[packet a]\nbytes = 01 80 ??*3\npleth = b2\nchecksum = crc8-itu\n",
        "checksums fail");
    assert_diagnosis(bench_with("contec-legacy", NULL), "19200 8E1", "contec-legacy",
                     "100 % of the bytes fail the parity check");
    struct bench bench = bench_with("contec-v7", NULL);
    bench.waits_for_start = true;
    assert_diagnosis(bench, "115200", "contec-v7", "null-modem");
    bench = bench_with("contec-v7", NULL);
    bench.is_noise = true;
    assert_diagnosis(bench, "115200", "contec-v7", "Only noise");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_known_device_is_found_within_10_s_with_nothing_sent),
        cmocka_unit_test(a_known_device_is_found_at_another_rate),
        cmocka_unit_test(the_line_of_an_unknown_device_is_found),
        cmocka_unit_test(a_known_device_is_found_with_either_parity_on_a_16550),
        cmocka_unit_test(any_rate_is_found_within_what_a_uart_allows),
        cmocka_unit_test(a_rate_that_the_port_cannot_outrun_is_not_vouched_for),
        cmocka_unit_test(space_and_mark_parity_are_found),
        cmocka_unit_test(a_device_that_speaks_once_in_10_s_is_found),
        cmocka_unit_test(on_silence_each_state_of_dtr_and_rts_is_tried),
        cmocka_unit_test(no_parity_is_claimed_without_proof),
        cmocka_unit_test(a_stranger_that_frames_like_a_known_device_is_unknown),
        cmocka_unit_test(a_device_that_waits_is_started_after_listening),
        cmocka_unit_test(a_device_that_is_switched_on_during_the_search_is_found),
        cmocka_unit_test(an_adapter_that_drops_what_comes_far_too_slowly_is_no_obstacle),
        cmocka_unit_test(silence_and_noise_are_told_apart),
        cmocka_unit_test(each_fault_has_its_own_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
