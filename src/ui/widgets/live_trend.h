/* The live bench's trend as a panel that follows the present, until it is frozen. */
#pragma once

#include "live/live.h"
#include "ui/widgets/trend_panel.h"

struct live_trend {
    const struct live *live;
    struct time_window window;
    double frozen_s;   /* NaN while it follows */
    struct trend rows; /* these two borrow from the bench's what the panel shows */
    struct events events;
};

struct live_trend live_trend_start(const struct live *live);

/* While recording, its times are the session's. */
struct trend_panel live_trend_panel(struct live_trend *trend);

/* "5 min", and that it is frozen. The caller frees it. */
char *live_trend_note(const struct live_trend *trend);

bool live_trend_is_frozen(const struct live_trend *trend);
void live_trend_toggle_freeze(struct live_trend *trend);

/* With the keys of a time window. The cursor freezes the picture. */
void live_trend_zoom(struct live_trend *trend, int key);
void live_trend_move_cursor(struct live_trend *trend, int key);
