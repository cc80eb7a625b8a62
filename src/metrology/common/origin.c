#include "metrology/common/origin.h"

#include <strings.h>

#include "base/core/language.h"

static const char *const NAMES[] = {
    [ORIGIN_TYPED] = "typed", [ORIGIN_PORT] = "port", [ORIGIN_SIMULATED] = "simulated"};

const char *origin_name(enum origin origin)
{
    return NAMES[origin];
}

bool origin_check_resumable(const struct table *table, int columns, struct error *error)
{
    return (table_find(table, ORIGIN_COLUMN) != TABLE_NO_COLUMN && table_width(table) == columns) ||
           TABLE_FAIL(table, error,
                      _("this table was not written by a guided run, which would rewrite it; "
                        "name a new file"));
}

enum origin origin_of_row(const struct table *table, int column)
{
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (strcasecmp(table_text(table, column), NAMES[i]) == 0)
            return (enum origin)i;
    return ORIGIN_TYPED;
}
