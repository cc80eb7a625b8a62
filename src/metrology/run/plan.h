/* What a guided run asks for, and where the answers go. A plan works out its next prompt from what
 * is written down already, so a run that is loaded from its file goes on where it stopped. */
#pragma once

#include "live/device.h"
#include "metrology/run/prompt.h"
#include "metrology/sweep/sweep.h"
#include "metrology/verification/verification.h"
#include "signal/curve.h"

/* A point or an answer that is written down. */
struct plan_line {
    char key[64]; /* names it to `redo` */
    char label[256], figures[256];
    enum verdict verdict;
    struct plan_readings {
        size_t count; /* each can be redone alone, as "KEY #2" */
        const double *values;
    } readings;
};

struct plan_lines ARRAY_OF(struct plan_line);

struct plan_actions {
    /* First of all: loads what an earlier run has saved at `path`, if anything. */
    bool (*resume)(void *state, const char *path, struct error *error);

    /* Optional. The first says whose record that was, and is false if it is finished and not to be
     * corrected. The second is told of the source at every turn, and is true if that is news. */
    bool (*recall)(void *state, struct error *note);
    bool (*identify)(void *state, const struct device *device);

    void (*next)(void *state, struct prompt *prompt);

    /* These three serve the present prompt. A NULL answer skips a question. */
    bool (*answer)(void *state, const char *text, struct error *error);
    void (*record)(void *state, double value, struct provenance provenance);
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

struct verify_method {
    const struct measurand *only; /* the one channel to measure, or NULL for all */
    const struct curve *curve;    /* borrowed; NULL for that of the record, or to set by SpO2 */
    double settling_s;            /* NaN for the device's, or else the procedure's */
    bool corrects;                /* a finished record may be opened */
};

/* A procedure's steps in order, up to the first that fails, and then the facts that close its
 * record. The readings are borrowed. */
struct plan plan_verify(struct reading_log *readings, struct verify_method method);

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
