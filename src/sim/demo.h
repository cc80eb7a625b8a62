/* The simulated subject and oximeter as a source of bytes, in any profile's format. */
#pragma once

#include "port/source.h"
#include "sim/subject.h"
#include "wire/format/profile.h"

#define DEMO_DEVICE "oxibench-sim"

/* The profile must have a format. Both are borrowed. It starts at the time of the first read. */
struct source *demo_open(const struct profile *profile, struct subject *subject);

/* What the simulated oximeter's own display shows. */
struct sample demo_display(const struct source *source);
