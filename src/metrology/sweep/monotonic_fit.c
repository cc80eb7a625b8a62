#include "metrology/sweep/monotonic_fit.h"

static const double LEAST_RATIO_STEP = 0.0002; /* still distinct when written to four decimals */

/* The best chain that ends at a point. */
struct chain {
    size_t readings, previous; /* `previous` is the point itself at the chain's start */
    double roughness;
};

static int by_ratio_then_falling(const void *a, const void *b)
{
    const struct monotonic_point *first = a, *second = b;
    if (first->ratio != second->ratio)
        return first->ratio < second->ratio ? -1 : 1;
    return (first->spo2 < second->spo2) - (first->spo2 > second->spo2);
}

static bool is_better(struct chain a, struct chain b)
{
    return a.readings > b.readings || (a.readings == b.readings && a.roughness < b.roughness);
}

static struct chain best_chain_to(const struct monotonic_point *points, const struct chain *chains,
                                  size_t last, bool strictly)
{
    struct chain best = {.readings = points[last].readings, .previous = last};
    for (size_t i = 0; i < last; i++) {
        double fall = points[i].spo2 - points[last].spo2;
        double step = points[last].ratio - points[i].ratio;
        if (fall < 0 || (strictly && step < LEAST_RATIO_STEP))
            continue;
        /* Between two given ends, this sum is least along a straight line. */
        struct chain longer = {chains[i].readings + points[last].readings, i,
                               chains[i].roughness + fall * fall / fmax(step, LEAST_RATIO_STEP)};
        if (is_better(longer, best))
            best = longer;
    }
    return best;
}

void monotonic_fit(struct monotonic_points *points, bool strictly)
{
    if (!points->count)
        return;
    qsort(points->items, points->count, sizeof *points->items, by_ratio_then_falling);
    AUTO_FREE struct chain *chains = memory_zeroed(points->count, sizeof *chains);
    size_t end = 0;
    for (size_t i = 0; i < points->count; i++) {
        points->items[i].in_order = false;
        chains[i] = best_chain_to(points->items, chains, i, strictly);
        if (is_better(chains[i], chains[end]))
            end = i;
    }
    for (; !points->items[end].in_order; end = chains[end].previous)
        points->items[end].in_order = true;
}
