#include "store/import/grid.h"

#include "base/stats.h"

/* A piece is short enough to follow a drifting clock, and spans many of the file's time steps. */
static const double PIECE_S = 10, PIECE_GAPS = 15;
static const double EVEN_WITHIN_S = 1e-7, RATE_TOLERANCE = 0.25;
enum { PIECE_LIMIT = 65536, MISFIT_LIMIT = 200 };

/* Time on index. Samples that share a rounded time count as one, at their middle; the first and
 * the last such group may be incomplete, and are left out. NaN if there are too few. */
static struct line_fit fit_times(const struct sample *samples, size_t count)
{
    AUTO_FREE struct doubles middles = {0}, times = {0};
    for (size_t first = 0, i = 1; i <= count; i++) {
        if (i < count && samples[i].time_s == samples[first].time_s)
            continue;
        ARRAY_PUSH(&middles, (double)(first + i - 1) / 2);
        ARRAY_PUSH(&times, samples[first].time_s);
        first = i;
    }
    size_t edge = times.count < count;
    struct line_fit fit = {NAN, NAN, NAN};
    if (times.count >= 2 + 2 * edge)
        fit = stats_fit_line(middles.items + edge, times.items + edge, times.count - 2 * edge);
    return fit;
}

struct row_spacing spacing_measure(const struct samples *samples)
{
    const struct sample *all = samples->items;
    AUTO_FREE struct doubles steps = {0};
    for (size_t i = 1; i < samples->count; i++)
        if (all[i].time_s > all[i - 1].time_s)
            ARRAY_PUSH(&steps, all[i].time_s - all[i - 1].time_s);
    double usual_s = stats_quantile(steps.items, steps.count, steps.count < 100 ? 0.75 : 0.98);
    struct row_spacing spacing = {.gap_s = 1.5 * usual_s};

    size_t longest = 0, longest_from = 0;
    for (size_t from = 0, i = 1; i <= samples->count; i++) {
        if (i < samples->count && all[i].time_s - all[i - 1].time_s <= spacing.gap_s)
            continue;
        if (i - from > longest) {
            longest = i - from;
            longest_from = from;
        }
        from = i;
    }
    spacing.period_s = longest ? fit_times(all + longest_from, longest).slope : NAN;
    return spacing;
}

static bool is_even(const struct samples *piece, double period_s)
{
    for (size_t i = 1; i < piece->count; i++)
        if (fabs(piece->items[i].time_s - piece->items[i - 1].time_s - period_s) > EVEN_WITHIN_S)
            return false;
    return true;
}

static bool is_near_period(const struct time_grid *grid, double step_s)
{
    return fabs(step_s / grid->spacing.period_s - 1) < RATE_TOLERANCE;
}

static void straighten(struct time_grid *grid)
{
    struct sample *samples = grid->piece.items;
    size_t count = grid->piece.count;
    double period_s = grid->spacing.period_s, last = (double)(count - 1);
    struct line_fit fit = fit_times(samples, count);
    bool fits = is_near_period(grid, fit.slope);
    grid->misfits = fits ? 0 : grid->misfits + (isnan(fit.slope) ? 1 : count);

    /* Times that were cut rather than rounded would put the first sample before the start. */
    if (fits && !grid->started)
        grid->shift_s = fmax(0, samples[0].time_s - fit.intercept);
    double from_s = fits ? fit.intercept + grid->shift_s : samples[0].time_s;
    double step_s = fits ? fit.slope : period_s;
    if (grid->continues || (grid->started && from_s < grid->last_sent_s + period_s)) {
        double joined_s = (from_s + step_s * last - grid->last_sent_s) / (double)count;
        step_s = fits && is_near_period(grid, joined_s) ? joined_s : step_s;
        from_s = grid->last_sent_s + step_s;
    }
    for (size_t i = 0; i < count; i++)
        samples[i].time_s = from_s + step_s * (double)i;
}

static void send_piece(struct time_grid *grid, bool continues)
{
    struct samples *piece = &grid->piece;
    if (!piece->count)
        return;
    bool undisturbed = !grid->started || grid->last_sent_s == grid->last_given_s;
    grid->last_given_s = piece->items[piece->count - 1].time_s;
    if (undisturbed && is_even(piece, grid->spacing.period_s))
        grid->misfits = piece->count > 1 ? 0 : grid->misfits + 1;
    else
        straighten(grid);
    FOR_EACH (sample, piece)
        grid->on_sample(grid->context, sample);
    grid->last_sent_s = piece->items[piece->count - 1].time_s;
    grid->started = true;
    grid->continues = continues;
    piece->count = 0;
}

/* A program that writes so many digits rounds ever more coarsely as the times grow. */
static bool is_gap_before(const struct time_grid *grid, double time_s)
{
    const struct sample *first = grid->piece.items, *last = first + grid->piece.count - 1;
    double step_s = time_s - last->time_s;
    if (step_s <= grid->spacing.gap_s)
        return false;
    const struct sample *tied = last;
    while (tied > first && tied[-1].time_s == last->time_s)
        tied--;
    return tied == last || step_s > 2.5 * (double)(last - tied + 1) * grid->spacing.period_s;
}

bool grid_push(struct time_grid *grid, const struct sample *sample)
{
    struct samples *piece = &grid->piece;
    if (piece->count) {
        double gap_s = grid->spacing.gap_s, span_s = sample->time_s - piece->items[0].time_s;
        bool is_gap = is_gap_before(grid, sample->time_s);
        if (is_gap || piece->count == PIECE_LIMIT ||
            (span_s >= PIECE_S && span_s >= PIECE_GAPS * gap_s))
            send_piece(grid, !is_gap);
    }
    ARRAY_PUSH(piece, *sample);
    return grid->misfits < MISFIT_LIMIT;
}

void grid_finish(struct time_grid *grid)
{
    send_piece(grid, false);
    free(grid->piece.items);
}
