/* A past session that is open on the screen: its cursor, its selection and its waveform. */
#pragma once

#include "exercise/quantity.h"
#include "store/recording.h"
#include "ui/app/app.h"
#include "ui/widgets/time_window.h"

enum { REVIEW_STRIP_S = 8 };

struct review {
    struct app *app;
    struct recording *recording;
    struct time_window window;

    struct range selection;    /* none unless it has a length */
    double anchor_s;           /* while the cursor drags the selection's other end; else NaN */
    const char *phase;         /* the name of the phase that is selected, or NULL */
    struct results statistics; /* of the selection */

    bool shows_wave;
    struct samples wave;
    struct range wave_times; /* what was asked for, whether or not there were samples */

    bool is_in_task, is_closed; /* a task has it, and then frees it if it was closed meanwhile */
};

/* In the background. `*opened` is set if it works. */
void review_open(struct app *app, const char *path, struct review **opened);
void review_close(struct review *review);

/* For every turn of the loop: fetches the waveform that has come into view. */
void review_step(struct review *review);

/* These take the keys of a time window. */
void review_move(struct review *review, int key);
void review_zoom(struct review *review, int key);

/* Starts a selection at the cursor, or ends it there. */
void review_toggle_selecting(struct review *review);
void review_select(struct review *review, struct range times);
bool review_has_selection(const struct review *review);

/* Selects the first phase after the cursor, or the last before it. False if there is none. */
bool review_select_phase(struct review *review, bool next);

/* At the cursor, and into the session's files. */
bool review_add_mark(struct review *review, const char *text, struct error *error);

/* The times of the waveform's strip, about the cursor. */
struct range review_strip(const struct review *review);
