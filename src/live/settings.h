/* What the dashboard remembers from one run to the next, in the user's settings.ini. */
#pragma once

#include "live/alarms.h"
#include "port/line.h"

struct settings {
    char port[256], device[256]; /* "" if none */
    struct line line;
    struct alarm_limits limits;
    bool pulse_beep;
};

/* Gives the defaults where there is no file, and also where it fails. */
bool settings_load(struct settings *settings, struct error *error);
bool settings_equal(const struct settings *a, const struct settings *b);
bool settings_save(const struct settings *settings, struct error *error);
