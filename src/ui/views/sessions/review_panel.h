/* Draws an open session: its trends, the statistics of a selection and the waveform. */
#pragma once

#include "store/recording.h"
#include "ui/views/sessions/column_dialog.h"
#include "ui/widgets/time_window.h"
#include "ui/widgets/trend_selection.h"

enum { REVIEW_STRIP_S = 8 };

struct review {
    struct app *app;
    struct recording *recording;
    struct column_choice choice; /* the recording borrows its texts */
    bool is_copy;                /* made by this review, which may therefore change its tests */
    struct time_window window;

    struct trend_selection selection;
    const char *phase; /* the name of the phase that is selected, or NULL */
    double boundary_s; /* the one that is being moved to the cursor; else NaN */
    int export_key;    /* that waits for a file to become a session */

    bool shows_wave;
    struct samples wave;
    struct range wave_times; /* what was asked for, whether or not there were samples */

    int tasks; /* that have it; the last frees it if it was closed meanwhile */
    bool is_closed;
};

/* Of the trend, so that the cursor always stands on a row. */
struct range review_times(const struct review *review);

/* The times of the waveform's strip, about the cursor. */
struct range review_strip(const struct review *review);

/* The state is a review. */
void review_panel_draw(void *state, struct area area);
