#include "metrology/run/steadiness.h"

#include "metrology/common/cells.h"

/* One reversal may be the oximeter overshooting as it settles. */
enum { FLICKER_REVERSALS = 2 };

struct steadiness steadiness_start(double time_s, double value)
{
    return (struct steadiness){time_s, time_s, .last = value, .low = value, .high = value};
}

static void note_change(struct steadiness *watch, double time_s, double value)
{
    if (watch->reversals < FLICKER_REVERSALS) {
        int direction = value > watch->last ? 1 : -1;
        watch->reversals += direction == -watch->direction;
        watch->direction = direction;
        watch->window_s = time_s;
        watch->low = watch->high = value;
    }
    watch->low = fmin(watch->low, value);
    watch->high = fmax(watch->high, value);
    watch->last = value;
}

enum steadiness_state steadiness_push(struct steadiness *watch, double time_s, double value,
                                      double *taken)
{
    if (value != watch->last)
        note_change(watch, time_s, value);
    if (time_s >= watch->window_s + STEADY_S)
        return flicker_judge(watch->low, watch->high, taken) ? STEADINESS_TAKEN
                                                             : STEADINESS_REFUSED;
    return time_s >= watch->started_s + STEADY_TIMEOUT_S ? STEADINESS_REFUSED : STEADINESS_WAITING;
}
