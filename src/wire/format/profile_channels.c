#include "wire/format/profile_channels.h"

#include "wire/format/notation.h"
#include "wire/format/packet.h"

/* A channel's key stands among those of a packet, and among the columns of the trend. */
static bool is_taken(const char *key, const struct added_channels *added)
{
    static const char *const WORDS[] = {
        "bytes",  "text",       "length",  "checksum", "checksum_in", "checksum_of", "slots",
        "slot",   "first_slot", "repeat",  "step",     "rate_hz",     "detect",      "time_s",
        "status", "phase",      "quality", "computed", "simulated"};
    bool taken = channel_find(key, added) != CHANNEL_COUNT;
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        taken |= text_equal(key, WORDS[i]);
    for (enum flag_id id = 0; id < FLAG_COUNT; id++)
        taken |= text_equal(key, FLAG_KEYS[id]);
    return taken;
}

static bool load_channel(const struct ini_file *file, const struct ini_section *section,
                         const char *key, struct added_channels *added, struct error *error)
{
    size_t length = strspn(key, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (*key < 'a' || key[length] || length >= sizeof added->items->key)
        return INI_FAIL(
            file, section->line, error,
            _("name a channel by a short word in Latin letters, such as [channel skin]"));
    if (is_taken(key, added))
        return INI_FAIL(file, section->line, error,
                        _("'%s' has another meaning already; give the channel another name"), key);
    struct channel_info *info = channel_add(added, key);
    if (!info)
        return INI_FAIL(file, section->line, error, _("a profile may add %d channels at most"),
                        ADDED_CHANNEL_LIMIT);
    channel_set_title(info, ini_translated(section, "title", language_code()),
                      ini_translated(section, "unit", language_code()));
    const struct ini_entry *entry = ini_find(section, "range");
    struct code_range range = {info->low, info->high};
    if (entry && !notation_range(entry->value, &range))
        return INI_FAIL(file, entry->line, error, _("write the range as 20..45"));
    double decimals = info->decimals;
    if (!ini_number(file, section, "decimals", 0, 6, &decimals, error))
        return false;
    info->low = range.low;
    info->high = range.high;
    info->decimals = (int)decimals;
    return true;
}

bool profile_channels_load(const struct ini_file *file, struct added_channels *added,
                           struct error *error)
{
    static const char START[] = "channel ";
    FOR_EACH (section, &file->sections) {
        if (!text_starts_with(section->name, START))
            continue;
        const char *key = section->name + strlen(START);
        if (!load_channel(file, section, key + strspn(key, " \t"), added, error))
            return false;
    }
    return true;
}
