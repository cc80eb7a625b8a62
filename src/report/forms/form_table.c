#include "report/forms/form_table.h"

enum { REPEATS_ACROSS = 10, MERGED_ROW_LIMIT = 20 };

static const enum form_word HEADINGS[COLUMN_COUNT] = {
    [COLUMN_NUMBER] = WORD_NUMBER,
    [COLUMN_SETPOINT] = WORD_SETPOINT,
    [COLUMN_READINGS] = WORD_READINGS,
    [COLUMN_DEVIATIONS] = WORD_DEVIATIONS,
    [COLUMN_MEAN] = WORD_MEAN,
    [COLUMN_ERROR] = WORD_ERROR,
    [COLUMN_RELATIVE] = WORD_RELATIVE,
    [COLUMN_LARGEST] = WORD_LARGEST,
    [COLUMN_SPREAD] = WORD_SPREAD,
    [COLUMN_SD] = WORD_SD,
    [COLUMN_UNCERTAINTY] = WORD_EXPANDED,
    [COLUMN_LIMIT] = WORD_LIMIT,
    [COLUMN_ALLOWED] = WORD_ALLOWED,
    [COLUMN_VERDICT] = WORD_VERDICT,
};

struct grid {
    const struct form *form;
    const struct part *part;
    const struct measurand *channel;
    struct judged_points rows;
    size_t repeats; /* the columns of readings */
};

static bool is_repeated(const struct grid *grid, enum form_column column)
{
    return (column == COLUMN_READINGS || column == COLUMN_DEVIATIONS) && grid->repeats > 1;
}

static void add_column_heading(const struct grid *grid, enum form_column column)
{
    const struct form *form = grid->form;
    bool for_reference = !form->verification->logbook->procedure->gives_verdict;
    bool is_bare = column == COLUMN_NUMBER || column == COLUMN_LIMIT || column == COLUMN_VERDICT;
    const char *unit = column == COLUMN_RELATIVE ? "%" : form_phrase(form, grid->channel->unit);
    enum form_word word =
        column == COLUMN_LIMIT && for_reference ? WORD_REFERENCE_LIMIT : HEADINGS[column];
    char tag[32] = "th rowspan=2";
    if (is_repeated(grid, column))
        snprintf(tag, sizeof tag, "th colspan=%zu", grid->repeats);
    form_add_heading(form, tag, word, is_bare ? "" : unit);
}

static void add_header(const struct grid *grid)
{
    struct html *page = grid->form->page;
    html_open(page, "thead");
    html_open(page, "tr");
    FOR_EACH (column, &grid->part->columns)
        add_column_heading(grid, *column);
    html_close(page);
    html_open(page, "tr");
    FOR_EACH (column, &grid->part->columns)
        for (size_t i = 0; is_repeated(grid, *column) && i < grid->repeats; i++)
            html_element(page, "th", "%zu", i + 1);
    html_close(page);
    html_close(page);
}

static void add_signed(const struct form *form, double value, int decimals)
{
    html_text(form->page, "%s%s", number_round(value, decimals) > 0 ? "+" : "",
              form_number(form, value, decimals).text);
}

/* Readings past the last column go on further lines of the same cells. */
static void add_repeats(const struct grid *grid, const struct point *point, bool as_deviations)
{
    const struct form *form = grid->form;
    for (size_t column = 0; column < grid->repeats; column++) {
        html_open(form->page, "td class='repeat'");
        for (size_t i = column; i < point->values.count; i += grid->repeats) {
            double value = point->values.items[i];
            html_text(form->page, "%s", i == column ? "" : "\n");
            if (as_deviations)
                add_signed(form, value - point->setpoint, FORM_EXACT);
            else
                html_text(form->page, "%s", form_number(form, value, FORM_EXACT).text);
        }
        html_close(form->page);
    }
}

static void add_limit(const struct grid *grid, const struct judged_point *judged)
{
    const struct form *form = grid->form;
    const char *sign = grid->channel->statistic == STATISTIC_SPREAD ? "≤\u00a0" : "±";
    if (!judged->range)
        html_text(form->page, "–");
    else if (isnan(judged->range->absolute))
        html_text(form->page, "%s%s\u00a0%%", sign,
                  form_number(form, judged->range->percent, FORM_EXACT).text);
    else
        html_text(form->page, "%s%s\u00a0%s", sign,
                  form_number(form, judged->limit, FORM_EXACT).text,
                  form_phrase(form, grid->channel->unit));
}

static void add_figure(const struct grid *grid, enum form_column column,
                       const struct judged_point *judged)
{
    static const enum form_word VERDICTS[] = {[VERDICT_PASS] = WORD_MET,
                                              [VERDICT_INCOMPLETE] = WORD_INCOMPLETE,
                                              [VERDICT_FAIL] = WORD_NOT_MET};
    const struct form *form = grid->form;
    double setpoint = judged->point->setpoint;
    int decimals = fabs(setpoint) < 10 ? 4 : 2;
    switch (column) {
    case COLUMN_NUMBER:
        html_text(form->page, "%td", judged - grid->rows.items + 1);
        break;
    case COLUMN_SETPOINT:
        html_text(form->page, "%s", form_number(form, setpoint, FORM_EXACT).text);
        break;
    case COLUMN_MEAN:
        html_text(form->page, "%s", form_number(form, judged->summary.mean, decimals).text);
        break;
    case COLUMN_ERROR:
        add_signed(form, judged->error, decimals);
        break;
    case COLUMN_RELATIVE:
        add_signed(form, 100 * judged->judged / setpoint, 2);
        break;
    case COLUMN_LARGEST:
        add_signed(form, judged->largest, FORM_EXACT);
        break;
    case COLUMN_SPREAD:
        html_text(form->page, "%s",
                  form_number(form, judged->summary.max - judged->summary.min, FORM_EXACT).text);
        break;
    case COLUMN_SD:
        html_text(form->page, "%s", form_number(form, judged->summary.sd, decimals).text);
        break;
    case COLUMN_UNCERTAINTY:
        html_text(form->page, "%s", form_uncertainty(form, judged->budget.expanded).text);
        break;
    case COLUMN_LIMIT:
        add_limit(grid, judged);
        break;
    case COLUMN_ALLOWED:
        html_text(form->page, "%s…%s", form_number(form, setpoint - judged->limit, FORM_EXACT).text,
                  form_number(form, setpoint + judged->limit, FORM_EXACT).text);
        break;
    default:
        if (judged->verdict != VERDICT_NONE)
            html_text(form->page, "%s", form_says(form, VERDICTS[judged->verdict]));
    }
}

/* Neighbouring points under one absolute limit share their largest deviation and its verdict. */
struct group {
    size_t rows;
    struct judged_point worst;
};

static struct group group_from(const struct grid *grid, const struct judged_point *first)
{
    bool merges = false;
    FOR_EACH (column, &grid->part->columns)
        merges =
            merges || (*column == COLUMN_LARGEST && first->range && isnan(first->range->percent));
    struct group group = {1, *first};
    for (const struct judged_point *next = first + 1;
         merges && next < grid->rows.items + grid->rows.count && next->range == first->range &&
         group.rows < MERGED_ROW_LIMIT;
         next++, group.rows++) {
        if (isnan(group.worst.largest) || fabs(next->largest) > fabs(group.worst.largest))
            group.worst.largest = next->largest;
        if (next->verdict > group.worst.verdict)
            group.worst.verdict = next->verdict;
    }
    return group;
}

/* `group` is NULL below a group's first row. */
static void add_row(const struct grid *grid, const struct judged_point *judged,
                    const struct group *group)
{
    struct html *page = grid->form->page;
    html_open(page, "tr");
    FOR_EACH (column, &grid->part->columns) {
        bool is_shared =
            *column == COLUMN_LARGEST || *column == COLUMN_LIMIT || *column == COLUMN_VERDICT;
        if (*column == COLUMN_READINGS || *column == COLUMN_DEVIATIONS) {
            add_repeats(grid, judged->point, *column == COLUMN_DEVIATIONS);
        } else if (group || !is_shared) {
            const struct judged_point *shown = is_shared ? &group->worst : judged;
            bool fails = *column == COLUMN_VERDICT && shown->verdict >= VERDICT_INCOMPLETE;
            char tag[48];
            snprintf(tag, sizeof tag, "td rowspan=%zu%s", is_shared ? group->rows : 1,
                     fails ? " class='fail'" : "");
            html_open(page, tag);
            add_figure(grid, *column, shown);
            html_close(page);
        }
    }
    html_close(page);
}

static void add_rows(const struct grid *grid)
{
    for (size_t first = 0; first < grid->rows.count;) {
        struct group group = group_from(grid, &grid->rows.items[first]);
        for (size_t i = 0; i < group.rows; i++)
            add_row(grid, &grid->rows.items[first + i], i ? NULL : &group);
        first += group.rows;
    }
}

/* What is known before any reading is printed, and the rest is left to write in. */
static void add_blank_row(const struct grid *grid, size_t index)
{
    struct html *page = grid->form->page;
    struct point point = {.channel = grid->channel,
                          .setpoint = grid->channel->setpoints.items[index]};
    struct judged_point judged =
        verification_judge_point(grid->form->verification->logbook, &point);
    html_open(page, "tr");
    FOR_EACH (column, &grid->part->columns) {
        for (size_t i = 0; i < (is_repeated(grid, *column) ? grid->repeats : 1); i++) {
            html_open(page, "td class='blank'");
            if (*column == COLUMN_NUMBER)
                html_text(page, "%zu", index + 1);
            else if (*column == COLUMN_SETPOINT || *column == COLUMN_LIMIT ||
                     *column == COLUMN_ALLOWED)
                add_figure(grid, *column, &judged);
            html_close(page);
        }
    }
    html_close(page);
}

void form_add_points(const struct form *form, const struct part *part)
{
    const struct measurand *channel = part->step->channel;
    struct grid grid = {
        .form = form, .part = part, .channel = channel, .repeats = channel->repeats};
    FOR_EACH (judged, &form->verification->points) {
        if (judged->point->channel != channel)
            continue;
        ARRAY_PUSH(&grid.rows, *judged);
        if (judged->summary.count > grid.repeats)
            grid.repeats = judged->summary.count;
    }
    if (grid.repeats > REPEATS_ACROSS)
        grid.repeats = REPEATS_ACROSS;
    html_open(form->page, "table class='points'");
    add_header(&grid);
    add_rows(&grid);
    for (size_t i = 0; !grid.rows.count && i < channel->setpoints.count; i++)
        add_blank_row(&grid, i);
    html_close(form->page);
    free(grid.rows.items);
}
