/* The guided run that learns a device: its steps, the readings typed in them, and its wire log.
 * Read its members freely. */
#pragma once

#include "learn/learn.h"
#include "live/live.h"
#include "store/session/journal.h"

enum learning_stage {
    LEARNING_LISTEN, /* for bytes, and for their baud rate */
    LEARNING_ACT,    /* the subject does a step, for its time */
    LEARNING_ASK,    /* for the reading that ends the step */
    LEARNING_EXTRA,  /* the subject does what the result asks for, and types at will */
    LEARNING_STUDY,  /* the evidence stands still, for learn() */
    LEARNING_RESULT,
};

struct learning_step {
    const char *title, *text; /* marked with N_() */
    double duration_s;
    enum activity activity;
    bool finger_out;
};

enum { LEARNING_STEP_COUNT = 8 };
extern const struct learning_step LEARNING_STEPS[LEARNING_STEP_COUNT];

struct learning {
    struct live *live;
    struct device *device;
    struct device *reference; /* its readings stand in for typed ones; may be NULL */
    enum learning_stage stage;
    size_t step;
    double origin_s, since_s; /* the bench times of the start of the log and of the stage */
    double logged_s;
    struct journal *journal;
    char *log_path;
    struct learn_input input;
    struct learn_result result;
    bool is_trying; /* the bench decodes with the learned profile, which is not saved */
};

/* The log goes into a new folder within `parent`. Unless `line_is_known`, the baud rate of a device
 * that is not being decoded is searched for. */
struct learning *learning_begin(struct live *live, const char *parent, bool line_is_known,
                                struct error *error);

/* Frees the run. False if some of the log is not on the disk. */
bool learning_end(struct learning *run, struct error *error);

void learning_step(struct learning *run);
double learning_left_s(const struct learning *run);

/* Takes "97 71", or "-" for a blank display. */
bool learning_take_reading(struct learning *run, const char *text, struct error *error);

/* Cuts the present stage short; from the result, goes on recording. */
void learning_proceed(struct learning *run);

/* In LEARNING_STUDY. The first may run on another thread. */
void learning_study(struct learning *run);
void learning_conclude(struct learning *run);

/* Lets the bench decode with the learned format, for comparison with the display. */
bool learning_try(struct learning *run, const char *name, struct error *error);

/* Saves the user's profile and puts it in use. The caller frees the path. */
char *learning_save(struct learning *run, const char *name, struct error *error);

/* Saves a profile at `path`, or with NULL as the user's own device of that name. An earlier file
 * is kept beside it as .old. Returns the path, which the caller frees. */
char *learning_save_profile(const struct learn_result *result, const char *name, const char *path,
                            struct error *error);

/* Likewise keeps an earlier file. */
bool learning_replace_file(const char *path, const struct buffer *profile, struct error *error);
