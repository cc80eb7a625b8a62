#include "metrology/common/cells.h"

#include "table/heading.h"

bool name_is_among(const char *text, const char *names)
{
    struct heading heading = heading_parse(text);
    AUTO_FREE struct headings known = headings_parse(names);
    bool found = false;
    FOR_EACH (name, &known)
        found = found || heading_compare(&heading, name) != HEADING_DIFFERS;
    return found;
}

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

bool parse_yes_or_no(const char *text, bool *yes, struct error *error)
{
    *yes = name_is_among(text, "yes|y|pass|да|д|是|符合");
    return *yes || name_is_among(text, "no|n|fail|нет|н|否|不符合") ||
           FAIL(error, _("answer yes or no, not '%.60s'"), text);
}
