/* The live bench's trend as a panel that follows the present, until it is frozen. */
#pragma once

#include "live/bench.h"
#include "ui/widgets/trend_panel.h"

struct live_trend {
    const struct bench *bench;
    struct time_window window;
    double frozen_s;   /* NaN while it follows */
    struct trend rows; /* these two borrow from the bench's what the panel shows */
    struct events events;
};

struct live_trend live_trend_start(const struct bench *bench);

/* While recording, its times are the session's. */
struct trend_panel live_trend_panel(struct live_trend *trend);

/* "5 min", and that it is frozen. */
struct span_label live_trend_note(const struct live_trend *trend);

/* For a table of keys; the state is a live trend. The cursor freezes the picture. */
bool live_trend_is_frozen(const void *state);
void live_trend_toggle_freeze(void *state, int key);
void live_trend_zoom(void *state, int key);
void live_trend_move_cursor(void *state, int key);
