#include "metrology/sweep/interlab_score.h"

#include "base/stats.h"
#include "metrology/common/cells.h"
#include "metrology/procedure/uncertainty.h"
#include "model/limit.h"

enum { FEWEST_FOR_CONSENSUS = 3, DECIMALS = 6 };
enum { NAME, VALUE, UNCERTAINTY, REFERENCE, REFERENCE_UNCERTAINTY, SIGMA, FIELD_COUNT };

#define LABORATORY_NAMES "lab|laboratory|participant|name|лаборатория|участник"
#define VALUE_NAMES "value|r|result|x|значение|результат"

static const char UNCERTAINTY_NAMES[] =
    "uncertainty|u|expanded uncertainty|u95|u k=2|u exp|u rel|relative uncertainty|неопределённость|расширенная неопределённость|"
    "расш. неопределённость|относительная неопределённость|относительная расширенная неопределённость|u отн|扩展不确定度";

static const char *const FIELD_NAMES[FIELD_COUNT] = {
    [NAME] = LABORATORY_NAMES,
    [VALUE] = VALUE_NAMES,
    [UNCERTAINTY] = UNCERTAINTY_NAMES,
    [REFERENCE] = "reference|assigned|опорное значение",
    [REFERENCE_UNCERTAINTY] = "reference_uncertainty|u_ref|неопределённость опорного значения",
    [SIGMA] = "sigma|сигма",
};

static const char *const RATING_NAMES[] = {[RATING_NONE] = "",
                                           [RATING_SATISFACTORY] = N_("satisfactory"),
                                           [RATING_QUESTIONABLE] = N_("questionable"),
                                           [RATING_UNSATISFACTORY] = N_("unsatisfactory")};

/* For normal results: sigma over the median deviation, and the median's error over the mean's. */
static const double SIGMA_PER_MEDIAN_DEVIATION = 1.483, MEDIAN_INEFFICIENCY = 1.25;
static const double LARGEST_VALUE = 1e9;

const char *rating_label(enum score_rating rating)
{
    return rating == RATING_NONE ? "" : _(RATING_NAMES[rating]);
}

struct results_reader {
    struct table *table;
    struct laboratories *laboratories;
    int columns[FIELD_COUNT];
    bool *has_numbers;          /* by column */
    double common[FIELD_COUNT]; /* from REFERENCE on, the one value that a column holds */
};

static bool read_figures(struct results_reader *reader, double *figures, struct error *error)
{
    for (int field = VALUE; field < FIELD_COUNT; field++) {
        double *figure = &figures[field], *common = &reader->common[field];
        const char *heading = table_heading(reader->table, reader->columns[field]);
        if (!table_number(reader->table, reader->columns[field], figure, error))
            return false;
        if (fabs(*figure) > LARGEST_VALUE || (*figure < 0 && field != VALUE && field != REFERENCE))
            return TABLE_FAIL(reader->table, error, _("'%.60s' cannot be %g"), heading, *figure);
        if (field >= REFERENCE && fabs(*figure - *common) > 0)
            return TABLE_FAIL(reader->table, error,
                              _("'%.60s' differs from the rows above; score one point at a time"),
                              heading);
        *common = isnan(*figure) ? *common : *figure;
    }
    return true;
}

/* The sign in "U (P = 95 %)" belongs to the level of confidence. */
static bool is_in_percent(const struct table *table, int column)
{
    const char *heading = table_heading(table, column), *sign = strrchr(heading, '%');
    if (!sign)
        return table_unit(table, column) == UNIT_PERCENT;
    while (sign > heading && sign[-1] == ' ')
        sign--;
    return sign - heading < 2 || strncmp(sign - 2, "95", 2) != 0;
}

/* What a figure of this column is multiplied by, if it is about `value`. */
static double scale_of(const struct results_reader *reader, int field, double value)
{
    const struct table *table = reader->table;
    bool says_so = heading_has_word(table_heading(table, reader->columns[field]),
                                    "rel|relative|отн|относительная");
    if (!is_in_percent(table, reader->columns[field]))
        return says_so ? fabs(value) : 1;
    return says_so || !is_in_percent(table, reader->columns[VALUE]) ? fabs(value) / 100 : 1;
}

static bool read_row(void *context, struct error *error)
{
    struct results_reader *reader = context;
    struct laboratories *laboratories = reader->laboratories;
    const char *name = row_unguarded(table_text(reader->table, reader->columns[NAME]));
    double figures[FIELD_COUNT];
    if (!read_figures(reader, figures, error))
        return false;
    for (int column = 0; column < table_width(reader->table); column++) {
        double figure;
        reader->has_numbers[column] |= number_parse(table_text(reader->table, column), &figure);
    }
    if (!*name || isnan(figures[VALUE]))
        return TABLE_FAIL(reader->table, error, _("a row needs a laboratory and its value"));
    if (laboratories->count == SCORE_LABORATORY_LIMIT)
        return TABLE_FAIL(reader->table, error, _("more than %d laboratories"),
                          SCORE_LABORATORY_LIMIT);
    FOR_EACH (other, laboratories)
        if (text_equal(other->name, name))
            return TABLE_FAIL(reader->table, error,
                              _("'%.60s' is listed twice; score one point at a time"), name);
    ARRAY_PUSH(laboratories,
               (struct laboratory){.name = text_duplicate(name),
                                   .value = figures[VALUE],
                                   .uncertainty = figures[UNCERTAINTY] *
                                                  scale_of(reader, UNCERTAINTY, figures[VALUE])});
    return true;
}

static double known_or(double value, double otherwise)
{
    return isnan(value) ? otherwise : value;
}

static void note_columns(const struct results_reader *reader, struct buffer *notes)
{
    for (int column = 0; column < table_width(reader->table); column++) {
        int field = 0;
        while (field < FIELD_COUNT && reader->columns[field] != column)
            field++;
        const char *heading = table_heading(reader->table, column);
        if (field == FIELD_COUNT && reader->has_numbers[column])
            buffer_printf(notes, _("Column %d, '%.60s', has numbers but is not used.\n"),
                          column + 1, heading);
        else if (field >= UNCERTAINTY && field < FIELD_COUNT && field != REFERENCE &&
                 scale_of(reader, field, 0) == 0)
            buffer_printf(notes, _("Column %d, '%.60s', is taken as relative to the value.\n"),
                          column + 1, heading);
    }
}

static bool read_table(struct results_reader *reader, struct comparison *comparison,
                       const char *path, struct error *error)
{
    for (int i = 0; i < FIELD_COUNT; i++) {
        reader->common[i] = NAN;
        if (!(i <= VALUE ? table_require : table_choose)(reader->table, FIELD_NAMES[i],
                                                         &reader->columns[i], error))
            return false;
    }
    reader->has_numbers = memory_zeroed((size_t)table_width(reader->table), sizeof(bool));
    if (!read_rows(reader->table, path, read_row, reader, &comparison->notes, error))
        return false;
    note_columns(reader, &comparison->notes);
    return comparison->laboratories.count || FAIL(error, _("%s: there are no results in it"), path);
}

/* By the median, so that a laboratory far out does not widen the scale that it is judged on. */
static struct assigned find_consensus(const struct laboratories *laboratories)
{
    if (laboratories->count < FEWEST_FOR_CONSENSUS)
        return (struct assigned){NAN, NAN, NAN};
    AUTO_FREE struct doubles values = {0};
    FOR_EACH (laboratory, laboratories)
        ARRAY_PUSH(&values, laboratory->value);
    double median = stats_median(values.items, values.count);
    FOR_EACH (value, &values)
        *value = fabs(*value - median);
    double sigma = SIGMA_PER_MEDIAN_DEVIATION * stats_median(values.items, values.count);
    double standard = MEDIAN_INEFFICIENCY * sigma / sqrt((double)laboratories->count);
    return (struct assigned){median, COVERAGE_FACTOR * standard, sigma};
}

/* By ISO/IEC 17043, a z of just 2 is still satisfactory, and one of just 3 already is not. */
static enum score_rating rating_by_z(double deviation, const struct assigned *assigned)
{
    if (limit_holds(deviation, SCORE_Z_WARNING * assigned->sigma, assigned->value))
        return RATING_SATISFACTORY;
    bool reaches_action =
        limit_holds(SCORE_Z_ACTION * assigned->sigma, fabs(deviation), assigned->value);
    return reaches_action ? RATING_UNSATISFACTORY : RATING_QUESTIONABLE;
}

static void score(struct laboratory *laboratory, const struct assigned *assigned)
{
    double deviation = laboratory->value - assigned->value;
    double both = hypot(laboratory->uncertainty, assigned->uncertainty), sigma = assigned->sigma;
    laboratory->z = sigma > 0 ? deviation / sigma : NAN;
    laboratory->en = both > 0 ? deviation / both : NAN;
    if (sigma > 0)
        laboratory->z_rating = rating_by_z(deviation, assigned);
    if (both > 0)
        laboratory->en_rating = limit_holds(deviation, SCORE_EN_LIMIT * both, assigned->value)
                                    ? RATING_SATISFACTORY
                                    : RATING_UNSATISFACTORY;
}

/* Each figure comes from the options, or else the table, or else the consensus. */
static void assign(struct comparison *comparison, const struct results_reader *reader)
{
    struct assigned *held = &comparison->assigned,
                    consensus = find_consensus(&comparison->laboratories);
    const double *common = reader->common;
    held->value = known_or(held->value, common[REFERENCE]);
    comparison->value_by_consensus = isnan(held->value);
    held->value = known_or(held->value, consensus.value);
    held->sigma = known_or(held->sigma, common[SIGMA] * scale_of(reader, SIGMA, held->value));
    comparison->sigma_by_consensus = isnan(held->sigma);
    held->sigma = known_or(held->sigma, consensus.sigma);
    held->uncertainty =
        known_or(held->uncertainty, common[REFERENCE_UNCERTAINTY] *
                                        scale_of(reader, REFERENCE_UNCERTAINTY, held->value));
    held->uncertainty =
        known_or(held->uncertainty, comparison->value_by_consensus ? consensus.uncertainty : 0);
}

bool comparison_load(struct comparison *comparison, const char *path, struct assigned assigned,
                     struct error *error)
{
    *comparison = (struct comparison){.assigned = assigned};
    struct results_reader reader = {.table =
                                        table_open(path, LABORATORY_NAMES "|" VALUE_NAMES, error),
                                    .laboratories = &comparison->laboratories};
    bool read = reader.table && read_table(&reader, comparison, path, error);
    if (read)
        assign(comparison, &reader);
    table_close(reader.table);
    free(reader.has_numbers);
    const struct assigned *held = &comparison->assigned;
    if (!read)
        return false;
    if (isnan(held->value))
        return FAIL(error, _("%s: a consensus needs %d laboratories or more; give --reference"),
                    path, FEWEST_FOR_CONSENSUS);
    FOR_EACH (laboratory, &comparison->laboratories)
        score(laboratory, held);
    return true;
}

void comparison_free(struct comparison *comparison)
{
    FOR_EACH (laboratory, &comparison->laboratories)
        free(laboratory->name);
    free(comparison->laboratories.items);
    buffer_free(&comparison->notes);
}

void comparison_add_rows(const struct comparison *comparison, struct rows *rows)
{
    row_heading(rows, "lab,value,uncertainty,deviation,z,z_verdict,en,en_verdict");
    FOR_EACH (laboratory, &comparison->laboratories) {
        row_text(rows, laboratory->name);
        row_number(rows, laboratory->value, DECIMALS);
        row_number(rows, laboratory->uncertainty, DECIMALS);
        row_number(rows, laboratory->value - comparison->assigned.value, DECIMALS);
        row_fixed(rows, laboratory->z, 3);
        row_text(rows, RATING_NAMES[laboratory->z_rating]);
        row_fixed(rows, laboratory->en, 3);
        row_text(rows, RATING_NAMES[laboratory->en_rating]);
        row_end(rows);
    }
}

void comparison_describe(const struct comparison *comparison, struct buffer *text)
{
    const struct assigned *assigned = &comparison->assigned;
    buffer_printf(text,
                  comparison->value_by_consensus
                      ? _("The reference value is the median of the results, %s, with U = %s.\n")
                      : _("The reference value is %s, with U = %s.\n"),
                  number_short(assigned->value, DECIMALS).text,
                  number_short(assigned->uncertainty, DECIMALS).text);
    if (!(assigned->sigma > 0))
        buffer_printf(text, "%s\n",
                      _("The results are too few or too alike to give a sigma, so there is no z; "
                        "give --sigma."));
    else
        buffer_printf(text,
                      comparison->sigma_by_consensus
                          ? _("Sigma is %s, from the scatter of the results.\n")
                          : _("Sigma is %s.\n"),
                      number_short(assigned->sigma, DECIMALS).text);
}
