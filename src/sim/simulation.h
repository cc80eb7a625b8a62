/* A simulated oximeter played to the outside: into a file, or in real time on a pty. Both end early
 * on a signal to finish. */
#pragma once

#include "port/pty.h"
#include "sim/subject.h"
#include "wire/format/profile.h"

enum script {
    SCRIPT_REST,
    SCRIPT_LEARN, /* rest, finger out, breath-hold and squats, and from then on rest */
};

enum { SCRIPT_LEARN_S = 120 };

/* A resting pulse that the squats take past 127, and so into an eighth bit. */
enum { SCRIPT_LEARN_HR = 88 };

struct simulation {
    const struct profile *profile; /* with a format */
    struct subject *subject;
    enum script script;
    double duration_s; /* may be INFINITY on a pty */
    uint64_t seed;     /* for how late the display is typed */
};

/* A wire log with what a host would send and an operator would type, or the device's `raw` bytes.
 * False if a signal cut it short. */
bool simulation_write(const struct simulation *simulation, bool raw, FILE *stream);

void simulation_serve(const struct simulation *simulation, struct pty *pty);
