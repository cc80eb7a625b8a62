#include "report/common/excerpt.h"

#include "report/common/describe.h"

/* Takes over `spans`, and the recording's rows within them. */
static void set_spans(struct excerpt *excerpt, struct spans spans)
{
    free(excerpt->spans.items);
    excerpt->spans = spans;
    excerpt->from_s = spans.items[0].from_s;
    excerpt->to_s = spans.items[spans.count - 1].to_s;
    excerpt->trend.count = 0;
    FOR_EACH (row, &excerpt->recording->trend)
        if (excerpt_touches(excerpt, row->time_s, row->time_s))
            ARRAY_PUSH(&excerpt->trend, *row);
}

/* An exported table of means may come back as an input. */
static double row_interval_s(const struct trend *trend)
{
    double shortest_s = NAN;
    for (size_t i = 1; i < trend->count; i++)
        shortest_s = fmin(shortest_s, trend->items[i].time_s - trend->items[i - 1].time_s);
    return fmax(shortest_s, 1);
}

struct excerpt excerpt_of(const struct recording *recording)
{
    struct excerpt excerpt = {
        .recording = recording,
        .row_interval_s = row_interval_s(&recording->trend),
        .phases = events_phases(&recording->events, nextafter(recording->to_s, INFINITY)),
        .tests = results_of_tests(&recording->trend, &recording->events, &recording->beats),
    };
    struct spans whole = {0};
    ARRAY_PUSH(&whole, (struct span){recording->from_s, recording->to_s});
    set_spans(&excerpt, whole);
    return excerpt;
}

void excerpt_free(struct excerpt *excerpt)
{
    free(excerpt->spans.items);
    free(excerpt->trend.items);
    free(excerpt->phases.items);
    free(excerpt->statistics.items);
    test_outcomes_free(&excerpt->tests);
}

/* Adds what the excerpt holds of a stretch. Stretches come in order, and neighbours join. */
static void add_overlap(struct spans *kept, const struct excerpt *excerpt, double from_s,
                        double to_s)
{
    FOR_EACH (span, &excerpt->spans) {
        struct span overlap = {fmax(span->from_s, from_s), fmin(span->to_s, to_s)};
        if (overlap.from_s > overlap.to_s)
            continue;
        if (kept->count && overlap.from_s <= nextafter(kept->items[kept->count - 1].to_s, INFINITY))
            kept->items[kept->count - 1].to_s = overlap.to_s;
        else
            ARRAY_PUSH(kept, overlap);
    }
}

bool excerpt_keep_times(struct excerpt *excerpt, double from_s, double to_s, struct error *error)
{
    struct spans kept = {0};
    add_overlap(&kept, excerpt, from_s, to_s);
    if (!kept.count)
        return FAIL(error, _("%s: nothing lies in that time range; choose within %s to %s s"),
                    excerpt->recording->path, number_short(excerpt->from_s, 1).text,
                    number_short(excerpt->to_s, 1).text);
    set_spans(excerpt, kept);
    return true;
}

/* What a phase and its test are called: in the files, or on the screen. */
struct phase_names {
    struct description test;
    const char *phase;
    bool discarded;
};

static struct phase_names names_of(const struct excerpt *excerpt, const struct phase_span *phase,
                                   bool as_shown)
{
    struct phase_names names = {.phase = as_shown ? phase_label(phase->name) : phase->name};
    FOR_EACH (test, &excerpt->tests)
        if (phase->from_s >= test->from_s && phase->from_s < test->to_s) {
            names.test =
                as_shown && !test->discarded ? describe_test(test) : describe("%s", test->name);
            names.discarded = test->discarded;
        }
    return names;
}

/* A discarded attempt is taken only by its own name. */
static bool is_named(struct phase_names names, const char *name)
{
    const char *test = names.test.text;
    AUTO_FREE char *choices = *test
                                  ? text_format("%s|%s|%s:%s", names.discarded ? test : names.phase,
                                                test, test, names.phase)
                                  : text_duplicate(names.phase);
    return heading_is_among(name, choices);
}

static bool refuse_phase(const struct excerpt *excerpt, const char *name, struct error *error)
{
    const char *path = excerpt->recording->path;
    if (!excerpt->phases.count)
        return FAIL(error, _("%s: no test was recorded, so there are no phases; choose by time"),
                    path);
    AUTO_FREE struct buffer known = {0};
    FOR_EACH (phase, &excerpt->phases) {
        struct phase_names names = names_of(excerpt, phase, !text_equal(language_code(), "en"));
        AUTO_FREE char *both =
            text_format("%s%s%s", names.test.text, *names.test.text ? ":" : "", names.phase);
        if (!text_ends_with(buffer_text(&known), both))
            buffer_add_item(&known, ", ", both);
    }
    error_set(error, _("%s: no phase or test \"%s\"; there are %s"), path, name,
              buffer_text(&known));
    return false;
}

bool excerpt_keep_phase(struct excerpt *excerpt, const char *name, struct error *error)
{
    struct spans kept = {0};
    FOR_EACH (phase, &excerpt->phases)
        if (is_named(names_of(excerpt, phase, false), name) ||
            is_named(names_of(excerpt, phase, true), name))
            add_overlap(&kept, excerpt, phase->from_s, nextafter(phase->to_s, -INFINITY));
    if (!kept.count)
        return refuse_phase(excerpt, name, error);
    set_spans(excerpt, kept);
    return true;
}

bool excerpt_is_whole(const struct excerpt *excerpt)
{
    return excerpt->spans.count == 1 && excerpt->from_s == excerpt->recording->from_s &&
           excerpt->to_s == excerpt->recording->to_s;
}

bool excerpt_touches(const struct excerpt *excerpt, double from_s, double to_s)
{
    FOR_EACH (span, &excerpt->spans)
        if (from_s <= span->to_s && to_s >= span->from_s)
            return true;
    return false;
}

/* The event that ends a phase comes just after it. */
bool excerpt_has_event(const struct excerpt *excerpt, const struct event *event)
{
    return excerpt_is_whole(excerpt) ||
           excerpt_touches(excerpt, nextafter(event->time_s, -INFINITY), event->time_s);
}
