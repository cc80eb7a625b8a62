#include "metrology/procedure/tolerances.h"

#include "base/os/file.h"
#include "metrology/common/cells.h"

enum { FIELD_CHANNEL, FIELD_FROM, FIELD_TO, FIELD_ABSOLUTE, FIELD_PERCENT, FIELD_COUNT };

static const char *const FIELD_NAMES[FIELD_COUNT] = {"channel|канал", "from|min|от", "to|max|до",
                                                     "absolute|limit|абсолютная|предел",
                                                     "percent|relative|относительная"};

struct limits_reader {
    struct table *table;
    int columns[FIELD_COUNT];
    const struct procedure *procedure;
    struct limits *limits;
};

static bool read_range(void *context, struct error *error)
{
    struct limits_reader *reader = context;
    struct table *table = reader->table;
    const int *columns = reader->columns;
    struct limits *limits = reader->limits;
    const struct measurand *channel = procedure_require_channel(
        reader->procedure, table_text(table, columns[FIELD_CHANNEL]), error);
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

bool tolerances_load(struct tolerances *tolerances, const struct procedure *procedure,
                     const char *path, struct buffer *notes, struct error *error)
{
    struct limits_reader reader = {.table = table_open(path, "channel|from|to|канал|от|до", error),
                                   .procedure = procedure,
                                   .limits = &tolerances->limits};
    bool read = reader.table != NULL;
    for (int i = 0; read && i < FIELD_COUNT; i++)
        read = (i <= FIELD_TO ? table_require : table_choose)(reader.table, FIELD_NAMES[i],
                                                              &reader.columns[i], error);
    read = read && read_rows(reader.table, path, read_range, &reader, notes, error);
    table_close(reader.table);
    tolerances->source = text_duplicate(file_name(path));
    return read && (reader.limits->count || FAIL(error, _("%s: there are no limits in it"), path));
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

void tolerances_fill(struct tolerances *tolerances, const struct procedure *procedure,
                     const struct profile *device)
{
    bool uses_device = false;
    FOR_EACH (step, &procedure->steps) {
        if (!step->channel)
            continue;
        fill_channel(&tolerances->limits, &step->channel->limits, step->name);
        uses_device |= device && fill_channel(&tolerances->limits, &device->limits, step->name);
    }
    tolerances->settling_s =
        device && !isnan(device->settling_s) ? device->settling_s : procedure->settling_s;
    if (!uses_device)
        return;
    AUTO_FREE char *file = tolerances->source;
    tolerances->source = text_format("%s%s%s", file ? file : "", file ? ", " : "", device->name);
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
