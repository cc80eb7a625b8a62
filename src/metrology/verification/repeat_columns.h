/* Finds the columns of readings in a table: just one, or a paper form's one for each repeat. */
#pragma once

#include "base/core/memory.h"
#include "table/table.h"

#define READING_NAMES                                                                                       \
    "reading|readings|value|measured|measurement|показание|показания|измерение|" \
    "измерено|измеренное значение|значение|S|F|测得值"

struct repeat_columns ARRAY_OF(int);

/* At least one. Free them even if this fails. */
bool repeats_find(const struct table *table, struct repeat_columns *repeats, struct error *error);

/* Whether the present row numbers them, as the second line of a paper form's header does. */
bool repeats_are_numbered_here(const struct table *table, const struct repeat_columns *repeats);
