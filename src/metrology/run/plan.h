/* What a guided run asks for, and where the answers go. A plan works out its next prompt from what
 * is written down already, so a run that is loaded from its file goes on where it stopped. */
#pragma once

#include "metrology/sweep/sweep.h"
#include "metrology/verification/verification.h"
#include "signal/curve.h"

enum prompt_kind { PROMPT_NONE, PROMPT_TEXT, PROMPT_YES_NO, PROMPT_NUMBER, PROMPT_READING };

/* Its texts are translated. */
struct prompt {
    enum prompt_kind kind;
    char heading[256], text[1024];

    /* The rest is for a reading. */
    enum live_channel live_channel;
    double spo2, ratio, hr; /* the simulator's settings; one of the first two is NaN */
    bool reinserts;         /* the finger simulator comes out first */
    double settling_s;
};

/* A point or an answer that is written down. */
struct plan_line {
    char key[64]; /* names it to `redo` */
    char label[256], figures[256];
    enum verdict verdict;
};

struct plan_lines ARRAY_OF(struct plan_line);

struct plan_actions {
    /* First of all: loads what an earlier run has saved at `path`, if anything. */
    bool (*resume)(void *state, const char *path, struct error *error);
    void (*next)(void *state, struct prompt *prompt);

    /* These three serve the present prompt. An empty answer skips a question. */
    bool (*answer)(void *state, const char *text, struct error *error);
    void (*record)(void *state, double value, enum origin origin);
    bool (*move)(void *state, double setpoint, struct error *error);

    bool (*redo)(void *state, const char *key); /* false if there is no such line */
    void (*list)(const void *state, struct plan_lines *lines);
    void (*conclude)(const void *state, struct buffer *text);
    bool (*has_origin)(const void *state, enum origin origin);
    bool (*save)(const void *state, const char *path, struct error *error);
    void (*close)(void *state);
};

struct plan {
    const struct plan_actions *actions;
    void *state;
    const char *title;
};

/* A procedure's steps in order, up to the first that fails. The readings are borrowed. `only` is
 * the one channel to measure, or NULL for all. */
struct plan plan_verify(struct reading_log *readings, const struct measurand *only);

/* A series goes from `first_ratio` by `step` until SpO2 passes the end that it is heading for. */
struct sweep_method {
    const char *title; /* marked with N_() */
    bool has_passes;   /* up and then down; else down alone */
    size_t series;     /* 0 to ask after each whether there is another unit */
    double first_ratio, step, least_ratio, most_ratio;
    double low_spo2, high_spo2;
    double hr, settling_s;
};

/* Appendix B of MI 3280. */
struct sweep_method sweep_method_curve(void);

/* Around `spo2`, on an oximeter with this curve. */
struct sweep_method sweep_method_interlab(double spo2, const struct curve *curve);

/* Steps a simulator through R. The sweep is borrowed. */
struct plan plan_sweep(struct sweep *sweep, struct sweep_method method);
