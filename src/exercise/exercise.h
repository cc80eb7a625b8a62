/* A functional test as its file in lab/exercises/ describes it. Texts are translated, never NULL,
 * and live as long as the exercise. */
#pragma once

#include "base/data.h"
#include "base/ini_file.h"
#include "model/events.h"

struct exercise_phase {
    enum phase_kind kind;
    const char *prompt;
    double seconds; /* for a hold, the longest that is allowed */
    double count;   /* of squats */
    bool lungs_full;
};

/* The mean pulse between two times after the effort. */
struct pulse_window {
    const char *name, *label;
    double from_s, to_s;
};

struct condition {
    char quantity[48];
    bool below, equal, above;
    double value;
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
    struct names index_terms; /* index = (their sum - subtract) / divide */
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

/* What a name stands for: one exercise, or those of its sequence. */
struct exercises ARRAY_OF(struct exercise *);
bool exercises_load(const char *name, struct exercises *exercises, struct error *error);
void exercises_free(struct exercises *exercises);
