#include "signal/analyzer.h"

#include "signal/average.h"
#include "signal/beats/detector.h"
#include "signal/breathing.h"
#include "signal/curve.h"
#include "signal/quality_check.h"

enum { STRIDE_TICKS = 5, FIRST_SEARCH_TICKS = 8 * WAVE_RATE_HZ };

static const double LONGEST_STEP_S = 0.25; /* a few lost samples are bridged; more is a gap */

/* Far beyond any record or converter, and within what the arithmetic can hold. */
static const double LATEST_TIME_S = 1e12, LARGEST_VALUE = 1e15;

enum input { INPUT_NONE, INPUT_PLETH, INPUT_INFRARED, INPUT_BOTH_LIGHTS };

struct analyzer {
    struct analyzer_setup setup;
    enum input input;
    double time_s;
    int64_t due_tick; /* when the detector next runs */
    struct wave wave;
    struct detector detector;
    struct quality_checker checker;
    struct average average;
    struct breathing *breathing;
};

struct analyzer *analyzer_new(struct analyzer_setup setup)
{
    struct analyzer *analyzer = NEW(struct analyzer);
    analyzer->setup = setup;
    analyzer->breathing = breathing_new();
    return analyzer;
}

void analyzer_free(struct analyzer *analyzer)
{
    if (analyzer)
        breathing_free(analyzer->breathing);
    free(analyzer);
}

static double spo2_of(const struct analyzer *analyzer, double ratio)
{
    return analyzer->setup.curve && !isnan(ratio) ? curve_spo2(analyzer->setup.curve, ratio) : NAN;
}

static void remember(struct analyzer *analyzer, const struct beat *beat, const struct cycle *cycle,
                     const struct ratios *ratios, double harmonics)
{
    struct measured_beat measured = {
        .time_s = beat->time_s,
        .quality = beat->quality,
        .values = {[MEASURE_INTERVAL_S] = beat->interval_s,
                   [MEASURE_AMPLITUDE] = beat->amplitude,
                   [MEASURE_LEVEL] = cycle->level,
                   [MEASURE_PERFUSION] = ratios->perfusion,
                   [MEASURE_SPREAD] = ratios->spread,
                   [MEASURE_HARMONICS] = harmonics},
    };
    memcpy(&measured.values[MEASURE_RATIO], beat->ratio, sizeof beat->ratio);
    if (cycle->is_first)
        analyzer->average.first = analyzer->average.end;
    average_add(&analyzer->average, &measured);

    if (beat->quality != QUALITY_MOTION && !isnan(beat->interval_s))
        breathing_add(analyzer->breathing, beat->time_s,
                      (double[]){[BREATHING_BASELINE] = cycle->level,
                                 [BREATHING_AMPLITUDE] = beat->amplitude,
                                 [BREATHING_INTERVAL] = beat->interval_s});
}

static void report(struct analyzer *analyzer, const struct cycle *cycle)
{
    struct ratios ratios = {{NAN, NAN, NAN}, NAN, NAN};
    if (analyzer->input == INPUT_BOTH_LIGHTS)
        ratios = ratios_measure(&analyzer->wave, cycle);
    double harmonics = ratio_of_harmonics(&analyzer->wave, cycle);
    struct beat beat = {
        .time_s = wave_time_s(cycle->tick),
        .interval_s = cycle->interval / WAVE_RATE_HZ,
        .amplitude = cycle->amplitude,
        .spo2 = spo2_of(analyzer, ratios.by_method[RATIO_FOR_SPO2]),
        .quality = quality_check(&analyzer->checker, &analyzer->wave, cycle, &ratios, harmonics),
    };
    if (beat.quality == QUALITY_GOOD && analyzer->setup.curve &&
        curve_is_exceeded(analyzer->setup.curve, ratios.by_method[RATIO_FOR_SPO2]))
        beat.quality = QUALITY_OFF_CURVE;
    memcpy(beat.ratio, ratios.by_method, sizeof beat.ratio);
    remember(analyzer, &beat, cycle, &ratios, harmonics);
    if (analyzer->setup.on_beat)
        analyzer->setup.on_beat(analyzer->setup.context, &beat);
}

static void detect(struct analyzer *analyzer, bool ending)
{
    struct cycle cycle;
    while (detector_next(&analyzer->detector, &analyzer->wave, ending, &cycle))
        report(analyzer, &cycle);
    analyzer->due_tick = analyzer->wave.end + STRIDE_TICKS;
}

void analyzer_flush(struct analyzer *analyzer)
{
    if (analyzer->input != INPUT_NONE)
        detect(analyzer, true);
    analyzer->input = INPUT_NONE;
}

void analyzer_tell_held_beats(const struct analyzer *analyzer, beat_handler *on_beat, void *context)
{
    struct analyzer *copy = NEW(struct analyzer);
    *copy = *analyzer;
    copy->breathing = breathing_new(); /* beats do not depend on it */
    copy->setup.on_beat = on_beat;
    copy->setup.context = context;
    analyzer_flush(copy);
    analyzer_free(copy);
}

/* More blood means more pleth, but less light. */
static void start(struct analyzer *analyzer, enum input input)
{
    bool is_pleth = input == INPUT_PLETH;
    analyzer->input = input;
    analyzer->due_tick = analyzer->wave.end + STRIDE_TICKS;
    analyzer->average.first = analyzer->average.end;
    analyzer->checker =
        quality_checker_new(analyzer->setup.pleth_low, is_pleth ? analyzer->setup.pleth_high : NAN);
    detector_start(&analyzer->detector, analyzer->wave.start, is_pleth ? 1 : -1);
}

static enum input input_of(const struct sample *sample)
{
    if (fabs(sample->ir) < LARGEST_VALUE)
        return fabs(sample->red) < LARGEST_VALUE ? INPUT_BOTH_LIGHTS : INPUT_INFRARED;
    return fabs(sample->pleth) < LARGEST_VALUE ? INPUT_PLETH : INPUT_NONE;
}

void analyzer_push(struct analyzer *analyzer, const struct sample *sample)
{
    enum input input = input_of(sample);
    double step_s = sample->time_s - analyzer->time_s;
    bool unbroken = analyzer->input != INPUT_NONE && step_s >= 0 && step_s <= LONGEST_STEP_S;
    /* A sample that lacks a channel is a lost sample, unless the channel stays away. */
    if (input == INPUT_NONE || (unbroken && input < analyzer->input) ||
        !(fabs(sample->time_s) < LATEST_TIME_S))
        return;

    double main = input == INPUT_PLETH ? sample->pleth : sample->ir;
    double red = input == INPUT_BOTH_LIGHTS ? sample->red : NAN;
    analyzer->time_s = sample->time_s;
    if (unbroken && input == analyzer->input) {
        wave_push(&analyzer->wave, sample->time_s, main, red);
        if (analyzer->wave.end >= analyzer->due_tick)
            detect(analyzer, false);
        return;
    }
    analyzer_flush(analyzer);
    wave_start(&analyzer->wave, sample->time_s, main, red);
    start(analyzer, input);
}

static bool has_wave(const struct analyzer *analyzer)
{
    return analyzer && analyzer->input != INPUT_NONE;
}

static bool has_pulse(const struct analyzer *analyzer)
{
    return has_wave(analyzer) && analyzer->detector.following &&
           analyzer->average.end > analyzer->average.first;
}

struct analysis analyzer_state(const struct analyzer *analyzer)
{
    if (!has_pulse(analyzer)) {
        bool searched =
            has_wave(analyzer) && analyzer->wave.end - analyzer->wave.start > FIRST_SEARCH_TICKS;
        return (struct analysis){NAN, NAN, NAN,
                                 NAN, NAN, searched ? QUALITY_NO_PULSE : QUALITY_UNKNOWN};
    }
    const struct average *average = &analyzer->average;
    return (struct analysis){
        .hr = 60 / average_of(average, MEASURE_INTERVAL_S),
        .spo2 = spo2_of(analyzer, average_of(average, MEASURE_RATIO + RATIO_FOR_SPO2)),
        .pi = average_of(average, MEASURE_PERFUSION),
        .amplitude = average_of(average, MEASURE_AMPLITUDE),
        .breathing_rate = breathing_rate(analyzer->breathing, analyzer->time_s),
        .quality = average->quality,
    };
}

struct analyzer_details analyzer_details(const struct analyzer *analyzer)
{
    struct analyzer_details details = {
        .wave = has_wave(analyzer) ? &analyzer->wave : NULL,
        .is_light = has_wave(analyzer) && analyzer->input >= INPUT_INFRARED,
        .has_red = has_wave(analyzer) && analyzer->input == INPUT_BOTH_LIGHTS,
    };
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        details.means[measure] =
            has_pulse(analyzer) ? average_of(&analyzer->average, measure) : NAN;
    return details;
}
