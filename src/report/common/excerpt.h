/* The part of a recording that goes into a document: chosen by time or phase, perhaps averaged. */
#pragma once

#include "exercise/results.h"
#include "store/recording.h"

/* Both ends are included. */
struct span {
    double from_s, to_s;
};

struct excerpt {
    const struct recording *recording;
    struct spans ARRAY_OF(struct span) spans; /* in order and apart; never empty */
    double from_s, to_s;                      /* of them all */
    double trend_step_s, wave_step_s;         /* 0 where nothing is averaged */
    double row_interval_s;                    /* a second, unless the rows are means */
    struct trend trend;                       /* its own rows */
    struct phase_spans phases;                /* of the whole recording, as are the tests */
    struct test_outcomes tests;
    struct results statistics; /* of the whole recording; only a report fills them in */
};

/* The whole recording, which is borrowed. */
struct excerpt excerpt_of(const struct recording *recording);
void excerpt_free(struct excerpt *excerpt);

/* These narrow it, and refuse to leave nothing. A NaN time sets no bound. `name` is a phase,
 * a test, or "test:phase", as they are stored or shown. */
bool excerpt_keep_times(struct excerpt *excerpt, double from_s, double to_s, struct error *error);
bool excerpt_keep_phase(struct excerpt *excerpt, const char *name, struct error *error);

bool excerpt_is_whole(const struct excerpt *excerpt);
bool excerpt_touches(const struct excerpt *excerpt, double from_s, double to_s);
bool excerpt_has_event(const struct excerpt *excerpt, const struct event *event);
