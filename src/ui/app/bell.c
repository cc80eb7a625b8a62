#include "ui/app/bell.h"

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

static bool beat_is_new(struct bell *bell, const struct beats *beats)
{
    double before_s = bell->beat_s;
    bell->beat_s = beats->count ? beats->items[beats->count - 1].time_s : 0;
    return bell->beat_s > before_s;
}

static bool cue_is_due(struct bell *bell, const struct bench *bench)
{
    int squats = (int)ceil(runner_count(&bench->runner, bench->now_s));
    bool due = bench->runner.since_s != bell->phase_s || squats > bell->squats;
    bell->phase_s = bench->runner.since_s;
    bell->squats = squats;
    return due && bench->runner.state >= RUNNER_RUNNING;
}

bool bell_is_due(struct bell *bell, const struct app *app, double now_s)
{
    const struct bench *bench = app->bench;
    bool cue = cue_is_due(bell, bench);
    bool beat = beat_is_new(bell, device_beats(bench->device)) && app->settings.pulse_beep;
    /* The metronome has the bell to itself, and a command's own screen is no monitor. */
    if (bell->squats > 0 || !app_is_monitoring(app))
        return cue;
    return alarm_is_due(bell, bench, now_s) || beat || cue;
}
