/* A class side by side: for each test an overlay and a table, and the recordings as a whole. */
#include "base/core/language.h"
#include "base/core/text.h"
#include "base/stats.h"
#include "report/common/describe.h"
#include "report/lab/overlay.h"

enum { MOST_COLUMNS = 7 }; /* that fit across a page; more continue in another table */

struct entry {
    struct description name;
    const struct results *results;
    bool counts; /* towards the means */
};

struct entries ARRAY_OF(struct entry);
struct columns ARRAY_OF(const struct result *);

static void add_column(struct columns *columns, const struct result *result)
{
    FOR_EACH (column, columns) {
        if (text_equal((*column)->quantity, result->quantity)) {
            *column = *(*column)->unit ? *column : result; /* a word in its place has no unit */
            return;
        }
    }
    ARRAY_PUSH(columns, result);
}

static void add_heading(struct html *page, const struct result *const *columns, size_t count)
{
    html_open(page, "thead"); /* repeats on every page of a large class */
    html_open(page, "tr");
    html_element(page, "th", "%s", _("Subject"));
    for (size_t i = 0; i < count; i++) {
        const char *unit = columns[i]->unit;
        html_open(page, "th");
        html_text(page, "%s%s", columns[i]->label, *unit ? ", " : "");
        html_element(page, "span class='unbroken'", "%s", *unit ? _(unit) : "");
        html_close(page);
    }
    html_close(page);
    html_close(page);
}

static void add_entry(struct html *page, const struct entry *entry,
                      const struct result *const *columns, size_t count)
{
    html_open(page, "tr");
    html_element(page, "td", "%s%s", entry->name.text, entry->counts ? "" : " *");
    for (size_t i = 0; i < count; i++) {
        const struct result *result = results_find(entry->results, columns[i]->quantity);
        if (result && !isnan(result->value))
            html_element(page, "td", "%s",
                         describe_figure("%s", number_short(result->value, 2).text).text);
        else
            html_element(page, "td", "%s", result ? result->shown : "–");
    }
    html_close(page);
}

static struct summary summarize(const struct entries *entries, const char *quantity)
{
    struct doubles values = {0};
    FOR_EACH (entry, entries) {
        const struct result *result = results_find(entry->results, quantity);
        if (result && entry->counts)
            ARRAY_PUSH(&values, result->value);
    }
    struct summary summary = stats_summary(values.items, values.count);
    free(values.items);
    return summary;
}

static void add_summaries(struct paper *paper, const struct entries *entries,
                          const struct result *const *columns, size_t count)
{
    enum { MEAN, SD, COUNTED, ROWS };
    static const char *const LABELS[ROWS] = {N_("Mean"), N_("SD"), N_("Counted")};
    for (int row = MEAN; row < ROWS; row++) {
        html_open(paper->page, "tr class='total'");
        html_element(paper->page, "td", "%s", _(LABELS[row]));
        for (size_t i = 0; i < count; i++) {
            struct summary summary = summarize(entries, columns[i]->quantity);
            double figures[ROWS] = {summary.mean, summary.sd, (double)summary.count};
            paper_number(paper, figures[row], row == COUNTED ? 0 : 1);
        }
        html_close(paper->page);
    }
}

static void add_tables(struct paper *paper, const struct entries *entries, const char *caption)
{
    struct columns columns = {0};
    FOR_EACH (entry, entries)
        FOR_EACH (result, entry->results)
            if (result->headline && !text_equal(result->quantity, "status"))
                add_column(&columns, result);
    for (size_t first = 0, count; first < columns.count; first += count) {
        size_t left = columns.count - first, tables = (left + MOST_COLUMNS - 1) / MOST_COLUMNS;
        count = (left + tables - 1) / tables;
        paper_begin_table(paper, first ? _("The same, continued") : caption);
        add_heading(paper->page, &columns.items[first], count);
        FOR_EACH (entry, entries)
            add_entry(paper->page, entry, &columns.items[first], count);
        add_summaries(paper, entries, &columns.items[first], count);
        html_close(paper->page);
    }
    free(columns.items);
}

static void add_cohort(struct paper *paper, const struct cohort *cohort, size_t class_size)
{
    struct html *page = paper->page;
    struct entries entries = {0};
    bool all_count = true;
    FOR_EACH (member, &cohort->members) {
        ARRAY_PUSH(&entries,
                   (struct entry){describe_member(member->session->recording, member->index),
                                  &member->test->results, member->test->complete});
        all_count &= member->test->complete;
    }
    html_element(page, "p class='lead'", "%s", cohort->first->method);
    if (entries.count < class_size)
        html_element(page, "p class='lead'", _("This test is in %zu of the %zu recordings."),
                     entries.count, class_size);
    struct chart *overlay = overlay_of_cohort(cohort);
    if (overlay)
        paper_chart(paper, overlay,
                    _("Changes from each subject's own rest, without poor stretches; time counts "
                      "from the end of the effort"));
    add_tables(paper, &entries, _("Results of the test"));
    html_element(page, "p class='note'", "%s %s",
                 _("A word in place of a number, such as \"no drop\", does not enter the mean. Of "
                   "a repeated test, the last finished attempt is taken."),
                 all_count ? "" : _("* Not finished: left out of the chart and the means."));
    if (*cohort->first->scale)
        html_element(page, "p class='note'", _("Scale: %s"), cohort->first->scale);
    free(entries.items);
}

void section_class_responses(struct paper *paper, const struct sessions *sessions)
{
    struct cohorts cohorts = cohorts_of(sessions);
    if (cohorts.count)
        paper_section(paper, _("Responses to the functional tests"));
    FOR_EACH (cohort, &cohorts) {
        html_element(paper->page, "h3", "%d.%td. %s", paper->sections, cohort - cohorts.items + 1,
                     cohort->first->title);
        add_cohort(paper, cohort, sessions->count);
    }
    cohorts_free(&cohorts);
}

void section_class_recordings(struct paper *paper, const struct sessions *sessions)
{
    struct results *results = memory_zeroed(sessions->count, sizeof *results);
    struct entries entries = {0};
    bool has_tests = false;
    for (size_t i = 0; i < sessions->count; i++) {
        const struct excerpt *session = &sessions->items[i];
        results[i] = results_of_stretch(&session->trend, &session->recording->beats,
                                        session->from_s, session->to_s);
        ARRAY_PUSH(&entries,
                   (struct entry){describe_member(session->recording, i), &results[i], true});
        has_tests |= session->tests.count > 0;
    }
    paper_section(paper, _("The recordings as a whole"));
    if (!has_tests)
        paper_chart(paper, overlay_of_sessions(sessions),
                    _("The readings, without poor stretches; time counts from the start of each "
                      "recording"));
    add_tables(paper, &entries, _("Signal quality and readings, without poor stretches"));
    for (size_t i = 0; i < sessions->count; i++)
        free(results[i].items);
    free(results);
    free(entries.items);
}
