/* Decides whether a theory is sure. Every objection to it says what to record next. */
#pragma once

#include "learn/learn.h"
#include "learn/theory.h"

/* Sets the verdict, the doubts and the needs, and takes away a format that fails its trial. */
void verdict_reach(const struct theory *theory, struct lesson *lesson);
