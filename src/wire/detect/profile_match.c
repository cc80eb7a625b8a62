#include "wire/detect/profile_match.h"

#include "base/stats.h"
#include "wire/codec/decoder.h"
#include "wire/codec/frame.h"

enum { PROOF_BITS = 32, LOOSE_FRAME_BITS = 12, FEWEST_LOOSE_FRAMES = 3 };
enum { CUT_FRAME_BYTES = 200 }; /* listening may begin in the middle of a long line */
enum { WITNESS_S = 6 };

static const double RATE_TOLERANCE = 0.15;

struct tally {
    const struct profile *profile;
    double frames, bits, frame_bytes, rejected_bytes, resyncs;
    unsigned fields;

    double rows, rows_with_reading, odd_rows, rows_since_change;
    struct sample last;
    struct doubles wave, pulses; /* of the first long enough run of rows with a pulse */
    struct doubles rates_hz;     /* over successive stretches of a second or more */
};

static void tally_frame(void *context, const struct frame *frame)
{
    struct tally *tally = context;
    if (frame->verdict == FRAME_REJECTED || frame->verdict == FRAME_BAD_CHECKSUM)
        tally->rejected_bytes += (double)frame->size;
    if (frame->verdict != FRAME_GOOD || !frame->packet->identifies)
        return;
    if (tally->frames++ == 0)
        tally->rejected_bytes = fmax(tally->rejected_bytes - CUT_FRAME_BYTES, 0);
    tally->frame_bytes += (double)frame->size;
    tally->bits += packet_proof_bits(frame->packet);
    tally->fields |= frame->fields;
}

static bool differs(double a, double b)
{
    return isnan(a) ? !isnan(b) : a != b;
}

/* A living person's readings lie within bounds, and change by little and seldom. Each comparison
 * is false for "no value". */
static bool is_odd(const struct tally *tally, const struct sample *sample, bool changed)
{
    return sample->spo2 < 50 || sample->hr < 20 || sample->hr > 300 ||
           fabs(sample->spo2 - tally->last.spo2) > 10 || fabs(sample->hr - tally->last.hr) > 30 ||
           (changed && tally->rows_since_change < 0.1 * tally->profile->rate_hz);
}

static void keep_for_witness(struct tally *tally, const struct sample *sample)
{
    if ((double)tally->wave.count >= WITNESS_S * tally->profile->rate_hz)
        return;
    if (isnan(sample->hr)) {
        tally->wave.count = tally->pulses.count = 0;
    } else if (!isnan(sample->pleth)) {
        ARRAY_PUSH(&tally->wave, sample->pleth);
        ARRAY_PUSH(&tally->pulses, sample->hr);
    }
}

static void tally_sample(void *context, const struct sample *sample)
{
    struct tally *tally = context;
    bool changed = differs(sample->spo2, tally->last.spo2) || differs(sample->hr, tally->last.hr) ||
                   (sample->status > STATUS_POOR && sample->status != tally->last.status);
    tally->rows++;
    tally->rows_since_change++;
    tally->rows_with_reading += !isnan(sample->spo2) && !isnan(sample->hr);
    tally->odd_rows += is_odd(tally, sample, changed);
    if (changed)
        tally->rows_since_change = 0;
    tally->last = *sample;
    keep_for_witness(tally, sample);
}

static void decode_all(const struct rx_capture *capture, struct tally *tally)
{
    struct decoder *decoder =
        decoder_new(tally->profile, (struct decoder_sink){tally_sample, tally_frame, tally});
    double mark_s = NAN, mark_rows = 0;
    FOR_EACH (read, &capture->reads) {
        double rows_before = tally->rows, elapsed_s = read->time_s - mark_s;
        rx_capture_decode(capture, read, decoder);
        if (tally->rows == rows_before || elapsed_s < 0.9)
            continue;
        if (!isnan(elapsed_s))
            ARRAY_PUSH(&tally->rates_hz, (tally->rows - mark_rows) / elapsed_s);
        mark_s = read->time_s;
        mark_rows = tally->rows;
    }
    decoder_flush(decoder);
    tally->resyncs = (double)decoder_counts(decoder).resyncs;
    decoder_free(decoder);
}

/* The best correlation of the wave with itself, over lags for these pulse rates. */
static double rhythm_between(const struct tally *tally, double lowest_hr, double highest_hr)
{
    const struct doubles *wave = &tally->wave;
    double rows_a_minute = 60 * tally->profile->rate_hz, best = NAN;
    for (size_t lag = (size_t)ceil(rows_a_minute / highest_hr);
         (double)lag <= rows_a_minute / lowest_hr && 2 * lag <= wave->count; lag++)
        best = fmax(best,
                    stats_fit_line(wave->items, wave->items + lag, wave->count - lag).correlation);
    return best;
}

/* Whether the wave, at the profile's rate, beats as fast as the pulse field says: 1 if it does, -1
 * if it has another clear rhythm, and 0 if it cannot tell. */
static int wave_witness(const struct tally *tally)
{
    double hr = stats_median(tally->pulses.items, tally->pulses.count);
    if (!(hr >= 20 && hr <= 300))
        return 0;
    double own = rhythm_between(tally, hr * 0.9, hr * 1.1);
    double clearest = rhythm_between(tally, 35, 200);
    if (clearest > 0.75 && own < clearest - 0.3)
        return -1;
    return own > 0.6 && !(own < clearest - 0.15);
}

/* A loose framing proves little; the rate, the values and the wave must all suit the device. */
static double judge_contents(const struct tally *tally, struct line line, double coverage)
{
    const struct profile *profile = tally->profile;
    bool lacks_spo2 =
        profile->has_readings && !(tally->fields & (1U << FIELD_SPO2 | 1U << FIELD_HR));
    if (tally->frames < FEWEST_LOOSE_FRAMES || coverage < 0.75 || lacks_spo2 ||
        tally->resyncs > 0.25 * tally->frames || tally->odd_rows > 0.1 * tally->rows)
        return 0;
    int witness = wave_witness(tally);
    double rate_hz = stats_median(tally->rates_hz.items, tally->rates_hz.count);
    double rate_error = fabs(rate_hz / profile->rate_hz - 1);
    bool usual_line = !line.baud || line.baud == profile->line.baud;
    bool usual_rate = rate_error <= RATE_TOLERANCE;
    if ((rate_error > RATE_TOLERANCE && witness <= 0) ||
        (witness < 0 && !(usual_line && line.baud && usual_rate)) ||
        (!tally->rows_with_reading && !usual_line))
        return 0;
    return 0.65 + 0.1 * usual_line + 0.1 * usual_rate + 0.1 * witness;
}

struct match_score match_score_of(const struct rx_capture *capture, const struct profile *profile)
{
    struct tally tally = {
        .profile = profile, .last = sample_empty(0, STATUS_NO_DATA), .rows_since_change = INFINITY};
    decode_all(capture, &tally);
    struct match_score score = {
        .coverage = tally.frame_bytes / fmax(tally.frame_bytes + tally.rejected_bytes, 1),
        .is_loose = tally.bits < LOOSE_FRAME_BITS * tally.frames,
    };
    if (score.is_loose)
        score.confidence =
            score.coverage * judge_contents(&tally, capture->line, score.coverage);
    else if (tally.bits >= PROOF_BITS)
        score.confidence = score.coverage;
    free(tally.wave.items);
    free(tally.pulses.items);
    free(tally.rates_hz.items);
    return score;
}
