#include "live/alarms.h"

const struct alarm_kind ALARM_KINDS[ALARM_COUNT] = {
    [ALARM_SPO2_LOW] = {"spo2-low", N_("SpO2 LOW"), PRIORITY_HIGH},
    [ALARM_DISK] = {"disk", N_("CANNOT WRITE"), PRIORITY_HIGH},
    [ALARM_HR_LOW] = {"hr-low", N_("PULSE LOW"), PRIORITY_MEDIUM},
    [ALARM_HR_HIGH] = {"hr-high", N_("PULSE HIGH"), PRIORITY_MEDIUM},
    [ALARM_SIGNAL] = {"signal-lost", N_("SIGNAL LOST"), PRIORITY_LOW},
};

bool alarm_limits_check(struct alarm_limits limits, struct error *error)
{
    if (!(limits.spo2_low >= ALARM_SPO2_LOWEST && limits.spo2_low <= ALARM_SPO2_HIGHEST))
        return FAIL(error, _("the SpO2 limit must be from %d to %d"), ALARM_SPO2_LOWEST,
                    ALARM_SPO2_HIGHEST);
    if (!(limits.hr_low >= ALARM_HR_LOWEST && limits.hr_high <= ALARM_HR_HIGHEST))
        return FAIL(error, _("the pulse limits must be from %d to %d"), ALARM_HR_LOWEST,
                    ALARM_HR_HIGHEST);
    return limits.hr_low < limits.hr_high ||
           FAIL(error, _("the low pulse limit, %g, must be under the high one, %g"), limits.hr_low,
                limits.hr_high);
}

void alarms_update(struct alarms *alarms, const struct trend_row *present, bool disk_fault)
{
    bool has_signal = present->status <= STATUS_POOR;
    alarms->had_signal |= has_signal;
    /* Rounded, so that the alarm agrees with the digits. */
    const bool due[ALARM_COUNT] = {
        [ALARM_SPO2_LOW] = round(present->spo2) < alarms->limits.spo2_low,
        [ALARM_DISK] = disk_fault,
        [ALARM_HR_LOW] = round(present->hr) < alarms->limits.hr_low,
        [ALARM_HR_HIGH] = round(present->hr) > alarms->limits.hr_high,
        [ALARM_SIGNAL] = alarms->had_signal && !has_signal,
    };
    /* An alarm that flickers about its limit is not a new one. */
    bool silenced = present->time_s < alarms->silent_until_s;
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++) {
        if (due[alarm] && !alarms->silenced[alarm])
            alarms->silent_until_s = 0;
        alarms->silenced[alarm] = silenced && alarms->silenced[alarm];
        alarms->raised[alarm] = due[alarm];
    }
}

void alarms_toggle_silence(struct alarms *alarms, double now_s)
{
    bool all = alarms_most_urgent(alarms) == ALARM_COUNT;
    alarms->silent_until_s = now_s < alarms->silent_until_s ? 0 : now_s + ALARM_SILENCE_S;
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        alarms->silenced[alarm] = all || alarms->raised[alarm];
}

void alarms_stand_down(struct alarms *alarms)
{
    alarms->had_signal = false;
    alarms->silent_until_s = 0;
}

bool alarms_are_sounding(const struct alarms *alarms, double now_s)
{
    return alarms_most_urgent(alarms) != ALARM_COUNT && now_s >= alarms->silent_until_s;
}

enum alarm alarms_most_urgent(const struct alarms *alarms)
{
    enum alarm alarm = 0;
    while (alarm < ALARM_COUNT && !alarms->raised[alarm])
        alarm++;
    return alarm;
}
