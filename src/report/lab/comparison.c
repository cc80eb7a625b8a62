/* A class side by side: for each test an overlay and a table, and the recordings as a whole. */
#include "base/stats.h"
#include "report/common/describe.h"
#include "report/lab/cohort.h"

enum { MOST_COLUMNS = 7 }; /* that fit across a page; more continue in another table */

struct class_entry {
    struct description name;
    const struct results *results;
    bool counts; /* towards the means */
};

struct class_entries ARRAY_OF(struct class_entry);
struct result_columns ARRAY_OF(const struct result *);

static void add_column(struct result_columns *columns, const struct result *result)
{
    FOR_EACH (column, columns) {
        if (text_equal((*column)->quantity, result->quantity)) {
            *column = *(*column)->unit ? *column : result; /* a word in its place has no unit */
            return;
        }
    }
    ARRAY_PUSH(columns, result);
}

static void add_heading(struct block *table, const struct result *const *columns, size_t count)
{
    struct block *row =
        doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("Subject"), NULL);
    for (size_t i = 0; i < count; i++) {
        const char *unit = columns[i]->shown_unit;
        struct block *cell =
            doc_cell(row, DOC_HEADER, "%s%s", columns[i]->label, *unit ? ", " : "");
        doc_run(cell, DOC_NO_WRAP, "%s", unit);
    }
}

static void add_entry(struct block *table, const struct class_entry *entry,
                      const struct result *const *columns, size_t count)
{
    struct block *row = doc_block(table, BLOCK_ROW, 0);
    doc_cell(row, 0, "%s%s", entry->name.text, entry->counts ? "" : " *");
    for (size_t i = 0; i < count; i++) {
        const struct result *result = results_find(entry->results, columns[i]->quantity);
        if (result && !isnan(result->value))
            doc_cell(
                row, 0, "%s",
                describe_figure("%s%s", result_sign(result), number_short(result->value, 2).text)
                    .text);
        else
            doc_cell(row, 0, "%s", result ? result->shown : "–");
    }
}

static struct summary summarize(const struct class_entries *entries, const char *quantity)
{
    AUTO_FREE struct doubles values = {0};
    FOR_EACH (entry, entries) {
        const struct result *result = results_find(entry->results, quantity);
        if (result && entry->counts && result->bound == BOUND_NONE)
            ARRAY_PUSH(&values, result->value);
    }
    return stats_summary(values.items, values.count);
}

static void add_summaries(struct block *table, const struct class_entries *entries,
                          const struct result *const *columns, size_t count)
{
    enum { MEAN, SD, COUNTED, ROWS };
    static const char *const LABELS[ROWS] = {N_("Mean"), N_("SD"), N_("Counted")};
    for (int which = MEAN; which < ROWS; which++) {
        struct block *row = doc_block(table, BLOCK_ROW, DOC_BOLD);
        doc_cell(row, 0, "%s", _(LABELS[which]));
        for (size_t i = 0; i < count; i++) {
            struct summary summary = summarize(entries, columns[i]->quantity);
            double figures[ROWS] = {summary.mean, summary.sd, (double)summary.count};
            doc_number_cell(row, figures[which], which == COUNTED ? 0 : 1);
        }
    }
}

static void add_tables(struct block *page, const struct class_entries *entries, const char *caption)
{
    AUTO_FREE struct result_columns columns = {0};
    FOR_EACH (entry, entries)
        FOR_EACH (result, entry->results)
            if (result->headline && !text_equal(result->quantity, "status"))
                add_column(&columns, result);
    for (size_t first = 0, count; first < columns.count; first += count) {
        size_t left = columns.count - first, tables = (left + MOST_COLUMNS - 1) / MOST_COLUMNS;
        count = (left + tables - 1) / tables;
        struct block *table =
            doc_table(page, REPORT_TABLE, first ? _("The same, continued") : caption);
        doc_mention(page, first ? _("Table %d gives further figures.")
                                : _("Table %d gives the figures of each subject."));
        add_heading(table, &columns.items[first], count);
        FOR_EACH (entry, entries)
            add_entry(table, entry, &columns.items[first], count);
        add_summaries(table, entries, &columns.items[first], count);
    }
}

static void add_cohort(struct block *page, const struct cohort *cohort, size_t class_size)
{
    AUTO_FREE struct class_entries entries = {0};
    bool all_count = true;
    FOR_EACH (member, &cohort->members) {
        ARRAY_PUSH(&entries,
                   (struct class_entry){describe_member(member->session->recording, member->index),
                                        &member->test->results, member->test->complete});
        all_count &= member->test->complete;
    }
    doc_paragraph(page, 0, "%s", cohort->first->method);
    if (entries.count < class_size)
        doc_paragraph(page, 0, _("This test is in %zu of the %zu recordings."), entries.count,
                      class_size);
    struct chart *overlay = overlay_of_cohort(cohort);
    if (overlay) {
        doc_figure(page, (struct figure){.chart = overlay},
                   _("Changes from each subject's own rest, without poor stretches; time counts "
                     "from the end of the effort, or without one from the start"));
        doc_mention(page, _("Figure %d shows all the subjects together."));
    }
    add_tables(page, &entries, _("Results of the test"));
    doc_paragraph(
        page, DOC_NOTE, "%s %s",
        _("A word in place of a number, such as \"no drop\", and a bound, marked ≥ or ≤, do "
          "not enter the mean. Of a repeated test, the last finished attempt is taken."),
        all_count ? "" : _("* Not finished: left out of the chart and the means."));
    if (*cohort->first->scale)
        doc_paragraph(page, DOC_NOTE, _("Scale: %s"), cohort->first->scale);
}

static void add_members(struct block *page, const struct excerpts *sessions)
{
    struct block *table = doc_table(page, REPORT_TABLE, _("The recordings"));
    doc_mention(page, _("Table %d lists the recordings."));
    doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("Subject"), _("Recorded"),
            _("Length of the recording"), _("Device"), _("Data"), NULL);
    FOR_EACH (session, sessions) {
        const struct recording *recording = session->recording;
        doc_row(table, 0, describe_member(recording, (size_t)(session - sessions->items)).text,
                describe_start(recording).text,
                number_clock(recording->to_s - recording->from_s).text, recording->info.device,
                recording->info.simulated ? _("from the simulator") : _("as recorded"), NULL);
    }
}

static void add_recordings(struct block *page, const struct excerpts *sessions, bool has_tests)
{
    AUTO_FREE struct class_entries entries = {0};
    FOR_EACH (session, sessions)
        ARRAY_PUSH(&entries,
                   (struct class_entry){
                       describe_member(session->recording, (size_t)(session - sessions->items)),
                       &session->statistics, true});
    doc_heading(page, 2, DOC_NUMBERED, _("The recordings as a whole"));
    add_members(page, sessions);
    if (!has_tests) {
        doc_figure(page, (struct figure){.chart = overlay_of_sessions(sessions)},
                   _("The readings, without poor stretches; time counts from the start of each "
                     "recording"));
        doc_mention(page, _("Figure %d shows all the subjects together."));
    }
    add_tables(page, &entries, _("Signal quality and readings, without poor stretches"));
}

void section_class_responses(struct block *page, const struct excerpts *sessions)
{
    struct cohorts cohorts = cohorts_of(sessions);
    add_recordings(page, sessions, cohorts.count > 0);
    if (cohorts.count)
        doc_heading(page, 2, DOC_NUMBERED, _("Responses to the functional tests"));
    FOR_EACH (cohort, &cohorts) {
        doc_heading(page, 3, DOC_NUMBERED, cohort->first->title);
        add_cohort(page, cohort, sessions->count);
    }
    cohorts_free(&cohorts);
}
