#include "metrology/procedure/tolerances.h"

#include "base/os/file.h"
#include "table/table.h"

enum { FIELD_CHANNEL, FIELD_FROM, FIELD_TO, FIELD_ABSOLUTE, FIELD_PERCENT, FIELD_COUNT };

static const char *const FIELD_NAMES[FIELD_COUNT] = {"channel|канал", "from|min|от", "to|max|до",
                                                     "absolute|limit|абсолютная|предел",
                                                     "percent|relative|относительная"};

static bool read_range(struct table *table, const int *columns, const struct procedure *procedure,
                       struct limits *limits, struct error *error)
{
    const struct measurand *channel =
        procedure_require_channel(procedure, table_text(table, columns[FIELD_CHANNEL]), error);
    if (!channel)
        return TABLE_FAIL(table, error, "%s", error->text);
    struct limit limit = {0};
    text_copy(limit.channel, sizeof limit.channel, channel->name);
    if (!table_number(table, columns[FIELD_FROM], &limit.from, error) ||
        !table_number(table, columns[FIELD_TO], &limit.to, error) ||
        !table_number(table, columns[FIELD_ABSOLUTE], &limit.absolute, error) ||
        !table_number(table, columns[FIELD_PERCENT], &limit.percent, error))
        return false;
    if (!(limit.from <= limit.to))
        return TABLE_FAIL(table, error, _("a range needs 'from' and 'to', the lower first"));
    if (!(fmin(limit.absolute, limit.percent) >= 0))
        return TABLE_FAIL(table, error,
                          _("a range needs an 'absolute' or a 'percent' limit, without a sign"));
    if (limits->count == TOLERANCES_RANGE_LIMIT)
        return TABLE_FAIL(table, error, _("more than %d ranges"), TOLERANCES_RANGE_LIMIT);
    ARRAY_PUSH(limits, limit);
    return true;
}

static bool read_table(const char *path, const struct procedure *procedure, struct limits *limits,
                       struct error *error)
{
    struct table *table = table_open(path, "channel|from|to|канал|от|до", error);
    int columns[FIELD_COUNT];
    bool found = table != NULL;
    for (int i = 0; found && i < FIELD_COUNT; i++)
        found = (i <= FIELD_TO ? table_require : table_choose)(table, FIELD_NAMES[i], &columns[i],
                                                               error);
    enum table_step step = TABLE_FAILED;
    if (found)
        do
            step = table_next(table, error);
        while (step == TABLE_ROW && read_range(table, columns, procedure, limits, error));
    table_close(table);
    return step == TABLE_END &&
           (limits->count || FAIL(error, _("%s: there are no limits in it"), path));
}

/* Returns whether it added any. */
static bool fill_channel(struct limits *limits, const struct limits *from, const char *channel)
{
    size_t before = limits->count;
    FOR_EACH (limit, limits)
        if (text_equal(limit->channel, channel))
            return false;
    FOR_EACH (limit, from)
        if (text_equal(limit->channel, channel))
            ARRAY_PUSH(limits, *limit);
    return limits->count > before;
}

bool tolerances_gather(struct tolerances *tolerances, const struct procedure *procedure,
                       const char *path, const struct profile *device, struct error *error)
{
    *tolerances = (struct tolerances){0};
    if (path && !read_table(path, procedure, &tolerances->limits, error))
        return false;
    bool uses_device = false;
    FOR_EACH (step, &procedure->steps) {
        if (!step->channel)
            continue;
        fill_channel(&tolerances->limits, &step->channel->limits, step->name);
        uses_device |= device && fill_channel(&tolerances->limits, &device->limits, step->name);
    }
    const char *file = path ? file_name(path) : "";
    if (path || uses_device)
        tolerances->source = text_format("%s%s%s", file, path && uses_device ? ", " : "",
                                         uses_device ? device->name : "");
    return true;
}

void tolerances_free(struct tolerances *tolerances)
{
    free(tolerances->limits.items);
    free(tolerances->source);
    *tolerances = (struct tolerances){0};
}

const struct limit *tolerances_find(const struct tolerances *tolerances,
                                    const struct measurand *channel, double setpoint)
{
    const struct limit *limit = limits_find(&tolerances->limits, channel->name, setpoint);
    return limit || !channel_needs_ranges(channel)
               ? limit
               : limits_find(&tolerances->limits, channel->name, fabs(setpoint));
}

struct setpoint_span tolerances_span(const struct tolerances *tolerances,
                                     const struct measurand *channel)
{
    struct setpoint_span span = {NAN, NAN};
    FOR_EACH (limit, &tolerances->limits)
        if (text_equal(limit->channel, channel->name))
            span = (struct setpoint_span){fmin(span.from, limit->from), fmax(span.to, limit->to)};
    return span;
}
