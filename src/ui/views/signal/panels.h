/* What the panels of the Signal view draw from, gathered once for a frame. */
#pragma once

#include "live/live.h"

struct signal_data {
    const struct live *live;
    const struct curve *curve;
    struct workings workings;
    struct analysis analysis;
    double spo2; /* the device's, or else the bench's */
};
