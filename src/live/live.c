#include "live/live.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"

/* Timers are looked at on every turn, so a turn must not be long. */
static const double LONGEST_TURN_S = 0.1, UNPLUGGED_TURN_S = 0.5;

/* Old items are dropped in batches, so that the moving costs little. */
static const double SLACK = 1.05;

#define TELL_LISTENERS(live, ...)           \
    FOR_EACH (listener, &(live)->listeners) \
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
    struct live *live = context;
    if (live->recorder)
        recorder_add_wire(live->recorder, entry);
    TELL_LISTENERS(live, on_wire, entry);
}

static void take_frame(void *context, const struct frame *frame)
{
    TELL_LISTENERS((struct live *)context, on_frame, frame);
}

static void take_sample(void *context, const struct sample *sample)
{
    struct live *live = context;
    tracker_push(live->tracker, sample);
    if (live->recorder)
        recorder_add_sample(live->recorder, sample);
    if (sample_has_wave(sample)) {
        ARRAY_PUSH(&live->wave, *sample);
        FORGET_OLD(&live->wave, sample->time_s, LIVE_WAVE_S);
    }
    TELL_LISTENERS(live, on_sample, sample);
}

static void take_beat(void *context, const struct beat *beat)
{
    struct live *live = context;
    ARRAY_PUSH(&live->beats, *beat);
    FORGET_OLD(&live->beats, beat->time_s, LIVE_WAVE_S);
}

static void take_row(void *context, const struct trend_row *row)
{
    struct live *live = context;
    ARRAY_PUSH(&live->trend, *row);
    FORGET_OLD(&live->trend, row->time_s, live->history_s);
}

static void take_event(void *context, const struct event *event)
{
    struct live *live = context;
    if (event_begins_gap(event))
        tracker_flush(live->tracker, event->time_s);
    if (event_is_of_people(event))
        events_add(&live->events, event->time_s, event->kind, event->text);
    if (live->recorder)
        recorder_add_event(live->recorder, event);
    TELL_LISTENERS(live, on_event, event);
}

void live_add_event_at(struct live *live, double time_s, enum event_kind kind, const char *text)
{
    take_event(live, &(struct event){time_s, kind, (char *)text});
}

void live_add_event(struct live *live, enum event_kind kind, const char *text)
{
    live_add_event_at(live, live->now_s, kind, text);
}

static struct tracker_setup tracker_setup(const struct live *live)
{
    const struct receiver *receiver = live->receiver;
    return receiver->decoder ? tracker_setup_for(receiver->profile, live->connection.curve)
                             : (struct tracker_setup){0};
}

static void tell_recorder_of_device(struct live *live)
{
    const struct receiver *receiver = live->receiver;
    if (live->recorder && receiver->decoder)
        recorder_set_device(live->recorder, receiver->profile, receiver->source->line,
                            live->connection.curve);
}

static void take_device(void *context)
{
    struct live *live = context;
    struct tracker_setup setup = tracker_setup(live);
    setup.on_row = take_row;
    setup.on_beat = take_beat;
    setup.context = live;
    tracker_free(live->tracker);
    live->tracker = tracker_new(
        setup, live->trend.count ? live->trend.items[live->trend.count - 1].time_s + 1 : 1);
    live->wave.count = live->beats.count = 0;
    tell_recorder_of_device(live);
    TELL_LISTENERS(live, on_device);
}

static void disconnect(struct live *live)
{
    struct error ignored;
    live_stop_recording(live, &ignored);
    receiver_free(live->receiver);
    tracker_free(live->tracker);
    live->receiver = NULL;
    live->tracker = NULL;
    connection_close(&live->connection);
    events_free(&live->events);
    live->wave.count = live->beats.count = live->trend.count = 0;
    live->alarms = (struct alarms){.limits = live->alarms.limits};
    live->clock = clock_start(1);
    live->now_s = 0;
    live->present = trend_row_empty(0, STATUS_NO_DATA);
}

/* The history has a fixed size, and takes its memory now, not in the middle of a night's run. */
static void reserve_history(struct live *live)
{
    while ((double)live->trend.count < SLACK * live->history_s + 2)
        ARRAY_PUSH(&live->trend, trend_row_empty(0, STATUS_NO_DATA));
    live->trend.count = 0;
}

struct live *live_new(double history_s, struct alarm_limits limits)
{
    struct live *live = NEW(struct live);
    live->history_s = history_s;
    reserve_history(live);
    live->until_s = INFINITY;
    live->alarms.limits = limits;
    live->runner = (struct exercise_runner){.on_event = take_event, .context = live};
    disconnect(live);
    return live;
}

void live_free(struct live *live)
{
    disconnect(live);
    free(live->wave.items);
    free(live->beats.items);
    free(live->trend.items);
    free(live->listeners.items);
    free(live);
}

void live_listen(struct live *live, struct listener listener)
{
    ARRAY_PUSH(&live->listeners, listener);
}

void live_unlisten(struct live *live, const void *context)
{
    FOR_EACH (listener, &live->listeners)
        if (listener->context == context)
            *listener = (struct listener){0};
}

bool live_connect(struct live *live, const struct source_choice *choice, struct error *error)
{
    disconnect(live);
    struct connection *connection = &live->connection;
    if (!connection_open(connection, choice, error))
        return false;
    live->is_played = !choice->port;
    live->clock = clock_start(live->is_played && choice->speed > 0 ? choice->speed : 1);
    live->receiver =
        receiver_new(connection->source, (struct listener){take_wire, take_frame, take_sample,
                                                           take_device, take_event, live});
    if (connection->profile)
        receiver_use(live->receiver, connection->profile);
    else
        receiver_search(live->receiver, choice->line.baud != 0, true);
    connection->source = NULL;
    connection->profile = NULL;
    return true;
}

static void step_alarms(struct live *live)
{
    struct alarms before = live->alarms;
    struct trend_row watched = live->present;
    if (live_has_ended(live)) {
        watched = trend_row_empty(live->now_s, STATUS_NO_DATA);
        alarms_stand_down(&live->alarms);
    }
    alarms_update(&live->alarms, &watched, live_disk_fault(live) != NULL);
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++) {
        if (before.raised[alarm] == live->alarms.raised[alarm])
            continue;
        char *text =
            text_format("%s%s", ALARM_KINDS[alarm].name, before.raised[alarm] ? " ended" : "");
        live_add_event(live, EVENT_ALARM, text);
        free(text);
    }
}

static void play_people(struct live *live)
{
    struct connection *connection = &live->connection;
    connection->playback.skips_tests |= live->runner.state != RUNNER_IDLE;
    for (const struct event *event; (event = playback_next(&connection->playback, live->now_s));)
        take_event(live, event);
    if (connection->subject)
        volunteer_step(&connection->volunteer, live_demo_controls(live), &live->runner,
                       live->now_s);
}

static void step(struct live *live, double now_s)
{
    live->now_s = now_s;
    runner_step(&live->runner, &live->trend, live->now_s);
    play_people(live);
    receiver_step(live->receiver, live->now_s);
    double settled_s = receiver_settled_s(live->receiver);
    tracker_advance(live->tracker, settled_s);
    live->present = tracker_present(live->tracker, live->now_s);
    step_alarms(live);
    if (live->recorder)
        recorder_step(live->recorder, settled_s);
}

static double turn_end_s(const struct live *live)
{
    const struct source *source = live->receiver->source;
    double turn_s = source->state == SOURCE_UNPLUGGED ? UNPLUGGED_TURN_S : LONGEST_TURN_S;
    return number_clamp(source->wake_s, live->now_s, fmin(live->now_s + turn_s, live->until_s));
}

/* The demo and a replay have their bytes ready for any time. After a delay they are caught up with
 * turn by turn, since a jump past them would pass for a silence. */
static double time_reached_s(const struct live *live)
{
    return fmin(clock_now(&live->clock), live->is_played ? turn_end_s(live) : live->until_s);
}

struct signal_news live_turn(struct live *live, struct wait_input *keys, double longest_s)
{
    struct wait_input inputs[] = {*keys, {.fd = -1}};
    /* The last reading of a source that has ended stays until it is stale, like any other. */
    bool running =
        live->receiver && (!live_has_ended(live) || live->present.status != STATUS_NO_DATA);
    if (running) {
        longest_s = fmin(longest_s, clock_wait_s(&live->clock, turn_end_s(live)));
        inputs[1].fd = live->dozes ? -1 : live->receiver->source->fd;
    }
    struct signal_news news = wait_for(inputs, COUNT_OF(inputs), longest_s);
    *keys = inputs[0];
    if (running)
        step(live, time_reached_s(live));
    return news;
}

bool live_is_simulated(const struct live *live)
{
    const struct receiver *receiver = live->receiver;
    return receiver &&
           (receiver->source->simulated || (receiver->profile && receiver->profile->simulated));
}

bool live_has_ended(const struct live *live)
{
    return live->receiver && live->receiver->source->state == SOURCE_ENDED;
}

bool live_has_wave(const struct live *live)
{
    return live->tracker && tracker_analyzer(live->tracker);
}

const char *live_folder(const struct live *live)
{
    return live->recorder ? journal_folder(recorder_journal(live->recorder)) : NULL;
}

const char *live_disk_fault(const struct live *live)
{
    return live->recorder ? journal_fault(recorder_journal(live->recorder)) : NULL;
}

struct subject_controls *live_demo_controls(const struct live *live)
{
    return live->connection.subject ? subject_controls(live->connection.subject) : NULL;
}

void live_clear_history(struct live *live)
{
    events_free(&live->events);
    live->wave.count = live->beats.count = 0;
    if (live->trend.count) { /* a new tracker goes on from the time of the last row */
        double last_s = live->trend.items[live->trend.count - 1].time_s;
        live->trend.items[0] = trend_row_empty(last_s, STATUS_NO_DATA);
        live->trend.count = 1;
    }
}

bool live_set_subject(struct live *live, const char *label, struct error *error)
{
    if (strlen(label) >= sizeof live->subject_label)
        return FAIL(error, _("the subject's label is too long: a code such as S01 will do"));
    text_copy(live->subject_label, sizeof live->subject_label, label);
    if (live->recorder)
        recorder_set_subject(live->recorder, live->subject_label);
    return true;
}

bool live_start_recording(struct live *live, const char *folder, struct error *error)
{
    if (!live->receiver || live_has_ended(live))
        return FAIL(error, _("there is nothing to record: choose a source first"));
    const struct source *source = live->receiver->source;
    struct session_info info = SESSION_INFO_UNKNOWN;
    info.simulated = live_is_simulated(live);
    text_copy(info.port, sizeof info.port, source->name);
    text_copy(info.subject, sizeof info.subject, live->subject_label);
    text_copy(info.curve, sizeof info.curve, live->connection.curve->name);
    if (!(live->recorder = recorder_open(folder, info, live->now_s, error)))
        return false;
    tell_recorder_of_device(live);
    if (source->line.baud)
        recorder_add_wire(live->recorder,
                          &(struct wire_entry){live->now_s, WIRE_LINE, .line = source->line});
    const struct profile *profile = live->receiver->profile;
    if (source->simulated && !(profile && profile->simulated))
        recorder_add_wire(live->recorder, &(struct wire_entry){live->now_s, WIRE_NOTE,
                                                               .note = WIRE_NOTE_SIMULATED});
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (live->alarms.raised[alarm])
            live_add_event(live, EVENT_ALARM, ALARM_KINDS[alarm].name);
    return true;
}

bool live_stop_recording(struct live *live, struct error *error)
{
    runner_clear(&live->runner, live->now_s);
    struct recorder *recorder = live->recorder;
    if (recorder)
        receiver_flush(live->receiver);
    live->recorder = NULL;
    live->alarms.raised[ALARM_DISK] = false;
    return !recorder || recorder_close(recorder, live->now_s, error);
}
