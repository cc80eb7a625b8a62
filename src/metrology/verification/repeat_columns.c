#include "metrology/verification/repeat_columns.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "metrology/common/name.h"
#include "metrology/procedure/step.h"

#define DERIVED_NAMES "d|ds|df|Δ|ΔS|ΔF|delta|dev|deviation|error|err|откл|отклонение|погрешность"

/* A heading such as "Reading 3, %" or "第 3 次", parted into "reading" and 3. */
struct numbered_heading {
    char stem[sizeof(struct heading){0}.whole];
    long number; /* 0 for none */
};

static struct numbered_heading split_heading(const char *text)
{
    struct heading heading = heading_parse(text);
    heading.whole[heading.name_size] = '\0';
    size_t before = strcspn(heading.whole, "0123456789");
    struct numbered_heading split = {.number = strtol(heading.whole + before, NULL, 10)};
    memcpy(split.stem, heading.whole, before);
    return split;
}

/* The heading whose stem the repeats share: the first that is numbered 1, or else that of the
 * readings. Returns whether there is one. */
static bool find_first_repeat(const struct table *table, struct numbered_heading *first)
{
    for (int column = 0; column < table_width(table); column++) {
        *first = split_heading(table_heading(table, column));
        if (first->number == 1 && !name_is_among(first->stem, DERIVED_NAMES))
            return true;
    }
    int column = table_find(table, READING_NAMES);
    *first = split_heading(table_heading(table, column));
    return column != TABLE_NO_COLUMN;
}

/* Where the numbering starts again, the form's deviations begin. A heading merged over several
 * columns leaves the later ones unnamed. Returns whether the numbers run without a gap. */
static bool add_repeats(const struct table *table, struct numbered_heading first,
                        struct repeat_columns *repeats)
{
    bool is_repeat = false;
    long numberings = 0, named = 0, highest = 0;
    for (int column = 0; column < table_width(table) + CHANNEL_REPEAT_LIMIT; column++) {
        const char *heading = table_heading(table, column);
        struct numbered_heading split = split_heading(heading);
        bool counts_on = is_repeat && !*split.stem && split.number > 1; /* "reading 1", "2" */
        bool is_alike =
            counts_on || (text_equal(split.stem, first.stem) && (*split.stem || split.number));
        numberings += is_alike && split.number == 1;
        if (*heading)
            is_repeat = is_alike && numberings < 2;
        if (!is_repeat)
            continue;
        ARRAY_PUSH(repeats, column);
        named += *heading != '\0';
        highest = split.number > highest ? split.number : highest;
    }
    return named >= highest;
}

bool repeats_find(const struct table *table, struct repeat_columns *repeats, struct error *error)
{
    struct numbered_heading first;
    return (find_first_repeat(table, &first) && add_repeats(table, first, repeats)) ||
           TABLE_FAIL(table, error,
                      _("the header needs a column 'reading', or one for each repeat: 1, 2, 3..."));
}

bool repeats_are_numbered_here(const struct table *table, const struct repeat_columns *repeats)
{
    return split_heading(table_text(table, repeats->items[0])).number == 1;
}
