/* A functional test as its file in lab/exercises/ describes it. Texts are translated, never NULL,
 * and live as long as the exercise. */
#pragma once

#include "base/data.h"
#include "exercise/question.h"
#include "model/events.h"

struct exercise_phase {
    const char *name;     /* the text of its event: "prepare", "standing" */
    const char *heading;  /* what its file calls it: "prepare in", "standing" */
    enum phase_kind kind; /* PHASE_KINDS for a stage that is none of them */
    const char *prompt;
    double seconds; /* for a hold, the longest that is allowed */
    double count;   /* of squats */
    bool lungs_full;
};

/* The mean pulse between two times of a phase. With `from_s` negative, they count from its end. */
struct pulse_window {
    const char *name, *label;
    size_t phase;
    bool runs_on; /* into the phases that follow */
    double from_s, to_s;
};

struct condition {
    char quantity[96];
    bool below, equal, above;
    double value;
    const char *word; /* the answer that must have been given; NULL for a number */
};

struct grade {
    const char *word, *label; /* in English, and translated */
    struct conditions ARRAY_OF(struct condition) conditions;
};

struct exercise {
    char *reference; /* what finds the file again: its name, or its full path */
    const char *title, *caution;
    const char *method, *theory, *scale; /* what is done, what should happen, and the norms */
    struct exercise_phases ARRAY_OF(struct exercise_phase) phases;
    struct pulse_windows ARRAY_OF(struct pulse_window) windows;
    struct exercise_questions ARRAY_OF(struct exercise_question) questions;
    struct names index_terms; /* index = (their sum - subtract) / divide; "-p1" is taken off */
    double index_subtract, index_divide;
    struct grades ARRAY_OF(struct grade) grades; /* the first that holds is given */
    struct names sequence;                       /* other exercises, instead of phases */
    struct ini_file *file;
};

/* `name` may be a path. */
struct exercise *exercise_load(const char *name, struct error *error);
void exercise_free(struct exercise *exercise);

/* For a test that was recorded. Never NULL: without its file it has only its name, as a title. */
struct exercise *exercise_recall(const char *reference);

/* Whether a stage has a name of its own, and so gets its means among the results. */
bool phase_name_is_own(const char *name);

/* NULL if it does not ask that. */
const struct exercise_question *exercise_question(const struct exercise *exercise,
                                                  const char *name);

/* What a name stands for: one exercise, or those of its sequence. */
struct exercises ARRAY_OF(struct exercise *);
bool exercises_load(const char *name, struct exercises *exercises, struct error *error);
void exercises_free(struct exercises *exercises);
