/* A guided run, with or without a screen: leads the operator through a plan, takes each reading
 * from the port or the keyboard, and saves it at once. Read its members freely. */
#pragma once

#include "live/live.h"
#include "metrology/plan.h"
#include "metrology/steadiness.h"

enum { GUIDED_BIAS_LIMIT = 30 };

enum stage { STAGE_ASK, STAGE_TAKE_OUT, STAGE_SET, STAGE_SETTLE, STAGE_READ, STAGE_DONE };

struct guided {
    struct plan plan;
    struct live *live; /* without a source, every reading is typed */
    char *path;

    struct prompt prompt;
    enum stage stage;
    double since_s;
    bool resumes_by_itself; /* the setting is as before, and the finger was seen to go out */
    struct steadiness watch;
    struct subject_controls demo_before;

    struct error note; /* what has just happened */
    bool note_is_bad;
    struct error unsaved;   /* empty while the file is up to date */
    unsigned stages, notes; /* these count the changes, for whoever prints them */
};

/* Goes on with what is saved at `path`, if anything. Takes over the plan, even if it fails; `live`
 * is borrowed. Simulated readings are never mixed with real ones. */
struct guided *guided_start(struct plan plan, struct live *live, const char *path,
                            struct error *error);
void guided_free(struct guided *run);

/* After every turn of the live bench. */
void guided_step(struct guided *run);

/* The operator's line: an answer, a reading ("74", or "74-75" for a flicker), or just Enter.
 * What is wrong with it becomes the note. */
void guided_enter(struct guided *run, const char *text);

/* Passes over every question up to the next reading. */
void guided_skip_questions(struct guided *run);

/* `key` is that of a plan's line, or "" for the last. The outcome becomes the note. */
bool guided_redo(struct guided *run, const char *key);

/* Puts another setpoint in the place of the one that is asked for. */
bool guided_move(struct guided *run, const char *setpoint, struct error *error);

/* At the end: one more try, if the last saving failed. */
bool guided_save(struct guided *run, struct error *error);

/* Whether a line would move the run on, and whether nothing else can. */
bool guided_takes_line(const struct guided *run);
bool guided_needs_line(const struct guided *run);

/* Whether the present reading will come from the port. */
bool guided_reads_port(const struct guided *run);
double guided_settling_left_s(const struct guided *run);
