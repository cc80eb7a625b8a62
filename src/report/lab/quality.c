/* How far the recording can be trusted: the share of each fault, the gaps, and the events. */
#include "report/common/describe.h"
#include "report/lab/sections.h"

enum { MOST_LISTED = 20 };

struct fault {
    const char *label;
    double from_s, seconds;
};

struct faults ARRAY_OF(struct fault);

/* From an hour on, nobody counts in seconds. */
static bool is_long(const struct excerpt *session)
{
    return session->to_s - session->from_s >= 3600;
}

static struct description time_text(const struct excerpt *session, double seconds)
{
    return is_long(session) ? describe_elapsed(seconds)
                            : describe("%s", number_fixed(seconds, 0).text);
}

static const char *time_heading(const struct excerpt *session)
{
    return is_long(session) ? _("Time, h:min:s") : _("Time, s");
}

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

static void add_shares(struct block *page, const struct excerpt *session)
{
    AUTO_FREE struct faults faults = {0};
    const char *good = quality_label(QUALITY_GOOD);
    double row_s = session->row_interval_s, all_s = row_s * (double)session->trend.count;
    count_fault(&faults, good, 0);
    FOR_EACH (row, &session->trend)
        count_fault(&faults, describe_fault(row) ? describe_fault(row) : good, row_s);
    struct block *table = doc_table(page, REPORT_TABLE, _("State of the signal"));
    doc_mention(page, _("Table %d gives the time in each state."));
    doc_row(table, DOC_HEADER, _("State"), time_heading(session), _("Share, %"), NULL);
    FOR_EACH (fault, &faults)
        doc_row(table, DOC_CAPITALIZED, fault->label, time_text(session, fault->seconds).text,
                doc_number(page, 100 * fault->seconds / all_s, 1).text, NULL);
}

static void add_remarks(struct block *page, const struct trend *trend)
{
    size_t computed = 0, compared = 0, disagreeing = 0;
    FOR_EACH (row, trend) {
        computed += row->computed;
        compared += !row->computed && !isnan(row->hr - row->bench_hr);
        disagreeing += trend_row_pulses_disagree(row);
    }
    struct block *remarks =
        doc_paragraph(page, 0, "%s",
                      _("Poor stretches are hatched in the charts, and set no mean, minimum "
                        "or peak."));
    if (computed)
        doc_run(remarks, 0, " %s", _("The readings were computed by the bench from the waveform."));
    if (compared)
        doc_run(remarks, 0, " %s",
                describe(_("The device's pulse and the bench's own, from the waveform, disagreed "
                           "for %zu s out of %zu s."),
                         disagreeing, compared)
                    .text);
}

static void add_overflow(struct block *page, size_t count, const char *table)
{
    if (count > MOST_LISTED)
        doc_paragraph(page, DOC_NOTE,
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

static void add_gaps(struct block *page, const struct excerpt *session)
{
    AUTO_FREE struct faults gaps = find_gaps(session);
    if (!gaps.count) {
        doc_paragraph(page, 0, "%s", _("There are no gaps in the readings."));
        return;
    }
    struct block *table = doc_table(page, REPORT_TABLE, _("Gaps in the readings"));
    doc_mention(page, _("Table %d lists the gaps."));
    doc_row(table, DOC_HEADER, _("Cause"), is_long(session) ? _("From, h:min:s") : _("From, s"),
            is_long(session) ? _("Length, h:min:s") : _("Length, s"), NULL);
    for (size_t i = 0; i < gaps.count && i < MOST_LISTED; i++)
        doc_row(table, 0, gaps.items[i].label, time_text(session, gaps.items[i].from_s).text,
                time_text(session, gaps.items[i].seconds).text, NULL);
    add_overflow(page, gaps.count, "trend");
}

/* The student's own marks are all kept, however many alarms there were. */
static void add_events(struct block *page, const struct excerpt *session)
{
    struct block *table = NULL;
    size_t automatic = 0;
    FOR_EACH (event, &session->recording->events) {
        struct event_words words = describe_event(event, &session->tests);
        if (event_is_of_test(event) || event->kind >= EVENT_MEASUREMENT || words.ends_alarm ||
            (event->kind != EVENT_MARK && ++automatic > MOST_LISTED))
            continue;
        if (!table) {
            table = doc_table(page, REPORT_TABLE, _("Marks and alarms"));
            doc_mention(page, _("Table %d lists what else happened during the recording."));
            doc_row(table, DOC_HEADER, _("Event"), _("Details"), time_heading(session), NULL);
        }
        doc_row(table, 0, words.kind, words.text, time_text(session, event->time_s).text, NULL);
    }
    add_overflow(page, automatic, "events");
}

void section_quality(struct block *page, const struct excerpt *session)
{
    doc_heading(page, 2, DOC_NUMBERED, _("Signal quality and gaps"));
    add_remarks(page, &session->trend);
    add_shares(page, session);
    add_gaps(page, session);
    add_events(page, session);
}
