/* The observed figures beside what theory predicts, and room for the student to explain them. */
#include "base/stats.h"
#include "report/common/describe.h"
#include "report/lab/cohort.h"

enum { LINES_FOR_A_TEST = 4, LINES_FOR_ALL = 6, THEORY_WIDTH_MM = 70 };

#define COUNTED " (n\u00a0=\u00a0%zu)"

struct result_sets ARRAY_OF(const struct results *);

static bool is_observation(const struct result *result)
{
    /* The drop's own row says that there was none. */
    if (text_equal(result->word, WORD_NO_DROP))
        return text_equal(result->quantity, "spo2_drop");
    return result->headline && !text_equal(result->quantity, "status") &&
           !text_ends_with(result->quantity, "_hidden");
}

/* A bound is not a value, and does not enter the mean. */
static void add_mean(struct buffer *text, const struct results *found)
{
    AUTO_FREE struct doubles values = {0};
    const char *unit = "";
    FOR_EACH (result, found) {
        ARRAY_PUSH(&values, result->bound == BOUND_NONE ? result->value : NAN);
        unit = *result->unit ? result->shown_unit : unit;
    }
    struct summary all = stats_summary(values.items, values.count);
    if (all.count)
        buffer_add_text(text, describe_figure("%s%s%s %s" COUNTED, number_fixed(all.mean, 1).text,
                                              all.count > 1 ? " ± " : "",
                                              number_fixed(all.sd, 1).text, unit, all.count)
                                  .text);
}

/* Each word once, with how many had it. */
static void add_words(struct buffer *text, const struct results *found)
{
    FOR_EACH (result, found) {
        size_t count = 0;
        bool is_first = isnan(result->value);
        FOR_EACH (other, found) {
            count += text_equal(other->shown, result->shown);
            is_first &= other >= result || !text_equal(other->shown, result->shown);
        }
        if (is_first)
            buffer_add_item(text, "; ", describe("%s" COUNTED, result->shown, count).text);
    }
}

static void add_observation(struct block *table, const struct result_sets *sets,
                            const struct result *first)
{
    AUTO_FREE struct results found = {0};
    FOR_EACH (results, sets)
        if (results_find(*results, first->quantity))
            ARRAY_PUSH(&found, *results_find(*results, first->quantity));
    AUTO_FREE struct buffer text = {0};
    if (sets->count == 1) {
        buffer_add_text(&text, first->shown);
    } else {
        add_mean(&text, &found);
        add_words(&text, &found);
    }
    doc_row(table, 0, first->label, text.size ? text.data : "–", NULL);
}

static void add_observations(struct block *table, const struct result_sets *sets)
{
    AUTO_FREE struct results listed = {0};
    FOR_EACH (results, sets) {
        FOR_EACH (result, *results) {
            if (!is_observation(result) || results_find(&listed, result->quantity))
                continue;
            ARRAY_PUSH(&listed, *result);
            add_observation(table, sets, result);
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
