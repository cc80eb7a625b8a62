/* The observed figures beside what theory predicts, and room for the student to explain them. */
#include "base/stats.h"
#include "report/common/describe.h"
#include "report/lab/cohort.h"

enum { LINES_FOR_A_TEST = 4, LINES_FOR_ALL = 6, THEORY_WIDTH_MM = 70 };

struct result_sets ARRAY_OF(const struct results *);

static bool is_observation(const struct result *result)
{
    /* The drop's own row says that there was none. */
    if (text_equal(result->word, WORD_NO_DROP))
        return text_equal(result->quantity, "spo2_drop");
    return result->headline && !text_equal(result->quantity, "status") &&
           !text_ends_with(result->quantity, "_hidden");
}

/* For a class, the mean of those that have a number, and not just a bound. */
static struct description observed(const struct result_sets *sets, const struct result *first)
{
    if (sets->count == 1)
        return describe_figure("%s", first->shown);
    AUTO_FREE struct doubles values = {0};
    const char *unit = "";
    FOR_EACH (results, sets) {
        const struct result *result = results_find(*results, first->quantity);
        if (result && !isnan(result->value) && result->bound == BOUND_NONE) {
            ARRAY_PUSH(&values, result->value);
            unit = *result->unit ? _(result->unit) : "";
        }
    }
    struct summary all = stats_summary(values.items, values.count);
    if (!all.count)
        return describe("–");
    return describe_figure("%s%s%s\u00a0%s (n\u00a0=\u00a0%zu)", number_fixed(all.mean, 1).text,
                           all.count > 1 ? "\u00a0±\u00a0" : "", number_fixed(all.sd, 1).text, unit,
                           all.count);
}

static void add_observations(struct block *table, const struct result_sets *sets)
{
    AUTO_FREE struct results listed = {0};
    FOR_EACH (results, sets) {
        FOR_EACH (result, *results) {
            if (!is_observation(result) || results_find(&listed, result->quantity))
                continue;
            ARRAY_PUSH(&listed, *result);
            doc_row(table, 0, result->label, observed(sets, result).text, NULL);
        }
    }
}

static void add_conclusion(struct block *page, const char *title, const char *theory,
                           const struct result_sets *sets)
{
    doc_heading(page, 3, DOC_NUMBERED, title);
    struct block *table = doc_table(page, REPORT_TABLE,
                                    describe(_("%s: the observations and the theory"), title).text);
    doc_mention(page, _("Table %d puts the observed figures beside what theory predicts."));
    doc_row(table, DOC_HEADER, _("Quantity"),
            sets->count > 1 ? _("Observed, mean ± SD") : _("Observed"), _("What theory predicts"),
            NULL);
    add_observations(table, sets);
    if (table->children.count == 1)
        doc_row(table, 0, _("No test was finished"), "–", NULL);
    struct block *cell = doc_cell(table->children.items[1], DOC_LEFT, "%s", *theory ? theory : "–");
    cell->rows = (int)table->children.count - 1;
    cell->width_mm = THEORY_WIDTH_MM;
    doc_paragraph(page, DOC_WITH_NEXT, "%s", _("Do they agree with the theory, and why?"));
    doc_writing_room(page, LINES_FOR_A_TEST);
}

static void add_rest(struct block *page, const struct excerpts *sessions)
{
    AUTO_FREE struct result_sets sets = {0};
    FOR_EACH (session, sessions)
        ARRAY_PUSH(&sets, &session->statistics);
    add_conclusion(page, _("At rest"),
                   /* xgettext:no-c-format */
                   _("A healthy adult at rest has an SpO2 of about 95 to 99 % and a pulse of about "
                     "60 to 90 a minute. The pulse and its wave sway a little with breathing."),
                   &sets);
}

void section_conclusions(struct block *page, const struct excerpts *sessions)
{
    struct cohorts cohorts = cohorts_of(sessions);
    doc_heading(page, 2, DOC_NUMBERED, _("Conclusions"));
    FOR_EACH (cohort, &cohorts) {
        AUTO_FREE struct result_sets sets = {0};
        FOR_EACH (member, &cohort->members)
            if (member->test->complete)
                ARRAY_PUSH(&sets, &member->test->results);
        add_conclusion(page, cohort->first->title, cohort->first->theory, &sets);
    }
    if (!cohorts.count)
        add_rest(page, sessions);
    doc_heading(page, 3, DOC_NUMBERED, _("General conclusions"));
    doc_writing_room(page, LINES_FOR_ALL);
    cohorts_free(&cohorts);
}
