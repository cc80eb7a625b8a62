/* Tells what a theory has found, and on what evidence. */
#pragma once

#include "learn/notes.h"
#include "learn/theory.h"

void findings_list(const struct theory *theory, struct notes *findings);
