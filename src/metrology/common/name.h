/* Names in the cells of a table, matched as loosely as headings are. */
#pragma once

#include <stdbool.h>

/* Whether `text` is one of "hr|pulse|чсс", whatever its case, spaces and unit. */
bool name_is_among(const char *text, const char *names);
