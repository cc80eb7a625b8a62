#include "ui/loop.h"

#include "base/os/clock.h"
#include "base/os/wait.h"
#include "ui/app/recording_control.h"
#include "ui/app/task.h"
#include "ui/keys.h"
#include "ui/window.h"

static const double ANIMATION_S = 1.0 / 30, BUSY_RETRY_S = 0.005, STALLED_RETRY_S = 0.1;

struct bell {
    double alarm_at_s; /* real time */
    double beat_s, phase_s;
    int squats;
};

/* What the loop keeps from turn to turn. Times are real ones. */
struct loop {
    double redraw_at_s, animate_at_s, sent_s;
    double animated_until_s; /* the bench time of the newest sample on the screen */
    bool sweeping;           /* the last frame had new samples, so the next one will too */
    bool keys_waiting;
    bool garbled; /* the window has been in other hands, or cropped, since the last frame */
    struct bell bell;
    struct trend_row shown;
};

static bool alarm_is_due(struct bell *bell, const struct bench *bench, double now_s)
{
    static const double REPEAT_S[] = {
        [PRIORITY_LOW] = 20, [PRIORITY_MEDIUM] = 6, [PRIORITY_HIGH] = 2};
    if (!alarms_are_sounding(&bench->alarms, bench->now_s))
        return false;
    enum alarm alarm = alarms_most_urgent(&bench->alarms);
    if (now_s < bell->alarm_at_s + REPEAT_S[ALARM_KINDS[alarm].priority])
        return false;
    bell->alarm_at_s = now_s;
    return true;
}

/* A provisional beat moves a little as it is corrected, and must not ring again. */
static bool beat_is_new(struct bell *bell, const struct beats *beats)
{
    static const double SHORTEST_INTERVAL_S = 0.18, LONGEST_INTERVAL_S = 5;
    double newest_s = beats->count ? beats->items[beats->count - 1].time_s : 0;
    if (newest_s < bell->beat_s - LONGEST_INTERVAL_S)
        bell->beat_s = newest_s; /* another source, with its own clock */
    if (newest_s < bell->beat_s + SHORTEST_INTERVAL_S)
        return false;
    bell->beat_s = newest_s;
    return true;
}

static bool cue_is_due(struct bell *bell, const struct bench *bench)
{
    int squats = (int)ceil(runner_count(&bench->runner, bench->now_s));
    bool due = bench->runner.since_s != bell->phase_s || squats > bell->squats;
    bell->phase_s = bench->runner.since_s;
    bell->squats = squats;
    return due && bench->runner.state >= RUNNER_RUNNING;
}

/* True once for each ring: for alarms, the pulse beep, a new phase and the metronome. */
static bool bell_is_due(struct bell *bell, const struct app *app, double now_s)
{
    const struct bench *bench = app->bench;
    bool cue = cue_is_due(bell, bench);
    bool beat = beat_is_new(bell, device_beats(bench->device)) && app->settings.pulse_beep;
    /* The metronome has the bell to itself, and a command's own screen is no monitor. */
    if (bell->squats > 0 || !app_is_monitoring(app))
        return cue;
    return alarm_is_due(bell, bench, now_s) || beat || cue;
}

static void step_layers(const struct layers *layers)
{
    /* By index, since a step may push or pop. */
    for (size_t i = 0; i < layers->count; i++)
        if (layers->items[i].view->step)
            layers->items[i].view->step(layers->items[i].state);
}

static double newest_sample_s(const struct app *app)
{
    const struct samples *wave = device_wave(app->bench->device);
    return wave->count ? wave->items[wave->count - 1].time_s : 0;
}

static bool has_animation_due(const struct app *app, const struct loop *loop)
{
    return newest_sample_s(app) != loop->animated_until_s && window_can_animate(app);
}

static void show(struct app *app, struct loop *loop)
{
    double now_s = clock_monotonic_s();
    bool rings = bell_is_due(&loop->bell, app, now_s);
    bool frame_due = now_s >= loop->animate_at_s;
    if (frame_due)
        loop->sweeping = has_animation_due(app, loop);
    app->stale |= device_present(app->bench->device)->status != loop->shown.status;
    if (app->stale || (frame_due && now_s >= loop->redraw_at_s)) {
        loop->redraw_at_s = now_s + window_draw(app, terminal_begin_frame(app->terminal));
        loop->shown = *device_present(app->bench->device);
        app->stale = false;
    } else if (frame_due && has_animation_due(app, loop)) {
        app_main_layer(app)->view->animate(app_main_layer(app)->state);
    } else if (!rings) {
        return;
    }
    loop->animated_until_s = newest_sample_s(app);
    loop->animate_at_s =
        fmax(loop->animate_at_s + ANIMATION_S * frame_due, now_s + ANIMATION_S / 2);
    loop->sent_s = now_s;
    terminal_send_frame(app->terminal, rings);
}

static double wait_s(const struct app *app, const struct loop *loop)
{
    double now_s = clock_monotonic_s(), until_s = fmax(loop->redraw_at_s, loop->animate_at_s);
    if (app->stale || loop->keys_waiting)
        until_s = now_s;
    else if (loop->sweeping || has_animation_due(app, loop))
        until_s = loop->animate_at_s;
    if (until_s <= now_s && terminal_is_busy(app->terminal))
        return now_s > loop->sent_s + 1 ? STALLED_RETRY_S : BUSY_RETRY_S;
    return fmax(until_s - now_s, 0);
}

static void take_signals(struct app *app, struct loop *loop, struct signal_news news)
{
    app->quitting |= news.finish;
    loop->garbled |= news.resized || news.continued;
    app->stale |= loop->garbled;
    if (news.suspend && app->bench->recorder)
        app_say(app, _("Ctrl-Z would break the recording: stop it first"));
    else if (news.suspend)
        terminal_suspend(app->terminal);
}

static void take_keys(struct app *app, struct loop *loop)
{
    for (int key; !app->quitting && (key = terminal_read_key(app->terminal)) != PRESS_NONE;) {
        app->message_until_s = 0;
        keys_press(app, key);
        app->stale = true;
    }
    loop->keys_waiting = false;
}

static void turn(struct app *app, struct loop *loop)
{
    struct live_wait wait = {
        .keys = {terminal_keyboard_fd(app->terminal), .is_muted = loop->keys_waiting},
        .longest_s = wait_s(app, loop),
        /* Waking costs more than drawing, so a sweep reads the port once a frame. */
        .dozes = loop->sweeping && clock_monotonic_s() < loop->animate_at_s};
    take_signals(app, loop, bench_turn(app->bench, &wait));
    app->quitting |= wait.keys.is_closed;
    loop->keys_waiting |= wait.keys.is_ready;

    task_step(app, false);
    step_layers(&app->tabs);
    step_layers(&app->stack);
    if (app->tabs.count)
        recording_control_step(app);
    if (!terminal_is_busy(app->terminal)) {
        if (loop->garbled)
            terminal_forget_contents(app->terminal);
        loop->garbled = false;
        if (loop->keys_waiting)
            take_keys(app, loop);
        show(app, loop);
    }
    layers_close(&app->closed);
}

bool loop_run(struct app *app, struct error *error)
{
    if (!(app->terminal = terminal_open(error)))
        return false;
    struct loop loop = {0};
    while (!app->quitting && (app->tabs.count || app->stack.count))
        turn(app, &loop);

    /* The files come first: the terminal may be stalled or gone. */
    recording_control_stop(app, &app->failure);
    while (app->task) /* one may start the next */
        task_step(app, true);
    app_close_views(app);
    app_save_settings(app);
    terminal_close(app->terminal);
    fputs(buffer_text(&app->exit_text), stdout);
    if (ferror(stdout) || fflush(stdout) != 0)
        clearerr(stdout); /* a closed terminal is no fault */
    *error = app->failure;
    return !*error->text;
}
