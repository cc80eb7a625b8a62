#include "live/bench.h"

#include "store/session/parts.h"

/* Nobody saw the prompts in a longer pause, nor could press the key on time. */
static const double LONGEST_PAUSE_IN_TEST_S = 5;

static void take_event(void *context, const struct event *event)
{
    struct bench *bench = context;
    if (event_is_of_people(event))
        events_add(&bench->events, event->time_s, event->kind, event->text);
    if (bench->recorder)
        recorder_add_event(bench->recorder, event);
    if (bench->reference_recorder && event_is_of_people(event))
        recorder_add_event(bench->reference_recorder, event);
    if (event->kind != EVENT_GAP) /* the device has told of that */
        LISTENER_TELL(&bench->watcher, on_event, event);
}

static void take_reference_gap(void *context, const struct event *event)
{
    const struct bench *bench = context;
    if (bench->reference_recorder)
        recorder_add_event(bench->reference_recorder, event);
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
    reference_clear(&bench->reference);
    events_free(&bench->events);
    bench->device = NULL;
    bench->now_s = 0;
    bench->experiment = (struct experiment){0};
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
    if (!(bench->device = live_connect(bench->live, choice, error)) ||
        !reference_connect(&bench->reference, bench->live, choice, error)) {
        disconnect(bench);
        return false;
    }
    if (bench->reference.device)
        device_listen(bench->reference.device,
                      (struct listener){.on_event = take_reference_gap, .context = bench});
    device_listen(bench->device, (struct listener){.on_event = take_event, .context = bench});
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
    reference_follow(&bench->reference, bench->device, now_s);
    experiment_step(&bench->experiment, device_subject(bench->device), now_s, take_event, bench);
    live_step(bench->live);
    /* After a pause the device has had no time to be heard yet. */
    if (now_s > device_receiver(bench->device)->late_until_s + PAUSE_S)
        step_alarms(bench);
    if (bench->recorder)
        recorder_step(bench->recorder, receiver_settled_s(device_receiver(bench->device)));
    if (bench->reference_recorder)
        recorder_step(bench->reference_recorder,
                      receiver_settled_s(device_receiver(bench->reference.device)));
    return news;
}

bool bench_set_subject(struct bench *bench, const char *label, struct error *error)
{
    if (strlen(label) >= sizeof bench->subject_label)
        return FAIL(error, _("the subject's label is too long: a code such as S01 will do"));
    text_copy(bench->subject_label, sizeof bench->subject_label, label);
    if (bench->recorder)
        recorder_set_subject(bench->recorder, bench->subject_label);
    if (bench->reference_recorder)
        recorder_set_subject(bench->reference_recorder, bench->subject_label);
    return true;
}

void bench_forget(struct bench *bench)
{
    events_free(&bench->events);
    device_forget(bench->device);
    if (bench->reference.device)
        device_forget(bench->reference.device);
}

static struct recorder *record_device(const struct bench *bench, struct device *device,
                                      const char *folder, struct error *error)
{
    struct session_info info = SESSION_INFO_UNKNOWN;
    info.simulated = device_is_simulated(device);
    text_copy(info.port, sizeof info.port, device_receiver(device)->source->name);
    text_copy(info.subject, sizeof info.subject, bench->subject_label);
    text_copy(info.curve, sizeof info.curve, device_curve(device)->name);
    struct recorder *recorder = recorder_open(folder, info, bench->now_s, error);
    if (recorder)
        device_record(device, recorder, bench->now_s);
    return recorder;
}

bool bench_start_recording(struct bench *bench, const char *folder, struct error *error)
{
    if (!bench->device || device_has_ended(bench->device))
        return FAIL(error, _("there is nothing to record: choose a source first"));
    if (!(bench->recorder = record_device(bench, bench->device, folder, error)))
        return false;
    AUTO_FREE char *inner = text_format("%s/" REFERENCE_FOLDER, folder);
    struct device *second = bench->reference.device;
    struct error ignored;
    if (second && !(bench->reference_recorder = record_device(bench, second, inner, error))) {
        bench_stop_recording(bench, &ignored);
        return false;
    }
    experiment_retell(&bench->experiment);
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (bench->alarms.raised[alarm])
            bench_add_event(bench, bench->now_s, EVENT_ALARM, ALARM_KINDS[alarm].name);
    return true;
}

static bool stop_recorder(struct recorder **recorder, struct device *device, double now_s,
                          struct error *error)
{
    if (!*recorder)
        return true;
    device_end_record(device, now_s);
    bool is_saved = recorder_close(*recorder, error);
    *recorder = NULL;
    return is_saved;
}

bool bench_stop_recording(struct bench *bench, struct error *error)
{
    runner_clear(&bench->runner, bench->now_s);
    bench->alarms.raised[ALARM_DISK] = false;
    bool is_saved =
        stop_recorder(&bench->reference_recorder, bench->reference.device, bench->now_s, error);
    return stop_recorder(&bench->recorder, bench->device, bench->now_s, error) && is_saved;
}

bool bench_move_recording(struct bench *bench, const char *folder, struct error *error)
{
    AUTO_FREE char *inner = text_format("%s/" REFERENCE_FOLDER, folder);
    return recorder_move(bench->recorder, folder, error) &&
           (!bench->reference_recorder || recorder_move(bench->reference_recorder, inner, error));
}

static bool is_full(const struct recorder *recorder, double now_s)
{
    return recorder &&
           (recorder_is_full(recorder, now_s) || journal_is_overfull(recorder_journal(recorder)));
}

bool bench_recording_is_full(const struct bench *bench)
{
    return is_full(bench->recorder, bench->now_s) ||
           is_full(bench->reference_recorder, bench->now_s);
}

const char *bench_folder(const struct bench *bench)
{
    return bench->recorder ? journal_folder(recorder_journal(bench->recorder)) : NULL;
}

static const char *fault_of(const struct recorder *recorder)
{
    return recorder ? journal_fault(recorder_journal(recorder)) : NULL;
}

const char *bench_disk_fault(const struct bench *bench)
{
    return fault_of(bench->recorder) ? fault_of(bench->recorder)
                                     : fault_of(bench->reference_recorder);
}
