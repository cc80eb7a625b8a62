/* Decides whether a theory is sure. Every objection to it says what to record next. */
#pragma once

#include "learn/format_hypothesis.h"
#include "learn/learn.h"

/* Sets the verdict, the doubts and the needs, and takes away a format that fails its trial. */
void hypothesis_assess(const struct format_hypothesis *hypothesis, struct learn_result *result);
