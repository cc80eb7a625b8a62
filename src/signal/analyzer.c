#include "signal/analyzer.h"

#include "signal/average.h"
#include "signal/beats/detector.h"
#include "signal/breathing.h"
#include "signal/curve.h"
#include "signal/light_check.h"
#include "signal/quality_check.h"
#include "signal/rate_filter.h"

enum { STRIDE_TICKS = 5, FIRST_SEARCH_TICKS = 8 * WAVE_RATE_HZ };

static const double LONGEST_STEP_S = 0.25; /* a few lost samples are bridged; more is a gap */

/* The rate filter starts when the beats are less alike than the first, and stops at the second. */
static const double FAIR_SIMILARITY = 0.87, CLEAN_SIMILARITY = 0.95;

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
    struct light_check lights;
    double device_spo2;
    struct average average;
    struct breathing breathing;
    struct spectrum *breath_spectrum, *rate_spectrum; /* to work in */
    struct rate_filter filter;
    int64_t filter_due;
};

struct analyzer *analyzer_new(struct analyzer_setup setup)
{
    struct analyzer *analyzer = NEW(struct analyzer);
    analyzer->setup = setup;
    analyzer->breath_spectrum = spectrum_new(BREATHING_SPECTRUM_SIZE);
    analyzer->rate_spectrum = spectrum_new(RATE_FILTER_SPECTRUM_SIZE);
    return analyzer;
}

void analyzer_free(struct analyzer *analyzer)
{
    if (!analyzer)
        return;
    free(analyzer->breath_spectrum);
    free(analyzer->rate_spectrum);
    free(analyzer);
}

static double spo2_of(const struct analyzer *analyzer, double ratio)
{
    bool is_sound = !isnan(ratio) && light_check_fault(&analyzer->lights) == QUALITY_GOOD;
    return analyzer->setup.curve && is_sound ? curve_spo2(analyzer->setup.curve, ratio) : NAN;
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
    if (cycle->skips_beat && beat->quality == QUALITY_IRREGULAR)
        measured.values[MEASURE_INTERVAL_S] = NAN; /* it would halve the rate */
    if (cycle->is_first)
        analyzer->average.first = analyzer->average.end;
    average_add(&analyzer->average, &measured);

    if (beat->quality != QUALITY_MOTION && !isnan(beat->interval_s))
        breathing_add(&analyzer->breathing, analyzer->breath_spectrum, beat->time_s,
                      (double[]){[BREATHING_BASELINE] = cycle->level,
                                 [BREATHING_AMPLITUDE] = beat->amplitude,
                                 [BREATHING_INTERVAL] = beat->interval_s});
}

/* A fault of the sensor outweighs all else, since nothing will be right until it is mended. */
static enum quality judge(struct analyzer *analyzer, const struct cycle *cycle,
                          const struct ratios *ratios, double harmonics)
{
    const struct curve *curve = analyzer->setup.curve;
    double ratio = ratios->by_method[RATIO_FOR_SPO2];
    enum quality quality =
        quality_check(&analyzer->checker, &analyzer->wave, cycle, ratios, harmonics);
    if (quality == QUALITY_GOOD && curve) {
        light_check_add(&analyzer->lights, curve, ratio, analyzer->device_spo2);
        quality = curve_is_exceeded(curve, ratio) ? QUALITY_OFF_CURVE : quality;
    }
    enum quality fault = light_check_fault(&analyzer->lights);
    return fault == QUALITY_GOOD ? quality : fault;
}

static void report(struct analyzer *analyzer, const struct cycle *cycle)
{
    struct ratios ratios = {{NAN, NAN, NAN}, NAN, NAN};
    if (analyzer->input == INPUT_BOTH_LIGHTS &&
        light_check_fault(&analyzer->lights) != QUALITY_WRAPPED)
        ratios = ratios_measure(&analyzer->wave, cycle);
    double harmonics = ratio_of_harmonics(&analyzer->wave, cycle);
    struct beat beat = {
        .time_s = wave_time_s(cycle->tick),
        .interval_s = cycle->interval / WAVE_RATE_HZ,
        .amplitude = cycle->amplitude,
        .quality = judge(analyzer, cycle, &ratios, harmonics),
    };
    beat.spo2 = spo2_of(analyzer, ratios.by_method[RATIO_FOR_SPO2]);
    memcpy(beat.ratio, ratios.by_method, sizeof beat.ratio);
    if (!analyzer->setup.is_for_beats)
        remember(analyzer, &beat, cycle, &ratios, harmonics);
    if (analyzer->setup.on_beat)
        analyzer->setup.on_beat(analyzer->setup.context, &beat);
}

static void filter_rate(struct analyzer *analyzer)
{
    struct detector *detector = &analyzer->detector;
    struct rate_filter *filter = &analyzer->filter;
    double least = filter->is_resting ? FAIR_SIMILARITY : CLEAN_SIMILARITY;
    if (detector->following && detector->similarity >= least)
        rate_filter_rest(filter, 60 * WAVE_RATE_HZ / detector->picker.rhythm.period);
    else
        rate_filter_update(filter, &analyzer->wave, analyzer->rate_spectrum);
    if (filter->is_sure)
        detector->confirmed = analyzer->wave.end;
    analyzer->filter_due += RATE_FILTER_EVERY_TICKS;
}

static void detect(struct analyzer *analyzer, bool ending)
{
    struct cycle cycle;
    while (detector_next(&analyzer->detector, &analyzer->wave, ending, &cycle))
        report(analyzer, &cycle);
    if (!ending && analyzer->wave.end >= analyzer->filter_due)
        filter_rate(analyzer);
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
    copy->setup.on_beat = on_beat;
    copy->setup.context = context;
    analyzer_flush(copy);
    free(copy);
}

/* More blood means more pleth, but less light. */
static void start(struct analyzer *analyzer, enum input input)
{
    bool is_pleth = input == INPUT_PLETH;
    analyzer->input = input;
    analyzer->filter = (struct rate_filter){0};
    analyzer->filter_due = analyzer->wave.end;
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
    if (input != INPUT_PLETH) {
        light_check_unwrap(&analyzer->lights, &main, &red);
        analyzer->device_spo2 = sample->spo2;
    }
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

struct provisional_beats analyzer_provisional(const struct analyzer *analyzer)
{
    return has_pulse(analyzer) ? picker_provisional(&analyzer->detector.picker, &analyzer->wave)
                               : (struct provisional_beats){0};
}

static double believed_rate(const struct analyzer *analyzer)
{
    struct provisional_beats provisional = analyzer_provisional(analyzer);
    struct counted_rate counted = average_rate(&analyzer->average, &provisional);
    enum quality quality = analyzer->average.quality;
    if (quality == QUALITY_IRREGULAR || analyzer->detector.similarity > CLEAN_SIMILARITY)
        return counted.rate;
    return rate_filter_choose(&analyzer->filter, counted, quality == QUALITY_GOOD);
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
    double hr = believed_rate(analyzer); /* R and PI rest on the same cycles, and go with it */
    return (struct analysis){
        .hr = hr,
        .spo2 = isnan(hr) ? NAN
                          : spo2_of(analyzer, average_of(average, MEASURE_RATIO + RATIO_FOR_SPO2)),
        .pi = isnan(hr) ? NAN : average_of(average, MEASURE_PERFUSION),
        .amplitude = average_of(average, MEASURE_AMPLITUDE),
        .breathing_rate = breathing_rate(&analyzer->breathing, analyzer->time_s),
        .quality = average->quality,
    };
}

const char *analyzer_warning(const struct analyzer *analyzer)
{
    if (!analyzer)
        return NULL;
    const struct light_check *lights = &analyzer->lights;
    if (light_check_fault(lights) == QUALITY_WRAPPED)
        return _(
            "The light is cut to 16 bits, so there is no SpO2 or PI. Keep it in 32 bits in the sketch.");
    if (light_check_fault(lights) == QUALITY_SWAPPED)
        return _(
            "Red and infrared seem to be exchanged, so there is no SpO2. Swap them with --swap-lights, or x in the Signal view.");
    if (analyzer->setup.may_cut_light && !lights->is_wide && lights->swap_evidence != 0)
        return _(
            "The light never passes 65535. If the sketch cuts it to 16 bits, SpO2 and PI are wrong.");
    return NULL;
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
