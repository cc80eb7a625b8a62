/* What a hypothesis has found, and whether that is sure. Every problem says what to record next. */
#pragma once

#include "learn/format_hypothesis.h"
#include "learn/learn.h"

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings);

/* Sets the outcome, the doubts and the problems, and drops a format that fails the decode test. */
void hypothesis_assess(const struct format_hypothesis *hypothesis, struct learn_result *result);
