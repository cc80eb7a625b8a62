#include "signal/tracker.h"

/* Under two seconds even for a device that speaks once a second, so a pulled cable soon shows. */
static const double SHORTEST_STALE_S = 1.5, STALE_INTERVALS = 1.9;
static const double HIGHEST_LIKELY_PULSE = 200;

struct tracker {
    struct tracker_setup setup;
    struct analyzer *analyzer;
    struct sample latest;
    double next_row_s;
    struct pulse_course course;
};

void tracker_restart_analysis(struct tracker *tracker)
{
    const struct tracker_setup *setup = &tracker->setup;
    analyzer_free(tracker->analyzer);
    if (setup->wave_rate_hz > 0)
        tracker->analyzer = analyzer_new((struct analyzer_setup){
            .pleth_low = setup->pleth_low,
            .pleth_high = setup->pleth_high,
            .curve = setup->curve,
            .may_cut_light = setup->may_cut_light,
            .is_for_beats = !setup->sink.on_row && setup->sink.on_beat,
            .on_beat = setup->sink.on_beat,
            .context = setup->sink.context,
        });
}

struct tracker *tracker_new(struct tracker_setup setup, double start_s)
{
    struct tracker *tracker = NEW(struct tracker);
    tracker->setup = setup;
    tracker->latest = sample_empty(start_s, STATUS_NO_DATA);
    tracker->next_row_s = ceil(start_s);
    tracker_restart_analysis(tracker);
    return tracker;
}

void tracker_free(struct tracker *tracker)
{
    if (tracker)
        analyzer_free(tracker->analyzer);
    free(tracker);
}

struct tracker_setup tracker_setup_for(const struct profile *profile, const struct curve *curve)
{
    return (struct tracker_setup){
        .wave_rate_hz = profile->has_pleth || profile->has_light ? profile->rate_hz : 0,
        .pleth_low = profile->pleth_low,
        .pleth_high = profile->pleth_high,
        .reading_interval_s = profile->reading_interval_s,
        .computes = !profile->has_readings,
        .computes_pulse = profile->has_readings && !profile->has_pulse,
        .pulse_from_intervals = profile->pulse_from_intervals,
        .pulse_proven_to = profile->pulse_proven_to,
        .curve = curve,
        .may_cut_light = profile->has_light && !profile->has_readings,
    };
}

double tracker_stale_s(const struct tracker_setup *setup)
{
    double interval_s = setup->wave_rate_hz > 0 ? 0 : setup->reading_interval_s;
    return fmax(SHORTEST_STALE_S, STALE_INTERVALS * interval_s);
}

/* To four digits, whatever the units. */
static double round_amplitude(double amplitude)
{
    double decimals = amplitude > 0 ? 3 - floor(log10(amplitude)) : 0;
    return number_round(amplitude, (int)number_clamp(decimals, 0, AMPLITUDE_DECIMALS));
}

/* As trend.csv keeps it, so that results are the same live and from the files. */
static double rounded(enum channel channel, double value)
{
    return number_round(value, channel_info(channel, NULL)->decimals);
}

static void add_analysis(const struct tracker *tracker, struct trend_row *row)
{
    struct analysis analysis = analyzer_state(tracker->analyzer);
    row->amplitude = round_amplitude(analysis.amplitude);
    row->bench_spo2 = rounded(CHANNEL_BENCH_SPO2, analysis.spo2);
    row->bench_hr = rounded(CHANNEL_BENCH_HR, analysis.hr);
    row->breathing_rate = rounded(CHANNEL_BREATHING, analysis.breathing_rate);
    row->quality = analysis.quality;
    if (!tracker->setup.computes || row->status > STATUS_POOR)
        return;
    row->computed = true;
    row->spo2 = row->bench_spo2;
    row->hr = row->bench_hr;
    row->pi = rounded(CHANNEL_PI, analysis.pi);
}

/* A pulse that has outgrown its bits reads far too low, and only the wave shows it. One that
 * could have done so waits for the wave's first beats. */
static void settle_pulse(const struct tracker_setup *setup, struct trend_row *row)
{
    if (row->status > STATUS_POOR)
        return;
    if (setup->computes_pulse)
        row->hr = row->bench_hr;
    row->computed |= (setup->computes_pulse || setup->pulse_from_intervals) && !isnan(row->hr);
    double top = setup->pulse_proven_to;
    bool is_contradicted = row->bench_hr > top && row->bench_hr - row->hr > top / 2;
    bool is_unchecked = setup->wave_rate_hz > 0 && row->quality == QUALITY_UNKNOWN &&
                        row->hr + top < HIGHEST_LIKELY_PULSE;
    if (top > 0 && (is_contradicted || is_unchecked))
        row->hr = NAN;
}

struct trend_row tracker_present(const struct tracker *tracker, double time_s)
{
    const struct sample *latest = &tracker->latest;
    if (time_s - latest->time_s > tracker_stale_s(&tracker->setup))
        return trend_row_empty(time_s, STATUS_NO_DATA);
    struct trend_row row = trend_row_empty(time_s, latest->status);
    /* What a profile adds, such as a temperature, does not depend on a pulse. */
    enum channel first = latest->status <= STATUS_POOR ? CHANNEL_READINGS : CHANNEL_ADDED;
    for (enum channel channel = first; channel < CHANNEL_DERIVED; channel++)
        TREND_VALUE(&row, channel) = channel < CHANNEL_ADDED
                                         ? rounded(channel, latest->values[channel])
                                         : latest->values[channel];
    bool on_a_finger = latest->status != STATUS_NO_PATIENT && latest->status != STATUS_SENSOR_OFF;
    if (tracker->analyzer && on_a_finger && sample_has_wave(latest))
        add_analysis(tracker, &row);
    settle_pulse(&tracker->setup, &row);
    if (row.status <= STATUS_POOR && isnan(row.spo2) && isnan(row.hr))
        row.status = STATUS_NO_PULSE;
    return row;
}

void tracker_advance(struct tracker *tracker, double time_s)
{
    while (tracker->next_row_s < time_s) {
        if (tracker->setup.sink.on_row) {
            struct trend_row row = tracker_present(tracker, tracker->next_row_s);
            pulse_course_judge(&tracker->course, &row);
            tracker->setup.sink.on_row(tracker->setup.sink.context, &row);
        }
        tracker->next_row_s++;
    }
}

static void tell_interval(const struct tracker_sink *sink, const struct sample *sample)
{
    struct beat beat = {.time_s = sample->time_s,
                        .interval_s = sample->interval_s,
                        .amplitude = NAN,
                        .spo2 = NAN,
                        .quality = sample->status == STATUS_OK ? QUALITY_GOOD : QUALITY_MOTION};
    for (size_t i = 0; i < COUNT_OF(beat.ratio); i++)
        beat.ratio[i] = NAN;
    if (sink->on_beat)
        sink->on_beat(sink->context, &beat);
}

void tracker_push(struct tracker *tracker, const struct sample *sample)
{
    tracker_advance(tracker, sample->time_s);
    tracker->latest = *sample;
    if (tracker->analyzer && sample_has_wave(sample))
        analyzer_push(tracker->analyzer, sample);
    else if (!tracker->analyzer && sample->interval_s > 0)
        tell_interval(&tracker->setup.sink, sample);
}

void tracker_flush(struct tracker *tracker, double time_s)
{
    tracker_advance(tracker, nextafter(time_s, INFINITY));
    if (tracker->analyzer)
        analyzer_flush(tracker->analyzer);
    tracker->latest = sample_empty(time_s, STATUS_NO_DATA);
}

void tracker_tell_end(const struct tracker *tracker, double time_s, struct tracker_sink sink)
{
    struct tracker ending = *tracker;
    ending.setup.sink = sink;
    if (!tracker->analyzer && tracker->latest.status != STATUS_NO_DATA)
        time_s = fmax(time_s, ceil(tracker->latest.time_s));
    tracker_advance(&ending, nextafter(time_s, INFINITY));
    if (tracker->analyzer)
        analyzer_tell_held_beats(tracker->analyzer, sink.on_beat, sink.context);
}

const struct analyzer *tracker_analyzer(const struct tracker *tracker)
{
    return tracker->analyzer;
}
