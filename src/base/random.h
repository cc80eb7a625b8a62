/* Seeded random numbers that are the same on every machine. Start with `{.state = seed}`. */
#pragma once

#include "base/core/core.h"

struct random {
    uint64_t state;
};

uint64_t random_next(struct random *random);
unsigned random_below(struct random *random, unsigned limit);
double random_uniform(struct random *random, double low, double high);
double random_normal(struct random *random);
