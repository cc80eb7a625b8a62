/* Finds every stretch where the wave rises. Each is a candidate for a beat. */
#pragma once

#include "signal/beats/wave.h"

enum { UPSTROKES_KEPT = WAVE_KEPT_TICKS / 2 }; /* more than the kept wave can hold */
enum { DICROTIC_TICKS = 20 }; /* the dicrotic wave follows a beat within this time */
enum { ECHO_REPEATS = 2 };

/* How the slope is filtered. Its slope is the mean over `blur` more ticks to either side, less the
 * baseline's, which is the mean over `reach` ticks to either side. */
struct slope_filter {
    int polarity; /* 1 if a beat raises the wave, -1 if it lowers it */
    int blur, reach;
};

struct upstroke {
    double tick;         /* its middle, between ticks */
    double foot, height; /* with the wave turned so that beats point up */
    double strength;     /* the geometric mean of its height and its steepest slope */
    struct echo {
        double delay, share;    /* after a stronger one just before it, and of that one; else 0 */
        size_t repeats, before; /* the cycles that had such an echo too, and the last of those */
    } echo;
};

struct upstrokes {
    struct slope_filter filter;
    int64_t next_tick; /* the wave has been read up to here */
    struct rise {
        double height, steepest, weight, moment;
    } rise;       /* the one in progress */
    size_t count; /* of all found, of which the last are kept */
    double total_height;
    struct upstroke found[UPSTROKES_KEPT];
};

void upstrokes_start(struct upstrokes *upstrokes, int64_t tick, struct slope_filter filter);

/* Reads on until one more is found. Unless `ending`, it stays one reach short of the wave's end. */
bool upstrokes_find(struct upstrokes *upstrokes, const struct wave *wave, bool ending);

static inline const struct upstroke *upstroke_at(const struct upstrokes *upstrokes, size_t index)
{
    return &upstrokes->found[index % UPSTROKES_KEPT];
}

static inline bool upstroke_is_echo(const struct upstroke *upstroke)
{
    return upstroke->echo.repeats >= ECHO_REPEATS;
}

/* The greatest strength within `reach` ticks of the one at `index`. */
double upstrokes_strongest_near(const struct upstrokes *upstrokes, size_t index, double reach);
