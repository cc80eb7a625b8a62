/* Tells what a theory has found, and on what evidence. */
#pragma once

#include "learn/format_hypothesis.h"
#include "learn/notes.h"

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings);
