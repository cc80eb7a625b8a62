/* The plan of a verification: its procedure's steps in order, up to the first that fails. */
#pragma once

#include "metrology/run/plan.h"
#include "metrology/verification/reading_log.h"

/* The logbook is borrowed. `only` is the one channel to measure, or NULL for all. */
struct plan plan_verify(struct reading_log *readings, const struct measurand *only);
