#include "live/bench.h"

/* Nobody saw the prompts in a longer pause, nor could press the key on time. */
static const double LONGEST_PAUSE_IN_TEST_S = 5;

static void record_wire(void *recorder, const struct wire_entry *entry)
{
    recorder_add_wire(recorder, entry);
}

static void record_sample(void *recorder, const struct sample *sample)
{
    recorder_add_sample(recorder, sample);
}

static void take_event(void *context, const struct event *event)
{
    struct bench *bench = context;
    if (event_is_of_people(event))
        events_add(&bench->events, event->time_s, event->kind, event->text);
    if (bench->recorder)
        recorder_add_event(bench->recorder, event);
    if (event->kind != EVENT_GAP) /* the device has told of that */
        LISTENER_TELL(&bench->watcher, on_event, event);
}

static void take_profile(void *context)
{
    const struct bench *bench = context;
    const struct receiver *receiver = device_receiver(bench->device);
    if (bench->recorder && receiver->decoder)
        recorder_set_device(bench->recorder, receiver->profile, receiver->source->line);
}

void bench_add_event(struct bench *bench, double time_s, enum event_kind kind, const char *text)
{
    take_event(bench, &(struct event){time_s, kind, (char *)text});
}

struct bench *bench_new(double history_s, struct alarm_limits limits)
{
    struct bench *bench = NEW(struct bench);
    bench->live = live_new(history_s);
    bench->alarms.limits = limits;
    bench->runner = (struct exercise_runner){.on_event = take_event, .context = bench};
    return bench;
}

static void disconnect(struct bench *bench)
{
    struct error ignored;
    bench_stop_recording(bench, &ignored);
    live_disconnect_all(bench->live);
    events_free(&bench->events);
    bench->device = NULL;
    bench->now_s = 0;
    bench->alarms = (struct alarms){.limits = bench->alarms.limits};
}

void bench_free(struct bench *bench)
{
    disconnect(bench);
    live_free(bench->live);
    free(bench);
}

bool bench_connect(struct bench *bench, const struct source_choice *choice, struct error *error)
{
    disconnect(bench);
    if (!(bench->device = live_connect(bench->live, choice, error)))
        return false;
    device_listen(
        bench->device,
        (struct listener){.on_profile = take_profile, .on_event = take_event, .context = bench});
    device_listen(bench->device, bench->watcher);
    LISTENER_TELL(&bench->watcher, on_profile);
    return true;
}

void bench_watch(struct bench *bench, struct listener watcher)
{
    if (bench->device) {
        device_unlisten(bench->device, bench->watcher.context);
        device_listen(bench->device, watcher);
    }
    bench->watcher = watcher;
}

static void step_alarms(struct bench *bench)
{
    struct alarms before = bench->alarms;
    struct trend_row watched = *device_present(bench->device);
    if (device_has_ended(bench->device)) {
        watched = trend_row_empty(bench->now_s, STATUS_NO_DATA);
        alarms_stand_down(&bench->alarms);
    }
    alarms_update(&bench->alarms, &watched, bench_disk_fault(bench) != NULL);
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++) {
        if (before.raised[alarm] == bench->alarms.raised[alarm])
            continue;
        AUTO_FREE char *text =
            text_format("%s%s", ALARM_KINDS[alarm].name, before.raised[alarm] ? " ended" : "");
        bench_add_event(bench, bench->now_s, EVENT_ALARM, text);
    }
}

struct signal_news bench_turn(struct bench *bench, struct live_wait *wait)
{
    struct signal_news news = live_wait(bench->live, wait);
    if (!bench->device)
        return news;
    double before_s = bench->now_s, now_s = bench->now_s = live_now_s(bench->live);
    if (now_s > before_s + LONGEST_PAUSE_IN_TEST_S && bench->runner.state == RUNNER_RUNNING)
        runner_stop(&bench->runner, before_s);
    runner_step(&bench->runner, device_trend(bench->device), now_s);
    device_play_people(bench->device, &bench->runner, now_s);
    live_step(bench->live);
    step_alarms(bench);
    if (bench->recorder)
        recorder_step(bench->recorder, receiver_settled_s(device_receiver(bench->device)));
    return news;
}

bool bench_set_subject(struct bench *bench, const char *label, struct error *error)
{
    if (strlen(label) >= sizeof bench->subject_label)
        return FAIL(error, _("the subject's label is too long: a code such as S01 will do"));
    text_copy(bench->subject_label, sizeof bench->subject_label, label);
    if (bench->recorder)
        recorder_set_subject(bench->recorder, bench->subject_label);
    return true;
}

void bench_forget(struct bench *bench)
{
    events_free(&bench->events);
    device_forget(bench->device);
}

static struct listener recorder_listener(struct recorder *recorder)
{
    struct tracker_sink sink = recorder_sink(recorder);
    return (struct listener){.on_wire = record_wire,
                             .on_sample = record_sample,
                             .on_row = sink.on_row,
                             .on_beat = sink.on_beat,
                             .context = recorder};
}

/* The lead-in lets an analysis of the files begin where the tracker stands now. */
static void begin_wire_log(struct bench *bench)
{
    const struct receiver *receiver = device_receiver(bench->device);
    const struct source *source = receiver->source;
    const struct samples *wave = device_wave(bench->device);
    double from_s = recorder_start_s(bench->recorder) - LEAD_IN_S;
    double time_s = wave->count ? fmax(from_s, wave->items->time_s) : bench->now_s;
    if (source->line.baud)
        record_wire(bench->recorder, &(struct wire_entry){time_s, WIRE_LINE, .line = source->line});
    if (source->simulated && !(receiver->profile && receiver->profile->simulated))
        record_wire(bench->recorder,
                    &(struct wire_entry){time_s, WIRE_NOTE, .note = WIRE_NOTE_SIMULATED});
    device_retell(bench->device, from_s, recorder_listener(bench->recorder));
}

bool bench_start_recording(struct bench *bench, const char *folder, struct error *error)
{
    struct device *device = bench->device;
    if (!device || device_has_ended(device))
        return FAIL(error, _("there is nothing to record: choose a source first"));
    struct session_info info = SESSION_INFO_UNKNOWN;
    info.simulated = device_is_simulated(device);
    text_copy(info.port, sizeof info.port, device_receiver(device)->source->name);
    text_copy(info.subject, sizeof info.subject, bench->subject_label);
    text_copy(info.curve, sizeof info.curve, device_curve(device)->name);
    if (!(bench->recorder = recorder_open(folder, info, bench->now_s, error)))
        return false;
    take_profile(bench);
    begin_wire_log(bench);
    device_listen(device, recorder_listener(bench->recorder));
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (bench->alarms.raised[alarm])
            bench_add_event(bench, bench->now_s, EVENT_ALARM, ALARM_KINDS[alarm].name);
    return true;
}

bool bench_stop_recording(struct bench *bench, struct error *error)
{
    runner_clear(&bench->runner, bench->now_s);
    bench->alarms.raised[ALARM_DISK] = false;
    struct recorder *recorder = bench->recorder;
    if (!recorder)
        return true;
    receiver_flush(device_receiver(bench->device));
    tracker_tell_end(device_tracker(bench->device), bench->now_s, recorder_sink(recorder));
    device_unlisten(bench->device, recorder);
    bench->recorder = NULL;
    return recorder_close(recorder, error);
}

const char *bench_folder(const struct bench *bench)
{
    return bench->recorder ? journal_folder(recorder_journal(bench->recorder)) : NULL;
}

const char *bench_disk_fault(const struct bench *bench)
{
    return bench->recorder ? journal_fault(recorder_journal(bench->recorder)) : NULL;
}
