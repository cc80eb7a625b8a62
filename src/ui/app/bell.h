/* When the terminal's bell rings: for alarms, the pulse beep, a new phase and the metronome. */
#pragma once

#include "ui/app/app.h"

/* Ready when zeroed. */
struct bell {
    double alarm_at_s; /* real time */
    double beat_s, phase_s;
    int squats;
};

/* True once for each ring. */
bool bell_is_due(struct bell *bell, const struct app *app, double now_s);
