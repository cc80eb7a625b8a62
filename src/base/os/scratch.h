/* A private temporary folder. */
#pragma once

#include "base/core/core.h"

/* NULL if none can be made. */
char *scratch_make(struct error *error);

/* Removes it with all that it holds, and frees `folder`, which may be NULL. */
void scratch_remove(char *folder);
