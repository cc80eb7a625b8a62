/* Names a new file or folder after the local date and time. */
#pragma once

#include "base/core/core.h"

/* "parent/prefix_2025-03-06_14-20-56.csv", with a number after the time if that exists. Any of the
 * parts may be empty. The caller frees it. */
char *dated_path_new(const char *parent, const char *prefix, const char *extension);
