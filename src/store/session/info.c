#include "store/session/info.h"

#include "table/table.h"

/* A size of 0 marks a number. */
#define TEXT_KEY(member) #member, offsetof(struct session_info, member), sizeof(INFO.member)
#define NUMBER_KEY(member) #member, offsetof(struct session_info, member), 0
#define INFO (*(struct session_info *)NULL)
static const struct key {
    const char *name;
    size_t offset, size;
} KEYS[] = {
    {TEXT_KEY(start)},          {TEXT_KEY(device)},      {TEXT_KEY(line)},
    {TEXT_KEY(port)},           {TEXT_KEY(subject)},     {TEXT_KEY(curve)},
    {NUMBER_KEY(wave_rate_hz)}, {NUMBER_KEY(pleth_low)}, {NUMBER_KEY(pleth_high)},
};

static void write_key(struct rows *rows, const char *key, const char *value)
{
    row_text(rows, key);
    row_text(rows, value);
    row_end(rows);
}

static void write_if_changed(struct rows *rows, const struct key *key, const void *member,
                             const void *before)
{
    if (key->size) {
        if (!text_equal(member, before))
            write_key(rows, key->name, member);
    } else if (!isnan(*(const double *)member) &&
               *(const double *)member != *(const double *)before) {
        row_text(rows, key->name);
        row_number(rows, *(const double *)member, 4);
        row_end(rows);
    }
}

static void write_channel_key(struct rows *rows, const struct channel_info *channel,
                              const char *member, const char *value)
{
    AUTO_FREE char *key = text_format("channel.%s.%s", channel->key, member);
    write_key(rows, key, value);
}

void session_info_write(struct rows *rows, const struct session_info *info,
                        const struct session_info *before)
{
    if (!*before->start) {
        write_key(rows, "format", number_short(SESSION_FORMAT, 0).text);
        write_key(rows, "program", PACKAGE_STRING);
    }
    for (const struct key *key = KEYS; key < KEYS + COUNT_OF(KEYS); key++)
        write_if_changed(rows, key, (const char *)info + key->offset,
                         (const char *)before + key->offset);
    for (size_t i = before->channels.count; i < info->channels.count; i++) {
        const struct channel_info *channel = &info->channels.items[i];
        write_channel_key(rows, channel, "title", channel->title);
        write_channel_key(rows, channel, "unit", channel->unit);
        write_channel_key(rows, channel, "decimals", number_short(channel->decimals, 0).text);
    }
    /* "no" waits for the device, which may turn out to be the simulator. */
    if (!before->simulated && (info->simulated || (*info->device && !*before->device)))
        write_key(rows, "simulated", info->simulated ? "yes" : "no");
}

static void read_channel_key(const char *name, const char *text, struct added_channels *added)
{
    char key[sizeof added->items->key], member[16];
    if (sscanf(name, "channel.%31[a-z0-9_].%15s", key, member) != 2)
        return;
    if (channel_find(key, added) == CHANNEL_COUNT)
        channel_add(added, key);
    size_t index = (size_t)channel_find(key, added) - CHANNEL_ADDED;
    if (index >= added->count)
        return;
    struct channel_info *channel = &added->items[index], before = *channel;
    double decimals;
    if (text_equal(member, "decimals") && number_parse(text, &decimals))
        channel->decimals = (int)number_clamp(decimals, 0, 6);
    channel_set_title(channel, text_equal(member, "title") ? text : before.title,
                      text_equal(member, "unit") ? text : before.unit);
}

static bool read_key(struct table *table, const char *name, int column, struct session_info *info,
                     struct error *error)
{
    const char *text = row_unguarded(table_text(table, column));
    double format;
    if (strcasecmp(name, "format") == 0)
        return (number_parse(text, &format) && format <= SESSION_FORMAT) ||
               TABLE_FAIL(table, error, _("session format '%s' needs a later oxibench"), text);
    read_channel_key(name, text, &info->channels);
    if (strcasecmp(name, "simulated") == 0)
        info->simulated = strcasecmp(text, "no") != 0;
    for (const struct key *key = KEYS; key < KEYS + COUNT_OF(KEYS); key++) {
        void *member = (char *)info + key->offset;
        if (strcasecmp(name, key->name) != 0)
            continue;
        if (!key->size)
            return table_number(table, column, member, error);
        text_copy(member, key->size, text);
        text_make_printable(member, "");
    }
    return true;
}

bool session_info_read(const char *path, struct session_info *info, struct error *error)
{
    *info = SESSION_INFO_UNKNOWN;
    struct table *table = table_open(path, "key", error);
    if (!table)
        return false;
    table_allow_short_end(table);
    int key, value;
    bool good =
        table_require(table, "key", &key, error) && table_require(table, "value", &value, error);
    enum table_step step = TABLE_FAILED;
    while (good && (step = table_next(table, error)) == TABLE_ROW)
        good = read_key(table, table_text(table, key), value, info, error);
    table_close(table);
    info->wave_rate_hz = fmax(info->wave_rate_hz, 0);
    return good && step == TABLE_END;
}
