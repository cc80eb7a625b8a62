/* The monitor's alarms, with the ELOKS-01's ranges. */
#pragma once

#include "signal/trend.h"

enum {
    ALARM_SPO2_LOWEST = 50,
    ALARM_SPO2_HIGHEST = 95,
    ALARM_HR_LOWEST = 30,
    ALARM_HR_HIGHEST = 250,
    ALARM_SILENCE_S = 120,
};

struct alarm_limits {
    double spo2_low, hr_low, hr_high;
};

#define ALARM_DEFAULT_LIMITS ((struct alarm_limits){.spo2_low = 94, .hr_low = 50, .hr_high = 140})

/* The most urgent first. */
enum alarm { ALARM_SPO2_LOW, ALARM_DISK, ALARM_HR_LOW, ALARM_HR_HIGH, ALARM_SIGNAL, ALARM_COUNT };
enum alarm_priority { PRIORITY_LOW = 1, PRIORITY_MEDIUM, PRIORITY_HIGH };

struct alarm_kind {
    const char *name, *label; /* as in events.csv; for people, to be translated */
    enum alarm_priority priority;
};

extern const struct alarm_kind ALARM_KINDS[ALARM_COUNT];

struct alarms {
    struct alarm_limits limits;
    bool raised[ALARM_COUNT], silenced[ALARM_COUNT];
    bool had_signal;
    double silent_until_s;
};

bool alarm_limits_check(struct alarm_limits limits, struct error *error);

void alarms_update(struct alarms *alarms, const struct trend_row *present, bool disk_fault);

/* Silences the alarms that are raised, and another one ends the silence. With none raised, it
 * silences all in advance. */
void alarms_toggle_silence(struct alarms *alarms, double now_s);

/* The source has ended: no more signal is expected, and there is no bell left to silence. */
void alarms_stand_down(struct alarms *alarms);

bool alarms_are_sounding(const struct alarms *alarms, double now_s);

/* ALARM_COUNT when all is well. */
enum alarm alarms_most_urgent(const struct alarms *alarms);
