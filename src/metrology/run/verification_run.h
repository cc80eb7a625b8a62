/* A guided run, with or without a screen: leads the operator through a plan, takes each reading
 * from the port or the keyboard, and saves it at once. Read its members freely. */
#pragma once

#include "base/os/lock.h"
#include "live/live.h"
#include "metrology/run/plan.h"
#include "metrology/run/steadiness.h"

enum { DEMO_BIAS_LIMIT = 30 };

enum stage { STAGE_ASK, STAGE_TAKE_OUT, STAGE_SET, STAGE_SETTLE, STAGE_READ, STAGE_DONE };

struct verification_run {
    struct plan plan;
    struct live *live;
    struct device *device; /* without one, every reading is typed */
    char *path;
    struct file_lock lock; /* two runs on one file would drop each other's rows */

    struct prompt prompt;
    enum stage stage;
    double since_s;
    bool resumes_by_itself; /* the setting is as before, and the finger was seen to go out */
    struct steadiness watch;
    bool is_flagged; /* the oximeter has warned of its signal during the watch */
    double doubted;  /* the typed reading that was asked again, or NaN */
    struct subject_controls demo_before;

    struct error note; /* what has just happened */
    bool note_is_bad;
    struct error unsaved;   /* empty while the file is up to date */
    unsigned stages, notes; /* these count the changes, for whoever prints them */
};

/* Goes on with what is saved at `path`, if anything. Takes over the plan, even if it fails; `live`
 * is borrowed. Simulated readings are never mixed with real ones, and a file takes one run at a
 * time. */
struct verification_run *verification_run_start(struct plan plan, struct live *live,
                                                const char *path, struct error *error);
void verification_run_free(struct verification_run *run);

/* After every turn of the live bench. */
void verification_run_step(struct verification_run *run);

/* The operator's line: an answer, a reading ("74", or "74-75" for a flicker), or just Enter.
 * What is wrong with it becomes the note. */
void verification_run_enter(struct verification_run *run, const char *text);

/* Skips every question up to the next reading. */
void verification_run_skip_questions(struct verification_run *run);

/* `key` is that of a plan's line, or "" for the last. The outcome becomes the note. */
bool verification_run_redo(struct verification_run *run, const char *key);

/* Puts another setpoint in the place of the one that is asked for. */
bool verification_run_move(struct verification_run *run, const char *setpoint, struct error *error);

/* What is written down. The caller frees `items`. */
struct plan_lines verification_run_lines(const struct verification_run *run);

/* At the end: one more try, if the last saving failed. */
bool verification_run_save(struct verification_run *run, struct error *error);

/* Whether a line would move the run on, and whether nothing else can. */
bool verification_run_takes_line(const struct verification_run *run);
bool verification_run_needs_line(const struct verification_run *run);

/* Whether the present reading will come from the port. */
bool verification_run_reads_port(const struct verification_run *run);
double verification_run_settling_left_s(const struct verification_run *run);

/* What to do now, translated. */
const char *verification_run_instruction(const struct verification_run *run);

/* What is wrong with the file or the port, or NULL. */
const char *verification_run_problem(const struct verification_run *run);
