#include "report/forms/form_table.h"

enum { REPEATS_ACROSS = 10, MERGED_ROW_LIMIT = 20 };

static const struct form_word *const HEADINGS[FORM_COLUMN_COUNT] = {
    [COLUMN_NUMBER] = &WORD_NUMBER,
    [COLUMN_SETPOINT] = &WORD_SETPOINT,
    [COLUMN_RATIO] = &WORD_RATIO,
    [COLUMN_READINGS] = &WORD_READINGS,
    [COLUMN_DEVIATIONS] = &WORD_DEVIATIONS,
    [COLUMN_MEAN] = &WORD_MEAN,
    [COLUMN_ERROR] = &WORD_ERROR,
    [COLUMN_RELATIVE] = &WORD_RELATIVE,
    [COLUMN_LARGEST] = &WORD_LARGEST,
    [COLUMN_SPREAD] = &WORD_SPREAD,
    [COLUMN_SD] = &WORD_SD,
    [COLUMN_UNCERTAINTY] = &WORD_EXPANDED,
    [COLUMN_LIMIT] = &WORD_LIMIT,
    [COLUMN_ALLOWED] = &WORD_ALLOWED,
    [COLUMN_VERDICT] = &WORD_VERDICT,
};

struct point_grid {
    const struct form *form;
    struct form_columns columns;
    const struct measurand *channel;
    struct judged_points rows;
    struct block *table;
    size_t repeats; /* the columns of readings */
};

static bool is_repeated(const struct point_grid *grid, enum form_column column)
{
    return (column == COLUMN_READINGS || column == COLUMN_DEVIATIONS) && grid->repeats > 1;
}

static void add_column_heading(const struct point_grid *grid, struct block *row,
                               enum form_column column)
{
    const struct form *form = grid->form;
    bool for_reference = !form->verification->readings->procedure->gives_verdict;
    bool is_bare = column == COLUMN_NUMBER || column == COLUMN_RATIO || column == COLUMN_LIMIT ||
                   column == COLUMN_VERDICT;
    const char *unit = column == COLUMN_RELATIVE ? "%" : form_phrase(form, grid->channel->unit);
    const struct form_word *word =
        column == COLUMN_LIMIT && for_reference ? &WORD_REFERENCE_LIMIT : HEADINGS[column];
    struct block *cell = form_add_heading(form, row, word, is_bare ? "" : unit);
    if (is_repeated(grid, column))
        cell->columns = (int)grid->repeats;
    else
        cell->rows = 2;
}

static void add_header(const struct point_grid *grid)
{
    struct block *head = doc_block(grid->table, BLOCK_TABLE_HEAD, 0);
    struct block *names = doc_block(head, BLOCK_ROW, 0), *numbers = doc_block(head, BLOCK_ROW, 0);
    FOR_EACH (column, &grid->columns) {
        add_column_heading(grid, names, *column);
        for (size_t i = 0; is_repeated(grid, *column) && i < grid->repeats; i++)
            doc_cell(numbers, DOC_HEADER, "%zu", i + 1);
    }
}

static struct number_text with_sign(const struct form *form, double value, int decimals)
{
    struct number_text number;
    snprintf(number.text, sizeof number.text, "%s%.30s",
             number_round(value, decimals) > 0 ? "+" : "", form_number(form, value, decimals).text);
    return number;
}

/* Readings past the last column go on further lines of the same cells. */
static void add_repeats(const struct point_grid *grid, struct block *row, const struct point *point,
                        bool as_deviations)
{
    for (size_t column = 0; column < grid->repeats; column++) {
        struct block *cell = doc_block(row, BLOCK_CELL, DOC_LINES);
        for (size_t i = column; i < point->values.count; i += grid->repeats) {
            double value = point->values.items[i];
            doc_run(cell, 0, "%s%s", i == column ? "" : "\n",
                    as_deviations ? with_sign(grid->form, value - point->setpoint, FORM_EXACT).text
                                  : form_number(grid->form, value, FORM_EXACT).text);
            if (!as_deviations && point->provenances.items[i].is_flagged)
                doc_run(cell, DOC_FAILED, "!");
        }
    }
}

static void add_limit(const struct point_grid *grid, struct block *cell,
                      const struct judged_point *judged)
{
    const struct form *form = grid->form;
    bool is_relative = isnan(judged->range->absolute);
    doc_run(
        cell, 0, "%s%s\u00a0%s", grid->channel->statistic == STATISTIC_SPREAD ? "≤\u00a0" : "±",
        form_number(form, is_relative ? judged->range->percent : judged->limit, FORM_EXACT).text,
        is_relative ? "%" : form_phrase(form, grid->channel->unit));
}

/* Empty for a column that holds no single figure. */
static struct number_text figure_in(const struct form *form, enum form_column column,
                                    const struct judged_point *judged)
{
    double setpoint = judged->point->setpoint;
    int decimals = fabs(setpoint) < 10 ? 4 : 2;
    switch (column) {
    case COLUMN_SETPOINT:
        return form_number(form, setpoint, FORM_EXACT);
    case COLUMN_RATIO:
        return form_number(form, judged->point->ratio, FORM_EXACT);
    case COLUMN_MEAN:
        return form_number(form, judged->summary.mean, decimals);
    case COLUMN_ERROR:
        return with_sign(form, judged->error, decimals);
    case COLUMN_RELATIVE:
        return with_sign(form, 100 * judged->judged / setpoint, 2);
    case COLUMN_LARGEST:
        return with_sign(form, judged->largest, FORM_EXACT);
    case COLUMN_SPREAD:
        return form_number(form, judged->summary.max - judged->summary.min, FORM_EXACT);
    case COLUMN_SD:
        return form_number(form, judged->summary.sd, decimals);
    case COLUMN_UNCERTAINTY:
        return form_uncertainty(form, judged->budget.expanded);
    default:
        return (struct number_text){""};
    }
}

static bool was_retaken(const struct point_grid *grid, const struct point *point)
{
    FOR_EACH (old, &grid->form->verification->readings->superseded)
        if (old->channel == point->channel && old->setpoint == point->setpoint)
            return true;
    return false;
}

/* A calibration has no verdict to show it. */
static bool is_beyond_reference(const struct point_grid *grid, enum form_column column,
                                const struct judged_point *judged)
{
    if (grid->form->verification->readings->procedure->gives_verdict || !judged->is_beyond)
        return false;
    if (column == COLUMN_SD)
        return judged->summary.sd > grid->channel->sd_limit;
    return (column == COLUMN_ERROR || column == COLUMN_LARGEST || column == COLUMN_SPREAD) &&
           judged->range && !limit_holds(judged->judged, judged->limit, judged->point->setpoint);
}

static void fill_cell(const struct point_grid *grid, struct block *cell, enum form_column column,
                      const struct judged_point *judged)
{
    static const struct form_word *const VERDICTS[] = {[VERDICT_PASS] = &WORD_MET,
                                                       [VERDICT_INCOMPLETE] = &WORD_INCOMPLETE,
                                                       [VERDICT_FAIL] = &WORD_NOT_MET};
    const struct form *form = grid->form;
    double setpoint = judged->point->setpoint;
    if (column == COLUMN_NUMBER)
        doc_run(cell, 0, "%zu", grid->table->children.count - 1); /* the head does not count */
    else if (column == COLUMN_LIMIT && judged->range)
        add_limit(grid, cell, judged);
    else if (column == COLUMN_LIMIT)
        doc_run(cell, 0, "–");
    else if (column == COLUMN_ALLOWED)
        doc_run(cell, 0, "%s…%s", form_number(form, setpoint - judged->limit, FORM_EXACT).text,
                form_number(form, setpoint + judged->limit, FORM_EXACT).text);
    else if (column == COLUMN_VERDICT && judged->verdict != VERDICT_NONE)
        doc_run(cell, 0, "%s", form_says(form, VERDICTS[judged->verdict]));
    else
        doc_run(cell, 0, "%s", figure_in(form, column, judged).text);
    if (column == COLUMN_SETPOINT && was_retaken(grid, judged->point))
        doc_run(cell, 0, "†");
    if (is_beyond_reference(grid, column, judged))
        doc_run(cell, DOC_FAILED, "*");
}

/* Neighbouring points under one absolute limit share their largest deviation and its verdict. */
struct row_group {
    size_t rows;
    struct judged_point worst;
};

static struct row_group group_from(const struct point_grid *grid, const struct judged_point *first)
{
    bool merges = false;
    FOR_EACH (column, &grid->columns)
        merges =
            merges || (*column == COLUMN_LARGEST && first->range && isnan(first->range->percent));
    struct row_group group = {1, *first};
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
static void add_row(const struct point_grid *grid, const struct judged_point *judged,
                    const struct row_group *group)
{
    struct block *row = doc_block(grid->table, BLOCK_ROW, 0);
    FOR_EACH (column, &grid->columns) {
        bool is_shared =
            *column == COLUMN_LARGEST || *column == COLUMN_LIMIT || *column == COLUMN_VERDICT;
        if (*column == COLUMN_READINGS || *column == COLUMN_DEVIATIONS) {
            add_repeats(grid, row, judged->point, *column == COLUMN_DEVIATIONS);
        } else if (group || !is_shared) {
            const struct judged_point *shown = is_shared ? &group->worst : judged;
            bool fails = *column == COLUMN_VERDICT && shown->verdict >= VERDICT_INCOMPLETE;
            struct block *cell = doc_block(row, BLOCK_CELL, fails ? DOC_FAILED : 0);
            cell->rows = is_shared ? (int)group->rows : 1;
            fill_cell(grid, cell, *column, shown);
        }
    }
}

static void add_rows(const struct point_grid *grid)
{
    for (size_t first = 0; first < grid->rows.count;) {
        struct row_group group = group_from(grid, &grid->rows.items[first]);
        for (size_t i = 0; i < group.rows; i++)
            add_row(grid, &grid->rows.items[first + i], i ? NULL : &group);
        first += group.rows;
    }
}

/* What is known before any reading is printed, and the rest is left to write in. */
static void add_blank_row(const struct point_grid *grid, double setpoint)
{
    struct point point = {.channel = grid->channel, .setpoint = setpoint, .ratio = NAN};
    struct judged_point judged =
        verification_judge_point(grid->form->verification->readings, &point);
    struct block *row = doc_block(grid->table, BLOCK_ROW, 0);
    FOR_EACH (column, &grid->columns) {
        bool is_known = *column == COLUMN_NUMBER || *column == COLUMN_SETPOINT ||
                        *column == COLUMN_LIMIT || *column == COLUMN_ALLOWED;
        for (size_t i = 0; i < (is_repeated(grid, *column) ? grid->repeats : 1); i++) {
            struct block *cell = doc_block(row, BLOCK_CELL, DOC_BLANK);
            if (is_known)
                fill_cell(grid, cell, *column, &judged);
        }
    }
}

static void add_footnotes(const struct point_grid *grid, struct block *page)
{
    bool is_flagged = false, is_retaken = false, is_beyond = false;
    FOR_EACH (judged, &grid->rows) {
        is_retaken |= was_retaken(grid, judged->point);
        FOR_EACH (column, &grid->columns)
            is_beyond |= is_beyond_reference(grid, *column, judged);
        FOR_EACH (taken, &judged->point->provenances)
            is_flagged |= taken->is_flagged && grid->form->is_record;
    }
    if (is_beyond)
        doc_paragraph(page, DOC_NOTE, "%s", form_says(grid->form, &WORD_BEYOND_REFERENCE));
    if (is_flagged)
        doc_paragraph(page, DOC_NOTE, "%s", form_says(grid->form, &WORD_FLAGGED));
    if (is_retaken)
        doc_paragraph(page, DOC_NOTE, "%s", form_says(grid->form, &WORD_POINT_RETAKEN));
}

void form_add_points(const struct form *form, struct block *page, const struct part *part)
{
    const struct measurand *channel = part->step->channel;
    struct point_grid grid = {.form = form, .channel = channel, .repeats = channel->repeats};
    bool has_ratios = false;
    FOR_EACH (judged, &form->verification->points) {
        if (judged->point->channel != channel)
            continue;
        ARRAY_PUSH(&grid.rows, *judged);
        has_ratios |= !isnan(judged->point->ratio);
        if (judged->summary.count > grid.repeats)
            grid.repeats = judged->summary.count;
    }
    if (grid.repeats > REPEATS_ACROSS)
        grid.repeats = REPEATS_ACROSS;
    FOR_EACH (column, &part->columns) {
        ARRAY_PUSH(&grid.columns, *column);
        if (*column == COLUMN_SETPOINT && has_ratios)
            ARRAY_PUSH(&grid.columns, COLUMN_RATIO);
    }
    grid.table = doc_table(page, DOC_CENTRED, NULL);
    add_header(&grid);
    add_rows(&grid);
    for (size_t i = 0; !grid.rows.count && i < channel->setpoints.count; i++)
        add_blank_row(&grid, channel->setpoints.items[i]);
    add_footnotes(&grid, page);
    free(grid.rows.items);
    free(grid.columns.items);
}
