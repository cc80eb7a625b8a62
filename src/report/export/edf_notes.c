#include "report/export/edf_notes.h"

static void add_note(struct edf_notes *notes, double time_s, double duration_s, const char *kind,
                     const char *text)
{
    AUTO_FREE char *whole = text_format("%s: %s", kind, text);
    text_make_printable(whole, "");
    for (const char *rest = whole; *rest;) {
        struct edf_note note = {time_s, duration_s, ""};
        text_copy(note.text, sizeof note.text, rest);
        rest += strlen(note.text);
        ARRAY_PUSH(notes, note);
        struct edf_note *place = &notes->items[notes->count - 1];
        for (; place > notes->items && place[-1].time_s > time_s; place--)
            place[0] = place[-1];
        *place = note;
    }
}

static void add_events(struct edf_notes *notes, const struct excerpt *excerpt)
{
    FOR_EACH (phase, &excerpt->phases) {
        double from_s = fmax(phase->from_s, excerpt->from_s);
        double to_s = fmin(phase->to_s, excerpt->to_s);
        if (excerpt_touches(excerpt, phase->from_s, nextafter(phase->to_s, -INFINITY)))
            add_note(notes, from_s, to_s - from_s, event_kind_name(EVENT_PHASE), phase->name);
    }
    FOR_EACH (event, &excerpt->recording->events)
        if (event->kind != EVENT_PHASE && excerpt_has_event(excerpt, event))
            add_note(notes, event->time_s, NAN, event_kind_name(event->kind), event->text);
}

static enum status status_of(const struct trend_row *row)
{
    return row->status == STATUS_OK && trend_row_is_poor(row) ? STATUS_POOR : row->status;
}

static void add_faults(struct edf_notes *notes, const struct trend *trend, const struct span *span)
{
    size_t next = trend_index(trend, span->from_s);
    size_t end = trend_index(trend, nextafter(span->to_s, INFINITY));
    while (next < end) {
        const struct trend_row *first = &trend->items[next];
        enum status status = status_of(first);
        while (next < end && status_of(&trend->items[next]) == status)
            next++;
        if (status != STATUS_OK)
            add_note(notes, first->time_s, trend->items[next - 1].time_s + 1 - first->time_s,
                     status == STATUS_POOR ? "signal" : "no reading", status_name(status));
    }
}

/* Whether the status of the recording's own row already says that there is no reading. */
static bool is_explained(const struct trend *trend, double time_s)
{
    size_t index = trend_index(trend, time_s);
    return index < trend->count && trend->items[index].time_s < time_s + 1 &&
           trend->items[index].status > STATUS_POOR;
}

/* A reader shows "no value" as 0, so every other second of it gets a note too. */
static void add_missing(struct edf_notes *notes, const struct excerpt *excerpt,
                        const struct span *span, const struct edf_signal *signal)
{
    double since_s = NAN;
    for (long second = lround(floor(span->from_s)); (double)second <= span->to_s + 1; second++) {
        double time_s = (double)second;
        struct trend_row row = edf_row_at(excerpt, time_s);
        if (time_s <= span->to_s && isnan(TREND_VALUE(&row, signal->channel)) &&
            !is_explained(&excerpt->recording->trend, time_s)) {
            since_s = fmin(since_s, time_s);
        } else if (!isnan(since_s)) {
            add_note(notes, since_s, time_s - since_s, "no reading", signal->label);
            since_s = NAN;
        }
    }
}

struct edf_notes edf_notes_of(const struct excerpt *excerpt, const struct edf_signals *signals)
{
    const struct session_info *info = &excerpt->recording->info;
    struct edf_notes notes = {0};
    if (info->simulated)
        add_note(&notes, excerpt->from_s, NAN, "data", "simulated");
    if (*info->subject) /* the header holds only ASCII */
        add_note(&notes, excerpt->from_s, NAN, "subject", info->subject);
    add_events(&notes, excerpt);
    FOR_EACH (span, &excerpt->spans) {
        if (span > excerpt->spans.items)
            add_note(&notes, span[-1].to_s, span->from_s - span[-1].to_s, "no reading",
                     "not exported");
        add_faults(&notes, &excerpt->recording->trend, span);
        for (size_t i = 0; i < signals->of_trend; i++)
            add_missing(&notes, excerpt, span, &signals->items[i]);
    }
    return notes;
}
