/* What happened in a session: tests and their phases, marks, alarms and gaps. */
#pragma once

#include "table/row.h"

enum event_kind {
    EVENT_TEST,        /* an exercise starts; the text is its name */
    EVENT_PHASE,       /* its name, until the next phase or end */
    EVENT_END,         /* the exercise ends, with one of the ENDING_ words */
    EVENT_MARK,        /* the user's own text */
    EVENT_ALARM,       /* "spo2-low", and later "spo2-low ended" */
    EVENT_GAP,         /* the samples break off, and later resume */
    EVENT_ANSWER,      /* to a question of the running test: "sex=female" */
    EVENT_MEASUREMENT, /* what the student has measured from this time on */
    EVENT_KNOB,        /* the demo's subject is changed: "cohb=20" */
    EVENT_TRUTH,       /* that subject's true saturation, in %, until the next */
    EVENT_KIND_COUNT
};

struct event {
    double time_s;
    enum event_kind kind;
    char *text;
};

typedef void event_handler(void *context, const struct event *event);

/* In order of time. It owns the texts. */
struct events ARRAY_OF(struct event);

void events_add(struct events *events, double time_s, enum event_kind kind, const char *text);
void events_add_all(struct events *events, const struct events *more);
void events_free(struct events *events);

const char *event_kind_name(enum event_kind kind);
bool event_kind_parse(const char *name, enum event_kind *kind);

#define ENDING_DONE "done"
#define ENDING_STOPPED "stopped"
#define ENDING_REDONE "redone"

/* The start, an answer, a phase or the end of a test. */
bool event_is_of_test(const struct event *event);

/* What people did, as against what the bench noticed: anything but an alarm or a gap. */
bool event_is_of_people(const struct event *event);

#define GAP_UNPLUGGED "unplugged"
#define GAP_SILENT "silent"
#define GAP_PAUSED "paused"
#define GAP_RESUMED "resumed"
bool event_begins_gap(const struct event *event);

#define EVENTS_HEADING "time_s,kind,text"
void event_write(struct rows *rows, const struct event *event);

enum phase_kind { PHASE_REST, PHASE_PREPARE, PHASE_HOLD, PHASE_LOAD, PHASE_RECOVERY, PHASE_KINDS };

const char *phase_kind_name(enum phase_kind kind);

/* "hold" is a hold and "standing" a load; PHASE_KINDS for a name that the bench does not know. */
enum phase_kind phase_kind_of(const char *name);

static inline bool phase_is_effort(enum phase_kind kind)
{
    return kind == PHASE_HOLD || kind == PHASE_LOAD;
}

/* A phase as a stretch of time. The names are borrowed from the events. */
struct phase_span {
    const char *exercise, *name;
    double from_s, to_s;
};

struct phase_spans ARRAY_OF(struct phase_span);

/* A phase that has not ended lasts until `end_s`. The caller frees `items`. */
struct phase_spans events_phases(const struct events *events, double end_s);

/* The name of the phase at `time_s`, or "". */
const char *phase_at(const struct phase_spans *phases, double time_s);

/* Translated; a name that the bench does not know is returned as it is. */
const char *phase_label(const char *name);
