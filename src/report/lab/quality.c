/* How far the recording can be trusted: the share of each fault, the gaps, and the events. */
#include "base/core/language.h"
#include "base/core/text.h"
#include "report/common/describe.h"
#include "report/lab/sections.h"

enum { MOST_LISTED = 20 };

struct fault {
    const char *label;
    double from_s, seconds;
};

struct faults ARRAY_OF(struct fault);

static void count_fault(struct faults *faults, const char *label, double seconds)
{
    FOR_EACH (fault, faults) {
        if (text_equal(fault->label, label)) {
            fault->seconds += seconds;
            return;
        }
    }
    ARRAY_PUSH(faults, (struct fault){label, .seconds = seconds});
}

static void add_shares(struct paper *paper, const struct excerpt *session)
{
    struct html *page = paper->page;
    struct faults faults = {0};
    const char *good = quality_label(QUALITY_GOOD);
    double row_s = session->row_interval_s, all_s = row_s * (double)session->trend.count;
    count_fault(&faults, good, 0);
    FOR_EACH (row, &session->trend)
        count_fault(&faults, describe_fault(row) ? describe_fault(row) : good, row_s);
    paper_begin_table(paper, _("State of the signal"));
    html_row(page, "th", _("State"), _("Time, s"), _("Share, %"), NULL);
    FOR_EACH (fault, &faults)
        html_row(page, "td class='capital'", fault->label,
                 html_number(page, fault->seconds, 0).text,
                 html_number(page, 100 * fault->seconds / all_s, 1).text, NULL);
    html_close(page);
    free(faults.items);
}

static void add_remarks(struct html *page, const struct trend *trend)
{
    size_t computed = 0, compared = 0, disagreeing = 0;
    FOR_EACH (row, trend) {
        computed += row->computed;
        compared += !row->computed && !isnan(row->hr - row->bench_hr);
        disagreeing += trend_row_pulses_disagree(row);
    }
    html_open(page, "p class='lead'");
    html_text(page, "%s ",
              _("Poor stretches are hatched in the charts, and set no mean, minimum "
                "or peak."));
    if (computed)
        html_text(page, "%s ", _("The readings were computed by the bench from the waveform."));
    if (compared)
        html_text(page,
                  _("The device's pulse and the bench's own, from the waveform, disagreed for "
                    "%zu s out of %zu s."),
                  disagreeing, compared);
    html_close(page);
}

static void add_overflow(struct html *page, size_t count, const char *table)
{
    if (count > MOST_LISTED)
        html_element(page, "p class='note'",
                     _("The first %d of %zu are listed; all are in the table %s of an export."),
                     MOST_LISTED, count, table);
}

static void extend_gaps(struct faults *gaps, enum status status, double from_s, double seconds)
{
    struct fault *last = gaps->count ? &gaps->items[gaps->count - 1] : NULL;
    if (last && text_equal(last->label, status_label(status)) &&
        last->from_s + last->seconds >= from_s)
        last->seconds += seconds;
    else
        ARRAY_PUSH(gaps, (struct fault){status_label(status), from_s, seconds});
}

/* Rows may also be absent: from an export of a phase, or deleted in a spreadsheet. */
static struct faults find_gaps(const struct excerpt *session)
{
    struct faults gaps = {0};
    double row_s = session->row_interval_s, due_s = NAN;
    FOR_EACH (row, &session->trend) {
        if (row->time_s >= due_s + row_s)
            extend_gaps(&gaps, STATUS_NO_DATA, due_s, row->time_s - due_s);
        if (row->status > STATUS_POOR)
            extend_gaps(&gaps, row->status, row->time_s, row_s);
        due_s = row->time_s + row_s;
    }
    return gaps;
}

static void add_gaps(struct paper *paper, const struct excerpt *session)
{
    struct html *page = paper->page;
    struct faults gaps = find_gaps(session);
    if (!gaps.count) {
        html_element(page, "p", "%s", _("There are no gaps in the readings."));
        return;
    }
    paper_begin_table(paper, _("Gaps in the readings"));
    html_row(page, "th", _("Cause"), _("From, s"), _("Length, s"), NULL);
    for (size_t i = 0; i < gaps.count && i < MOST_LISTED; i++)
        html_row(page, "td", gaps.items[i].label, html_number(page, gaps.items[i].from_s, 0).text,
                 html_number(page, gaps.items[i].seconds, 0).text, NULL);
    html_close(page);
    add_overflow(page, gaps.count, "trend");
    free(gaps.items);
}

/* The student's own marks are all kept, however many alarms there were. */
static void add_events(struct paper *paper, const struct excerpt *session)
{
    struct html *page = paper->page;
    size_t count = 0, automatic = 0;
    FOR_EACH (event, &session->recording->events) {
        struct event_words words = describe_event(event, &session->tests);
        if (event_is_of_test(event) || words.ends_alarm ||
            (event->kind != EVENT_MARK && ++automatic > MOST_LISTED))
            continue;
        if (!count++) {
            paper_begin_table(paper, _("Marks and alarms"));
            html_row(page, "th", _("Event"), _("Details"), _("Time, s"), NULL);
        }
        html_row(page, "td", words.kind, words.text, html_number(page, event->time_s, 0).text,
                 NULL);
    }
    if (count)
        html_close(page);
    add_overflow(page, automatic, "events");
}

void section_quality(struct paper *paper, const struct excerpt *session)
{
    paper_section(paper, _("Signal quality and gaps"));
    add_remarks(paper->page, &session->trend);
    add_shares(paper, session);
    add_gaps(paper, session);
    add_events(paper, session);
}
