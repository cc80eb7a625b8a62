/* The person behind the demo: who it is, and how it does what a test asks. */
#pragma once

#include "live/exercise_runner.h"
#include "sim/subject.h"

enum { USUAL_SEED = 1 };

struct volunteer {
    double stamina;      /* for holding the breath; 1 is usual */
    enum activity asked; /* by the runner, at the last step */
};

/* Other seeds are other people, so that their sessions compare like a class's. Returns the resting
 * state of that person's body. */
struct subject_controls volunteer_choose(struct volunteer *volunteer, uint64_t seed);

/* Squats and holds the breath when told to, and presses the key when out of breath. */
void volunteer_step(struct volunteer *volunteer, struct subject_controls *controls,
                    struct exercise_runner *runner, double now_s);
