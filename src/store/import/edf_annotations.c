#include "store/import/edf_annotations.h"

#include <edflib.h>

#include "table/timestamp.h"

/* EDFlib writes 40 bytes at most, so the export goes on in another annotation. It cuts between
 * characters, which have up to 4. */
enum { FULL_PIECE_SIZE = 40 - 3 };

struct annotation {
    double time_s, duration_s;
    size_t order;
    enum event_kind kind; /* EVENT_KIND_COUNT if the text begins with none */
    struct buffer text;
};

struct annotations ARRAY_OF(struct annotation);

/* What follows "kind: ", or NULL. */
static const char *text_of_kind(const char *text, const char *kind)
{
    size_t size = strlen(kind);
    return text_starts_with(text, kind) && text_starts_with(text + size, ": ") ? text + size + 2
                                                                               : NULL;
}

static enum event_kind event_kind_of(const char *text)
{
    enum event_kind kind = 0;
    while (kind < EVENT_KIND_COUNT && !text_of_kind(text, event_kind_name(kind)))
        kind++;
    return kind;
}

static bool is_own(const char *text)
{
    static const char *const FACTS[] = {"subject", "data", "signal", "no reading"};
    bool is_fact = false;
    for (size_t i = 0; i < COUNT_OF(FACTS); i++)
        is_fact |= text_of_kind(text, FACTS[i]) != NULL;
    return is_fact || event_kind_of(text) < EVENT_KIND_COUNT;
}

static struct annotations read_all(int handle, int count)
{
    struct annotations all = {0};
    struct edf_annotation_struct piece;
    bool may_go_on = false;
    for (int i = 0; i < count && edf_get_annotation(handle, i, &piece) == 0; i++) {
        double time_s = (double)piece.onset / EDFLIB_TIME_DIMENSION;
        bool goes_on =
            may_go_on && all.items[all.count - 1].time_s == time_s && !is_own(piece.annotation);
        if (!goes_on)
            ARRAY_PUSH(&all,
                       (struct annotation){time_s, (double)piece.duration_l / EDFLIB_TIME_DIMENSION,
                                           all.count, .kind = event_kind_of(piece.annotation)});
        buffer_add_text(&all.items[all.count - 1].text, piece.annotation);
        may_go_on =
            strlen(piece.annotation) >= FULL_PIECE_SIZE && (goes_on || is_own(piece.annotation));
    }
    return all;
}

/* The export puts phases first, but one that starts with its test belongs after it. */
static int by_time(const void *first, const void *second)
{
    const struct annotation *a = first, *b = second;
    if (a->time_s != b->time_s)
        return a->time_s < b->time_s ? -1 : 1;
    int phases = (a->kind == EVENT_PHASE) - (b->kind == EVENT_PHASE);
    return phases ? phases : (a->order > b->order) - (a->order < b->order);
}

static void take(struct feed *feed, const struct annotation *annotation, struct status_spans *spans)
{
    const char *text = buffer_text(&annotation->text),
               *value = is_own(text) ? strchr(text, ':') + 2 : text;
    struct status_span span = {annotation->time_s, annotation->time_s + annotation->duration_s,
                               STATUS_OK};
    if (text_of_kind(text, "subject")) {
        text_copy(feed->info.subject, sizeof feed->info.subject, value);
    } else if (text_of_kind(text, "data")) {
        feed->info.simulated |= text_equal(value, "simulated");
    } else if (annotation->kind == EVENT_KIND_COUNT && value != text) {
        if (status_parse(value, &span.status))
            ARRAY_PUSH(spans, span);
    } else if (feed->events && annotation->text.size) {
        events_add(feed->events, annotation->time_s, value == text ? EVENT_MARK : annotation->kind,
                   value);
    }
}

struct status_spans edf_annotations_read(struct feed *feed, int handle, int count)
{
    AUTO_FREE struct annotations all = read_all(handle, count);
    struct status_spans spans = {0};
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_time);
    FOR_EACH (annotation, &all) {
        if (annotation->text.size)
            text_make_printable(annotation->text.data, "");
        if (fabs(annotation->time_s) <= RECORDING_DAYS_LIMIT * DAY_S)
            take(feed, annotation, &spans);
        buffer_free(&annotation->text);
    }
    return spans;
}
