#include "live/device.h"

#include "port/serial.h"
#include "sim/demo.h"

/* Old items are dropped in batches, so that the moving costs little. */
static const double SLACK = 1.05;

struct device {
    struct receiver *receiver;
    struct tracker *tracker;
    struct curve *curve;
    struct recorder *recorder; /* borrowed; NULL unless it is recorded */
    struct listeners ARRAY_OF(struct listener) listeners;

    struct trend_row present;
    struct trend trend;
    double history_s, next_row_s, start_s;
    struct samples wave;
    struct beats beats, marked; /* the second has the provisional ones too */
    bool swaps_lights;
    struct rx_capture received[2]; /* the earlier first */

    struct playback playback;
    struct subject *subject; /* these three are the demo's */
    struct volunteer volunteer;
    struct profile *played;
};

static const struct device SILENT = {.present = {.spo2 = NAN,
                                                 .hr = NAN,
                                                 .pi = NAN,
                                                 .amplitude = NAN,
                                                 .bench_spo2 = NAN,
                                                 .bench_hr = NAN,
                                                 .breathing_rate = NAN,
                                                 .status = STATUS_NO_DATA}};

#define TELL_LISTENERS(device, ...)           \
    FOR_EACH (listener, &(device)->listeners) \
    LISTENER_TELL(listener, __VA_ARGS__)

#define FORGET_OLD(array, now_s, span_s)                                                        \
    do {                                                                                        \
        if (!(array)->count || (array)->items[0].time_s > (now_s)-SLACK * (span_s))             \
            break;                                                                              \
        size_t old = 0;                                                                         \
        while (old < (array)->count && (array)->items[old].time_s < (now_s) - (span_s))         \
            old++;                                                                              \
        (array)->count -= old;                                                                  \
        memmove((array)->items, (array)->items + old, (array)->count * sizeof *(array)->items); \
    } while (0)

static void take_wire(void *context, const struct wire_entry *entry)
{
    struct device *device = context;
    struct rx_capture *received = device->received;
    if (entry->kind == WIRE_RX && !entry->is_late) {
        if (received[1].reads.count &&
            entry->time_s > received[1].reads.items->time_s + LEAD_IN_S) {
            rx_capture_free(&received[0]);
            received[0] = received[1];
            received[1] = (struct rx_capture){0};
        }
        rx_capture_add(&received[1], entry);
    }
    if (device->recorder)
        recorder_add_wire(device->recorder, entry);
    TELL_LISTENERS(device, on_wire, entry);
}

static void take_frame(void *context, const struct frame *frame)
{
    TELL_LISTENERS((struct device *)context, on_frame, frame);
}

static void take_sample(void *context, const struct sample *sample)
{
    struct device *device = context;
    struct sample swapped = sample_with_lights_swapped(sample);
    sample = device->swaps_lights ? &swapped : sample;
    tracker_push(device->tracker, sample);
    if (sample_has_wave(sample)) {
        ARRAY_PUSH(&device->wave, *sample);
        FORGET_OLD(&device->wave, sample->time_s, LEAD_IN_S);
    }
    if (device->recorder)
        recorder_add_sample(device->recorder, sample);
    TELL_LISTENERS(device, on_sample, sample);
}

static void take_beat(void *context, const struct beat *beat)
{
    struct device *device = context;
    ARRAY_PUSH(&device->beats, *beat);
    FORGET_OLD(&device->beats, beat->time_s, LEAD_IN_S);
    if (device->recorder)
        recorder_add_beat(device->recorder, beat);
}

static void take_row(void *context, const struct trend_row *row)
{
    struct device *device = context;
    device->next_row_s = row->time_s + 1;
    ARRAY_PUSH(&device->trend, *row);
    FORGET_OLD(&device->trend, row->time_s, device->history_s);
    if (device->recorder)
        recorder_add_row(device->recorder, row);
    TELL_LISTENERS(device, on_row, row);
}

static void take_event(void *context, const struct event *event)
{
    struct device *device = context;
    if (event_begins_gap(event))
        tracker_flush(device->tracker, event->time_s);
    TELL_LISTENERS(device, on_event, event);
}

static void record_profile(const struct device *device)
{
    const struct receiver *receiver = device->receiver;
    if (device->recorder && receiver->decoder)
        recorder_set_device(device->recorder, receiver->profile, receiver->source->line);
}

static void take_profile(void *context)
{
    struct device *device = context;
    const struct receiver *receiver = device->receiver;
    struct tracker_setup setup = receiver->decoder
                                     ? tracker_setup_for(receiver->profile, device->curve)
                                     : (struct tracker_setup){0};
    setup.sink = (struct tracker_sink){take_row, take_beat, device};
    tracker_free(device->tracker);
    device->tracker = tracker_new(setup, device->next_row_s);
    device->wave.count = device->beats.count = 0;
    record_profile(device);
    TELL_LISTENERS(device, on_profile);
}

static struct source *open_port(const struct source_choice *choice, const struct profile *profile,
                                struct error *error)
{
    struct serial_setup setup = {choice->port, .dtr = true, .rts = true};
    if (profile && profile->format)
        setup = (struct serial_setup){choice->port, profile->line, profile->dtr, profile->rts};
    if (choice->line.baud)
        setup.line = choice->line;
    return serial_open(setup, error);
}

static struct source *open_demo(struct device *device, const struct source_choice *choice,
                                struct profile **profile, struct error *error)
{
    const char *name = choice->device ? choice->device : DEMO_DEVICE;
    if ((!*profile && !(*profile = profile_load(name, error))) ||
        !profile_require_format(*profile, error) || !(device->played = profile_load(name, error)))
        return NULL;
    device->subject = subject_new(choice->seed, device->curve,
                                  volunteer_choose(&device->volunteer, choice->seed));
    return demo_open(device->played, device->subject);
}

static struct source *open_source(struct device *device, const struct source_choice *choice,
                                  struct profile **profile, struct error *error)
{
    device->curve = curve_load(choice->curve ? choice->curve : CURVE_DEFAULT, error);
    if (!device->curve || (choice->device && !(*profile = profile_load(choice->device, error))))
        return NULL;
    if (choice->demo)
        return open_demo(device, choice, profile, error);
    return choice->replay
               ? playback_open(&device->playback, choice->replay, &choice->input, profile, error)
               : open_port(choice, *profile, error);
}

struct device *device_open(const struct source_choice *choice, double history_s,
                           struct error *error)
{
    struct device *device = NEW(struct device);
    *device = (struct device){
        .present = trend_row_empty(0, STATUS_NO_DATA), .history_s = history_s, .next_row_s = 1};
    device->swaps_lights = choice->swaps_lights;
    struct profile *profile = NULL;
    struct source *source = open_source(device, choice, &profile, error);
    if (!source) {
        profile_free(profile);
        device_close(device);
        return NULL;
    }
    /* The history takes its memory now, not in the middle of a night's run. */
    while ((double)device->trend.count < SLACK * history_s + 2)
        ARRAY_PUSH(&device->trend, trend_row_empty(0, STATUS_NO_DATA));
    device->trend.count = 0;
    device->receiver =
        receiver_new(source, (struct listener){take_wire, take_frame, take_sample, take_profile,
                                               take_event, .context = device});
    device->receiver->is_played = !choice->port;
    if (profile)
        receiver_use(device->receiver, profile);
    else
        receiver_search(device->receiver, choice->line.baud != 0, true);
    return device;
}

void device_close(struct device *device)
{
    if (!device)
        return;
    receiver_free(device->receiver);
    tracker_free(device->tracker);
    if (device->subject)
        subject_free(device->subject);
    profile_free(device->played);
    curve_free(device->curve);
    playback_free(&device->playback);
    rx_capture_free(&device->received[0]);
    rx_capture_free(&device->received[1]);
    free(device->wave.items);
    free(device->beats.items);
    free(device->marked.items);
    free(device->trend.items);
    free(device->listeners.items);
    free(device);
}

void device_listen(struct device *device, struct listener listener)
{
    FOR_EACH (spare, &device->listeners)
        if (!spare->context) {
            *spare = listener;
            return;
        }
    ARRAY_PUSH(&device->listeners, listener);
}

void device_unlisten(struct device *device, const void *context)
{
    FOR_EACH (listener, &device->listeners)
        if (listener->context == context)
            *listener = (struct listener){0};
}

void device_start_at(struct device *device, double time_s)
{
    device->start_s = device->receiver->source->wake_s = time_s;
}

static void mark_beats(struct device *device)
{
    struct provisional_beats provisional = analyzer_provisional(device_analyzer(device));
    device->marked.count = 0;
    FOR_EACH (beat, &device->beats)
        ARRAY_PUSH(&device->marked, *beat);
    for (size_t i = 0; i < provisional.count; i++)
        ARRAY_PUSH(&device->marked, (struct beat){.time_s = provisional.times_s[i],
                                                  .interval_s = NAN,
                                                  .quality = device->present.quality});
}

void device_swap_lights(struct device *device)
{
    device->swaps_lights = !device->swaps_lights;
    device->wave.count = 0;
    tracker_restart_analysis(device->tracker);
}

void device_step(struct device *device, double now_s)
{
    if (now_s < device->start_s)
        return;
    receiver_step(device->receiver, now_s);
    tracker_advance(device->tracker, receiver_settled_s(device->receiver));
    device->present = tracker_present(device->tracker, now_s);
    mark_beats(device);
}

void device_forget(struct device *device)
{
    device->wave.count = device->beats.count = device->trend.count = 0;
    tracker_restart_analysis(device->tracker);
}

/* It lets an analysis of the files begin where the tracker stands now. */
static void record_lead_in(const struct device *device, double from_s)
{
    for (size_t i = 0; i < COUNT_OF(device->received); i++)
        FOR_EACH (read, &device->received[i].reads) {
            struct wire_entry entry = rx_capture_entry(&device->received[i], read);
            if (read->time_s >= from_s)
                recorder_add_wire(device->recorder, &entry);
        }
    FOR_EACH (sample, &device->wave)
        if (sample->time_s >= from_s)
            recorder_add_sample(device->recorder, sample);
}

void device_record(struct device *device, struct recorder *recorder, double now_s)
{
    const struct receiver *receiver = device->receiver;
    const struct source *source = receiver->source;
    double from_s = device->wave.count
                        ? fmax(recorder_start_s(recorder) - LEAD_IN_S, device->wave.items->time_s)
                        : now_s;
    device->recorder = recorder;
    record_profile(device);
    if (source->line.baud)
        recorder_add_wire(recorder, &(struct wire_entry){from_s, WIRE_LINE, .line = source->line});
    unsigned lines;
    if (source_modem(receiver->source, &lines) && (lines & MODEM_OUTPUTS) != MODEM_OUTPUTS)
        recorder_add_wire(recorder,
                          &(struct wire_entry){from_s, WIRE_NOTE, .note = wire_modem_note(lines)});
    if (source->simulated && !(receiver->profile && receiver->profile->simulated))
        recorder_add_wire(recorder,
                          &(struct wire_entry){from_s, WIRE_NOTE, .note = WIRE_NOTE_SIMULATED});
    if (device->wave.count)
        record_lead_in(device, from_s);
    /* It starts at a whole second, which may have some of these already. */
    FOR_EACH (beat, &device->beats)
        recorder_add_beat(recorder, beat);
    TREND_FOR_ROWS (row, &device->trend, recorder_start_s(recorder), INFINITY)
        recorder_add_row(recorder, row);
}

void device_end_record(struct device *device, double now_s)
{
    receiver_flush(device->receiver);
    tracker_tell_end(device->tracker, now_s,
                     (struct tracker_sink){recorder_add_row, recorder_add_beat, device->recorder});
    device->recorder = NULL;
}

void device_play_people(struct device *device, struct exercise_runner *runner, double now_s)
{
    device->playback.skips_tests |= runner->state != RUNNER_IDLE;
    for (const struct event *event; (event = playback_next(&device->playback, now_s));)
        runner->on_event(runner->context, event);
    if (device->subject)
        volunteer_step(&device->volunteer, subject_controls(device->subject), runner, now_s);
}

static const struct device *or_silent(const struct device *device)
{
    return device ? device : &SILENT;
}

struct receiver *device_receiver(const struct device *device)
{
    return or_silent(device)->receiver;
}

bool device_is_simulated(const struct device *device)
{
    const struct receiver *receiver = device_receiver(device);
    return receiver &&
           (receiver->source->simulated || (receiver->profile && receiver->profile->simulated));
}

bool device_has_ended(const struct device *device)
{
    return device && device->receiver->source->state == SOURCE_ENDED;
}

const struct trend_row *device_present(const struct device *device)
{
    return &or_silent(device)->present;
}

const struct trend *device_trend(const struct device *device)
{
    return &or_silent(device)->trend;
}

const struct samples *device_wave(const struct device *device)
{
    return &or_silent(device)->wave;
}

const struct beats *device_beats(const struct device *device)
{
    return &or_silent(device)->marked;
}

const struct analyzer *device_analyzer(const struct device *device)
{
    return device ? tracker_analyzer(device->tracker) : NULL;
}

const struct curve *device_curve(const struct device *device)
{
    return or_silent(device)->curve;
}

const struct added_channels *device_channels(const struct device *device)
{
    static const struct added_channels NONE;
    const struct receiver *receiver = device_receiver(device);
    return receiver && receiver->profile ? &receiver->profile->channels : &NONE;
}

struct subject *device_subject(const struct device *device)
{
    return or_silent(device)->subject;
}

struct subject_controls *device_demo_controls(const struct device *device)
{
    return device_subject(device) ? subject_controls(device->subject) : NULL;
}
