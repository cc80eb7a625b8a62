/* Watches a displayed value until it can be written down. */
#pragma once

#include "base/core/core.h"

enum { STEADY_S = 5, STEADY_TIMEOUT_S = 60 };

enum steadiness_state { STEADINESS_WAITING, STEADINESS_TAKEN, STEADINESS_REFUSED };

struct steadiness {
    double started_s, window_s; /* when the watch began, and the present window */
    double last, low, high;
    int direction, reversals;
};

struct steadiness steadiness_start(double time_s, double value);

/* A value is taken once it has held for STEADY_S. One that goes back and forth is judged by
 * flicker_judge(), and one that only drifts is refused after STEADY_TIMEOUT_S. */
enum steadiness_state steadiness_push(struct steadiness *watch, double time_s, double value,
                                      double *taken);
