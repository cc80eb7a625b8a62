#include "model/limit.h"

/* Far above the rounding of doubles, and far below the last digit of any instrument. */
static const double ROUNDING_SHARE = 1e-11;

/* Ends `text` at `mark`, and returns what followed it, or NULL. */
static char *cut_at(char *text, const char *mark)
{
    char *found = strstr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return text_trim(found + strlen(mark));
}

bool limit_parse_range(const char *text, double *from, double *to)
{
    char *first = text_duplicate(text), *second = cut_at(first, "..");
    bool parsed = second && number_parse(first, from) && number_parse(second, to) && *from <= *to;
    free(first);
    return parsed;
}

static bool parse_amount(char *text, struct limit *limit)
{
    const char *after = cut_at(text, "percent");
    double *amount = after ? &limit->percent : &limit->absolute;
    return !(after && *after) && isnan(*amount) && number_parse(text, amount) && *amount >= 0;
}

bool limit_parse(const char *channel, const char *text, struct limit *limit)
{
    *limit = (struct limit){.absolute = NAN, .percent = NAN};
    text_copy(limit->channel, sizeof limit->channel, channel);
    limit->above = text_starts_with(text, "above ");
    AUTO_FREE char *range = text_duplicate(text + (limit->above ? strlen("above ") : 0));
    char *first = cut_at(range, "within"), *second = first ? cut_at(first, " or ") : NULL;
    return first && limit_parse_range(range, &limit->from, &limit->to) &&
           parse_amount(first, limit) && (!second || parse_amount(second, limit));
}

void limit_add_text(const struct limit *limit, struct buffer *text)
{
    buffer_printf(text, "%s%.15g..%.15g within ", limit->above ? "above " : "", limit->from,
                  limit->to);
    if (!isnan(limit->absolute))
        buffer_printf(text, "%.15g%s", limit->absolute, isnan(limit->percent) ? "" : " or ");
    if (!isnan(limit->percent))
        buffer_printf(text, "%.15g percent", limit->percent);
}

double limit_at(const struct limit *limit, double value)
{
    return limit ? fmax(limit->absolute, fabs(value) * limit->percent / 100) : NAN;
}

static const struct limit *stricter(const struct limit *a, const struct limit *b, double value)
{
    return a && limit_at(a, value) <= limit_at(b, value) ? a : b;
}

static const struct limit *find_holding(const struct limits *limits, const char *channel,
                                        double value)
{
    const struct limit *found = NULL;
    FOR_EACH (limit, limits)
        if (text_equal(limit->channel, channel) && value <= limit->to &&
            (limit->above ? value > limit->from : value >= limit->from))
            found = stricter(found, limit, value);
    return found;
}

const struct limit *limits_find(const struct limits *limits, const char *channel, double value)
{
    const struct limit *found = find_holding(limits, channel, value);
    if (found)
        return found;
    /* Makers write 50..79 and 80..99, and mean no gap at 79.5. */
    const struct limit *below = find_holding(limits, channel, floor(value));
    const struct limit *above = find_holding(limits, channel, ceil(value));
    bool adjoin = below && above && below->to == floor(value) && above->from == ceil(value);
    return adjoin ? stricter(below, above, value) : NULL;
}

bool limit_holds(double error, double allowed, double scale)
{
    return fabs(error) <= allowed + ROUNDING_SHARE * (fabs(scale) + allowed);
}
