/* How well received bytes match one known device. */
#include "base/stats.h"
#include "wire/codec/decoder.h"
#include "wire/codec/frame.h"
#include "wire/detect/profile_ranking.h"
#include "wire/format/format.h"

enum { PROOF_BITS = 32, LOOSE_FRAME_BITS = 12, FEWEST_LOOSE_FRAMES = 3 };
enum { CUT_FRAME_BYTES = 200 }; /* listening may begin in the middle of a long line */
enum { RHYTHM_S = 6 };

static const double RATE_TOLERANCE = 0.15;
static const double LIGHT_STEP =
    0.05; /* of its level, the most that light changes by in a sample */
enum { FEWEST_LIGHT_ROWS = 20 };

struct match_counts {
    const struct profile *profile;
    double weak_frames, reading_frames, impossible_frames;
    double frames, bits, frame_bytes, rejected_bytes, resyncs;
    unsigned fields;

    double rows, rows_with_light, rows_with_reading, implausible_rows, rows_since_change;
    struct sample last;
    struct doubles wave, pulses; /* of the first long enough run of rows with a pulse */
    struct doubles rates_hz;     /* over successive stretches of a second or more */
};

static void count_frame(void *context, const struct frame *frame)
{
    struct match_counts *counts = context;
    if (frame->verdict == FRAME_REJECTED || frame->verdict == FRAME_BAD_CHECKSUM)
        counts->rejected_bytes += (double)frame->size;
    if (frame->verdict != FRAME_GOOD || frame->packet->evidence == EVIDENCE_NONE)
        return;
    if (counts->frames++ == 0)
        counts->rejected_bytes = fmax(counts->rejected_bytes - CUT_FRAME_BYTES, 0);
    counts->frame_bytes += (double)frame->size;
    counts->bits += packet_proof_bits(frame->packet);
    counts->fields |= frame->fields;
    counts->weak_frames += frame->packet->evidence == EVIDENCE_WEAK;
    /* A sketch's own figures may be junk beside good light. */
    if (frame->fields >> CHANNEL_READINGS &&
        (counts->profile->has_readings || !sample_has_wave(&frame->values))) {
        counts->reading_frames++;
        counts->impossible_frames += frame->is_impossible;
    }
}

static bool differs(double a, double b)
{
    return isnan(a) ? !isnan(b) : a != b;
}

/* A living person's readings lie within bounds, and change by little and seldom. Each comparison
 * is false for "no value". */
static bool is_implausible(const struct match_counts *counts, const struct sample *sample,
                           bool changed)
{
    return sample->spo2 < 50 || sample->hr < 20 || sample->hr > 300 ||
           fabs(sample->spo2 - counts->last.spo2) > 10 || fabs(sample->hr - counts->last.hr) > 30 ||
           (changed && counts->rows_since_change < 0.1 * counts->profile->rate_hz);
}

static void keep_for_rhythm(struct match_counts *counts, const struct sample *sample)
{
    if ((double)counts->wave.count >= RHYTHM_S * counts->profile->rate_hz)
        return;
    if (isnan(sample->hr)) {
        counts->wave.count = counts->pulses.count = 0;
    } else if (!isnan(sample->pleth)) {
        ARRAY_PUSH(&counts->wave, sample->pleth);
        ARRAY_PUSH(&counts->pulses, sample->hr);
    }
}

static void count_sample(void *context, const struct sample *sample)
{
    struct match_counts *counts = context;
    bool changed = differs(sample->spo2, counts->last.spo2) ||
                   differs(sample->hr, counts->last.hr) ||
                   (sample->status > STATUS_POOR && sample->status != counts->last.status);
    counts->rows++;
    counts->rows_since_change++;
    counts->rows_with_reading += !isnan(sample->spo2) && !isnan(sample->hr);
    counts->rows_with_light += sample->status <= STATUS_POOR &&
                               fabs(sample->ir - counts->last.ir) < LIGHT_STEP * sample->ir;
    counts->implausible_rows += is_implausible(counts, sample, changed);
    if (changed)
        counts->rows_since_change = 0;
    counts->last = *sample;
    keep_for_rhythm(counts, sample);
}

static void decode_all(const struct rx_capture *capture, struct match_counts *counts)
{
    struct decoder *decoder =
        decoder_new(counts->profile, (struct decoder_sink){count_sample, count_frame, counts});
    double mark_s = NAN, mark_rows = 0;
    FOR_EACH (read, &capture->reads) {
        double rows_before = counts->rows, elapsed_s = read->time_s - mark_s;
        rx_capture_decode(capture, read, decoder);
        if (counts->rows == rows_before || elapsed_s < 0.9)
            continue;
        if (!isnan(elapsed_s))
            ARRAY_PUSH(&counts->rates_hz, (counts->rows - mark_rows) / elapsed_s);
        mark_s = read->time_s;
        mark_rows = counts->rows;
    }
    decoder_flush(decoder);
    counts->resyncs = (double)decoder_counts(decoder).resyncs;
    decoder_free(decoder);
}

/* The best correlation of the wave with itself, over lags for these pulse rates. */
static double rhythm_between(const struct match_counts *counts, double lowest_hr, double highest_hr)
{
    const struct doubles *wave = &counts->wave;
    double rows_a_minute = 60 * counts->profile->rate_hz, best = NAN;
    for (size_t lag = (size_t)ceil(rows_a_minute / highest_hr);
         (double)lag <= rows_a_minute / lowest_hr && 2 * lag <= wave->count; lag++)
        best = fmax(best,
                    stats_fit_line(wave->items, wave->items + lag, wave->count - lag).correlation);
    return best;
}

/* Whether the wave, at the profile's rate, beats as fast as the pulse field says: 1 if it does, -1
 * if it has another clear rhythm, and 0 if it cannot tell. */
static int rhythm_agreement(const struct match_counts *counts)
{
    double hr = stats_median(counts->pulses.items, counts->pulses.count);
    if (!(hr >= 20 && hr <= 300))
        return 0;
    double own = rhythm_between(counts, hr * 0.9, hr * 1.1);
    double clearest = rhythm_between(counts, 35, 200);
    if (clearest > 0.75 && own < clearest - 0.3)
        return -1;
    return own > 0.6 && !(own < clearest - 0.15);
}

/* A loose framing proves little; the rate, the values and the wave must all suit the device. */
static double judge_contents(const struct match_counts *counts, struct line line, double coverage)
{
    const struct profile *profile = counts->profile;
    bool lacks_spo2 =
        profile->has_readings && !(counts->fields & (1U << CHANNEL_SPO2 | 1U << CHANNEL_HR));
    if (counts->frames < FEWEST_LOOSE_FRAMES || coverage < 0.75 || lacks_spo2 ||
        counts->resyncs > 0.25 * counts->frames || counts->implausible_rows > 0.1 * counts->rows)
        return 0;
    int agreement = rhythm_agreement(counts);
    double rate_hz = stats_median(counts->rates_hz.items, counts->rates_hz.count);
    /* The rate of replies is the asker's, not the device's. */
    double rate_error =
        profile->format->requests.count ? NAN : fabs(rate_hz / profile->rate_hz - 1);
    bool usual_line = !line.baud || line.baud == profile->line.baud;
    bool usual_rate = rate_error <= RATE_TOLERANCE;
    if ((rate_error > RATE_TOLERANCE && agreement <= 0) ||
        (agreement < 0 && !(usual_line && line.baud && usual_rate)) ||
        (!counts->rows_with_reading && !usual_line))
        return 0;
    return 0.65 + 0.1 * usual_line + 0.1 * usual_rate + 0.1 * agreement;
}

/* Bare numbers must all be a living person's readings, or the light through a finger. */
static double judge_numbers(const struct match_counts *counts)
{
    bool has_light = counts->fields >> CHANNEL_IR & 1;
    bool is_alive =
        has_light ? counts->rows_with_light >= fmax(FEWEST_LIGHT_ROWS, 0.7 * counts->rows)
                  : counts->rows_with_reading && counts->implausible_rows <= 0.5 * counts->rows;
    return is_alive ? 0.7 : 0;
}

struct match_score match_score_of(const struct rx_capture *capture, const struct profile *profile)
{
    struct match_counts counts = {
        .profile = profile, .last = sample_empty(0, STATUS_NO_DATA), .rows_since_change = INFINITY};
    decode_all(capture, &counts);
    struct match_score score = {
        .coverage = counts.frame_bytes / fmax(counts.frame_bytes + counts.rejected_bytes, 1),
        .is_weak = counts.weak_frames > 0.9 * counts.frames,
        .is_loose = counts.bits < LOOSE_FRAME_BITS * counts.frames,
    };
    if (counts.impossible_frames > 0.9 * counts.reading_frames)
        score.confidence = 0;
    else if (score.is_weak)
        score.confidence = score.coverage * judge_numbers(&counts);
    else if (score.is_loose)
        score.confidence = score.coverage * judge_contents(&counts, capture->line, score.coverage);
    else if (counts.bits >= PROOF_BITS)
        score.confidence = score.coverage;
    free(counts.wave.items);
    free(counts.pulses.items);
    free(counts.rates_hz.items);
    return score;
}
