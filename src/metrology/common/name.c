#include "metrology/common/name.h"

#include "table/heading.h"

bool name_is_among(const char *text, const char *names)
{
    struct heading heading = heading_parse(text);
    struct headings known = headings_parse(names);
    bool found = false;
    FOR_EACH (name, &known)
        found = found || heading_compare(&heading, name) != HEADING_DIFFERS;
    free(known.items);
    return found;
}
