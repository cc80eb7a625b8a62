#include "model/events.h"

static const char *const KIND_NAMES[EVENT_KIND_COUNT] = {
    [EVENT_TEST] = "test",     [EVENT_PHASE] = "phase",
    [EVENT_END] = "end",       [EVENT_MARK] = "mark",
    [EVENT_ALARM] = "alarm",   [EVENT_GAP] = "gap",
    [EVENT_ANSWER] = "answer", [EVENT_MEASUREMENT] = "measurement",
    [EVENT_KNOB] = "knob",     [EVENT_TRUTH] = "truth",
};

/* The kinds' own names come first, in their order. */
static const struct {
    const char *name;
    enum phase_kind kind;
} PHASES[] = {
    {N_("rest"), PHASE_REST},    {N_("prepare"), PHASE_PREPARE},   {N_("hold"), PHASE_HOLD},
    {N_("load"), PHASE_LOAD},    {N_("recovery"), PHASE_RECOVERY}, {N_("lying"), PHASE_REST},
    {N_("sitting"), PHASE_REST}, {N_("standing"), PHASE_LOAD},
};

void events_add(struct events *events, double time_s, enum event_kind kind, const char *text)
{
    struct event event = {time_s, kind, text_duplicate(text)};
    ARRAY_PUSH(events, event);
    struct event *place = &events->items[events->count - 1];
    for (; place > events->items && place[-1].time_s > time_s; place--)
        place[0] = place[-1];
    *place = event;
}

void events_add_all(struct events *events, const struct events *more)
{
    FOR_EACH (event, more)
        events_add(events, event->time_s, event->kind, event->text);
}

void events_free(struct events *events)
{
    FOR_EACH (event, events)
        free(event->text);
    free(events->items);
    *events = (struct events){0};
}

const char *event_kind_name(enum event_kind kind)
{
    return KIND_NAMES[kind];
}

bool event_kind_parse(const char *name, enum event_kind *kind)
{
    for (enum event_kind candidate = EVENT_TEST; candidate < EVENT_KIND_COUNT; candidate++) {
        if (strcasecmp(name, KIND_NAMES[candidate]) == 0) {
            *kind = candidate;
            return true;
        }
    }
    return false;
}

bool event_is_of_test(const struct event *event)
{
    return event->kind == EVENT_TEST || event->kind == EVENT_ANSWER || event->kind == EVENT_PHASE ||
           event->kind == EVENT_END;
}

bool event_is_of_people(const struct event *event)
{
    return event->kind != EVENT_ALARM && event->kind != EVENT_GAP;
}

bool event_begins_gap(const struct event *event)
{
    return event->kind == EVENT_GAP && !text_equal(event->text, GAP_RESUMED);
}

void event_write(struct rows *rows, const struct event *event)
{
    row_number(rows, event->time_s, 3);
    row_text(rows, event_kind_name(event->kind));
    row_text(rows, event->text);
    row_end(rows);
}

const char *phase_kind_name(enum phase_kind kind)
{
    return PHASES[kind].name;
}

enum phase_kind phase_kind_of(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(PHASES); i++)
        if (text_equal(name, PHASES[i].name))
            return PHASES[i].kind;
    return PHASE_KINDS;
}

struct phase_spans events_phases(const struct events *events, double end_s)
{
    struct phase_spans phases = {0};
    const char *exercise = "";
    bool open = false;
    FOR_EACH (event, events) {
        if (!event_is_of_test(event) || event->kind == EVENT_ANSWER)
            continue;
        if (open)
            phases.items[phases.count - 1].to_s = event->time_s;
        open = event->kind == EVENT_PHASE;
        if (open)
            ARRAY_PUSH(&phases, (struct phase_span){exercise, event->text, event->time_s, end_s});
        else
            exercise = event->kind == EVENT_TEST ? event->text : "";
    }
    return phases;
}

const char *phase_at(const struct phase_spans *phases, double time_s)
{
    FOR_EACH (phase, phases)
        if (time_s >= phase->from_s && time_s < phase->to_s)
            return phase->name;
    return "";
}

const char *phase_label(const char *name)
{
    return phase_kind_of(name) == PHASE_KINDS ? name : _(name);
}
