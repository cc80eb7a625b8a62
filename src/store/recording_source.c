#include "store/recording_source.h"

#include "signal/curve.h"
#include "table/timestamp.h"

struct tracking {
    struct recording *recording;
    struct feed feed;
    enum tracked_rows rows;
    struct curve *curve;
    struct tracker *tracker; /* from the first sample on, when the importer has set it up */
    size_t events_passed;
    double last_s;
};

static void add_row(void *context, const struct trend_row *row)
{
    const struct tracking *run = context;
    ARRAY_PUSH(&run->recording->trend, *row);
}

static void recalibrate_row(void *context, const struct trend_row *row)
{
    const struct trend *trend = &((struct tracking *)context)->recording->trend;
    size_t index = trend_index(trend, row->time_s);
    if (index == trend->count || trend->items[index].time_s != row->time_s)
        return;
    struct trend_row *stored = &trend->items[index];
    if (trend_row_is_computed(stored, CHANNEL_SPO2) && stored->status <= STATUS_POOR) {
        stored->spo2 = row->bench_spo2;
        stored->pi = row->computed ? row->pi : stored->pi;
    }
    stored->bench_spo2 = row->bench_spo2;
    stored->quality = row->quality;
}

/* It only brings the tracker to where it stood when the recording began. */
static bool is_lead_in(const struct tracking *run, double time_s)
{
    return run->recording->is_session && time_s < 0;
}

static void add_beat(void *context, const struct beat *beat)
{
    const struct tracking *run = context;
    if (is_lead_in(run, beat->time_s))
        return;
    if (run->feed.options.on_beat)
        run->feed.options.on_beat(run->feed.options.context, beat);
    else
        ARRAY_PUSH(&run->recording->beats, *beat);
}

static struct tracker_sink sink_for(struct tracking *run)
{
    static trend_row_handler *const ON_ROW[] = {
        [ROWS_WANTED] = add_row, [ROWS_STORED] = NULL, [ROWS_RECALIBRATED] = recalibrate_row};
    return (struct tracker_sink){run->feed.options.on_beat ? NULL : ON_ROW[run->rows], add_beat,
                                 run};
}

static void start_tracker(struct tracking *run, double time_s)
{
    struct tracker_setup setup = run->feed.setup;
    setup.curve = run->curve;
    setup.sink = sink_for(run);
    /* The recorder's rows start at 1 s, however late the device speaks. */
    bool as_recorded = run->recording->is_session && time_s < DAY_S;
    run->tracker = tracker_new(setup, as_recorded ? 1 : time_s);
    run->recording->from_s = is_lead_in(run, time_s) ? 0 : time_s;
}

/* As the recorder did when the gap began. */
static void break_at_gaps(struct tracking *run, double time_s)
{
    const struct events *events = &run->recording->events;
    for (; run->events_passed < events->count; run->events_passed++) {
        const struct event *event = &events->items[run->events_passed];
        if (event->time_s >= time_s)
            return;
        if (event_begins_gap(event))
            tracker_flush(run->tracker, event->time_s);
    }
}

static void track_sample(void *context, const struct sample *sample)
{
    struct tracking *run = context;
    if (!run->tracker)
        start_tracker(run, sample->time_s);
    break_at_gaps(run, sample->time_s);
    if (run->feed.options.swaps_lights) {
        struct sample swapped = sample_with_lights_swapped(sample);
        tracker_push(run->tracker, &swapped);
    } else {
        tracker_push(run->tracker, sample);
    }
    run->last_s = sample->time_s;
}

static void finish(struct tracking *run)
{
    struct recording *recording = run->recording;
    const struct feed *feed = &run->feed;
    if (run->rows != ROWS_WANTED) /* the stored trend has those that the profile had then */
        run->feed.info.channels = recording->info.channels;
    recording->info = recording->feed.info = feed->info;
    if (!run->tracker)
        return;
    bool has_wave = feed->setup.wave_rate_hz > 0;
    tracker_tell_end(run->tracker, run->last_s, sink_for(run));
    if (analyzer_warning(tracker_analyzer(run->tracker)))
        feed_note(feed, "%s", analyzer_warning(tracker_analyzer(run->tracker)));
    tracker_free(run->tracker);
    recording->to_s = fmax(run->last_s, recording->from_s);
    recording->wave_rate_hz = recording->info.wave_rate_hz = feed->setup.wave_rate_hz;
    recording->has_pleth = has_wave && feed->has_pleth;
    recording->has_light = has_wave && feed->has_light;
}

/* A session's own curve may be a file on another computer; the user's choice must exist. */
static struct curve *load_curve(const struct feed *feed, struct error *error)
{
    if (feed->options.curve)
        return curve_load(feed->options.curve, error);
    if (*feed->info.curve) {
        struct error missing;
        struct curve *curve = curve_load(feed->info.curve, &missing);
        if (curve)
            return curve;
        feed_note(feed,
                  _("its curve '%s' cannot be read, so '%s' stands in; --curve names another"),
                  feed->info.curve, CURVE_DEFAULT);
    }
    return curve_load(CURVE_DEFAULT, error);
}

bool recording_track(struct recording *recording, enum tracked_rows rows, struct error *error)
{
    struct tracking run = {recording, recording->feed, rows, .curve = NULL};
    run.feed.info = recording->info;
    run.feed.events = &recording->events;
    run.feed.on_sample = track_sample;
    run.feed.context = &run;
    if (!(run.curve = load_curve(&run.feed, error)))
        return false;
    bool fine = recording->import(&run.feed, error);
    finish(&run);
    if (recording->has_light)
        text_copy(recording->info.curve, sizeof recording->info.curve, run.curve->name);
    curve_free(run.curve);
    return fine;
}

struct wave_window {
    double from_s, to_s;
    bool swaps_lights;
    sample_handler *on_sample;
    void *context;
};

static void pass_within(void *context, const struct sample *sample)
{
    const struct wave_window *window = context;
    struct sample swapped = sample_with_lights_swapped(sample);
    if (sample->time_s >= window->from_s && sample->time_s <= window->to_s &&
        sample_has_wave(sample))
        window->on_sample(window->context, window->swaps_lights ? &swapped : sample);
}

bool recording_read_wave(const struct recording *recording, double from_s, double to_s,
                         sample_handler *on_sample, void *context, struct error *error)
{
    if (recording->wave_rate_hz <= 0)
        return true;
    struct wave_window window = {fmax(from_s, recording->from_s), to_s,
                                 recording->feed.options.swaps_lights, on_sample, context};
    struct feed feed = recording->feed;
    feed.options.notes.on_note = NULL; /* they have been given */
    feed.until_s = to_s;
    feed.on_sample = pass_within;
    feed.context = &window;
    return recording->import(&feed, error);
}
