/* Draws an open session: its trends, the statistics of a selection and the waveform. */
#pragma once

#include "exercise/quantity.h"
#include "store/recording.h"
#include "ui/app/app.h"
#include "ui/widgets/time_window.h"

enum { REVIEW_STRIP_S = 8 };

struct review {
    struct app *app;
    struct layer list; /* whose place in the tab it has taken */
    struct recording *recording;
    struct time_window window;

    struct range selection;    /* none unless it has a length */
    double anchor_s;           /* while the cursor drags the selection's other end; else NaN */
    const char *phase;         /* the name of the phase that is selected, or NULL */
    struct results statistics; /* of the selection */

    bool shows_wave;
    struct samples wave;
    struct range wave_times; /* what was asked for, whether or not there were samples */

    struct review_job {
        char *text; /* a path, or a mark's text */
        struct buffer notes;
        struct range times;
        struct samples wave;
    } job;                      /* what the task in the background works with */
    bool is_in_task, is_closed; /* a task has it, and then frees it if it was closed meanwhile */
};

/* Of the trend, so that the cursor always stands on a row. */
struct range review_times(const struct review *review);

/* The times of the waveform's strip, about the cursor. */
struct range review_strip(const struct review *review);

bool review_has_selection(const struct review *review);

/* The state is a review. */
void review_panel_draw(void *state, struct area area);
