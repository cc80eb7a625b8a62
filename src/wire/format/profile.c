#include "wire/format/profile.h"

#include "base/data.h"
#include "base/os/file.h"
#include "wire/format/format.h"
#include "wire/format/notation.h"

enum { LONGEST_WAIT_S = 3600 };
static const double SHORTEST_WAIT_S = 0.002, SLOWEST_BEAT_S = 2;

static bool load_device(const struct ini_file *file, struct profile *profile, struct error *error)
{
    const struct ini_section *device = ini_find_section(file, "device");
    const char *title = ini_translated(device, "title", language_code());
    const char *checked = ini_translated(device, "checked", language_code());
    profile->name = file_stem(file->path);
    profile->title = text_duplicate(title ? title : profile->name);
    profile->checked = text_duplicate(checked ? checked : "");
    text_make_printable(profile->name, "");
    text_make_printable(profile->title, "");
    text_make_printable(profile->checked, "");
    return ini_flag(file, device, "simulated", &profile->simulated, error);
}

static bool load_port(const struct ini_file *file, struct profile *profile, struct error *error)
{
    const struct ini_section *port = ini_find_section(file, "port");
    const struct ini_entry *line = ini_find(port, "line");
    struct error cause;
    if (line && !line_parse(line->value, &profile->line, &cause))
        return INI_FAIL(file, line->line, error, "%s", cause.text);
    return ini_flag(file, port, "dtr", &profile->dtr, error) &&
           ini_flag(file, port, "rts", &profile->rts, error) &&
           command_load(file, ini_find(port, "start"), &profile->start, error) &&
           command_load(file, ini_find(port, "stop"), &profile->stop, error) &&
           command_load(file, ini_find(port, "keep_alive"), &profile->keep_alive, error) &&
           ini_number(file, port, "keep_alive_s", SHORTEST_WAIT_S, LONGEST_WAIT_S,
                      &profile->keep_alive_s, error) &&
           ini_number(file, port, "poll_s", SHORTEST_WAIT_S, LONGEST_WAIT_S, &profile->poll_s,
                      error);
}

static bool load_limits(const struct ini_file *file, struct profile *profile, struct error *error)
{
    const struct ini_section *limits = ini_find_section(file, "limits");
    if (!limits)
        return true;
    FOR_EACH (entry, &limits->entries) {
        if (!text_equal(entry->key, "spo2") && !text_equal(entry->key, "hr"))
            continue;
        struct limit limit;
        if (!limit_parse(entry->key, entry->value, &limit))
            return INI_FAIL(file, entry->line, error,
                            _("write a limit as '80..99 within 2' or '30..250 within 2 or 3 "
                              "percent'"));
        entry->used = true;
        ARRAY_PUSH(&profile->limits, limit);
    }
    return ini_number(file, limits, "settling_s", 0, LONGEST_WAIT_S, &profile->settling_s, error);
}

static void load_specifications(const struct ini_file *file, struct profile *profile)
{
    const struct ini_section *section = ini_find_section(file, "specifications");
    if (!section)
        return;
    FOR_EACH (entry, &section->entries) {
        if (entry->used || strchr(entry->key, '['))
            continue;
        char *text = text_duplicate(ini_translated(section, entry->key, language_code()));
        text_make_printable(text, "");
        ARRAY_PUSH(&profile->specifications, text);
    }
}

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

static bool load_channels(const struct ini_file *file, struct added_channels *added,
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

/* What comes back when the extremes are written to the waveform. */
static void measure_full_scale(const struct packet *packet, struct profile *profile)
{
    const struct field *pleth = packet->fields[CHANNEL_PLETH].items;
    if (!pleth->pieces.bits)
        return;
    AUTO_FREE struct frame_body *bodies = frame_bodies_new((size_t)packet->slots + 1);
    size_t size =
        packet->is_text || packet->pattern.stretches ? FRAME_LIMIT : packet->pattern.sets.count;
    for (int i = 0; i <= packet->slots; i++)
        pattern_blank(&packet->pattern, size, &bodies[i]);
    struct scope scope = {bodies, bodies + 1, 0};
    field_write(pleth, &scope, &packet->pattern, -INFINITY);
    profile->pleth_low = field_read(pleth, &scope);
    field_write(pleth, &scope, &packet->pattern, INFINITY);
    profile->pleth_high = field_read(pleth, &scope);
}

static bool load_full_scale(const struct ini_file *file, const struct ini_entry *entry,
                            struct profile *profile, struct error *error)
{
    if (entry) {
        struct code_range range;
        if (!notation_range(entry->value, &range) || range.low == range.high)
            return INI_FAIL(file, entry->line, error, _("write pleth_range as 0..100"));
        profile->pleth_low = range.low;
        profile->pleth_high = range.high;
        return true;
    }
    FOR_EACH (packet, &profile->format->packets)
        if (packet->fields[CHANNEL_PLETH].count && isnan(profile->pleth_low))
            measure_full_scale(packet, profile);
    return true;
}

static void describe_format(struct profile *profile)
{
    const struct wire_format *format = profile->format;
    profile->is_text = format->packets.items[0].is_text;
    profile->has_pleth = wire_format_has(format, CHANNEL_PLETH);
    profile->has_light = wire_format_has(format, CHANNEL_IR);
    profile->has_readings = format->has_readings;
    profile->has_intervals = wire_format_has(format, format->interval);
    profile->pulse_from_intervals = profile->has_intervals && !wire_format_has(format, CHANNEL_HR);
    profile->has_pulse =
        format->has_readings && (profile->has_intervals || wire_format_has(format, CHANNEL_HR));
    FOR_EACH (packet, &format->packets)
        FOR_EACH (field, &packet->fields[CHANNEL_HR])
            if (field_is_limited(field))
                profile->pulse_proven_to = fmin(profile->pulse_proven_to, field->proven.high);
    if (!profile->poll_s)
        profile->poll_s = 1 / profile->rate_hz;
    if (!channel_is_wave(format->pace))
        profile->reading_interval_s =
            format->pace == format->interval ? SLOWEST_BEAT_S : 1 / profile->rate_hz;
}

static bool load_stream(const struct ini_file *file, struct profile *profile, struct error *error)
{
    const struct ini_section *stream = ini_find_section(file, "stream");
    FOR_EACH (section, &file->sections)
        if (!stream && wire_format_is_packet(section))
            return INI_FAIL(file, section->line, error, _("packets need [stream] with rate_hz"));
    if (!stream)
        return true;
    if (!ini_number(file, stream, "rate_hz", LOWEST_RATE_HZ, HIGHEST_RATE_HZ, &profile->rate_hz,
                    error))
        return false;
    if (!profile->rate_hz || !profile->line.baud)
        return INI_FAIL(file, stream->line, error,
                        _("a stream needs rate_hz, and 'line' in [port], such as 9600 8N1"));
    if (!(profile->format = wire_format_load(file, &profile->channels, error)))
        return false;
    describe_format(profile);
    return ini_number(file, stream, "reading_interval_s", 1.0 / HIGHEST_RATE_HZ, 1 / LOWEST_RATE_HZ,
                      &profile->reading_interval_s, error) &&
           ini_flag(file, stream, "rate_varies", &profile->rate_varies, error) &&
           load_full_scale(file, ini_find(stream, "pleth_range"), profile, error);
}

static struct profile *profile_from(struct ini_file *file, struct error *error)
{
    if (!file)
        return NULL;
    struct profile *profile = NEW(struct profile);
    *profile = (struct profile){
        .dtr = true,
        .rts = true,
        .keep_alive_s = 5,
        .reading_interval_s = 1,
        .pulse_proven_to = INFINITY,
        .pleth_low = NAN,
        .pleth_high = NAN,
        .settling_s = NAN,
    };
    load_specifications(file, profile);
    bool loaded =
        (file->sections.count ||
         FAIL(error, _("%s: the profile is empty; it should begin with [device]"), file->path)) &&
        load_device(file, profile, error) && load_port(file, profile, error) &&
        load_limits(file, profile, error) && load_channels(file, &profile->channels, error) &&
        load_stream(file, profile, error) && ini_check_all_used(file, error);
    ini_file_free(file);
    if (loaded)
        return profile;
    profile_free(profile);
    return NULL;
}

struct profile *profile_parse(const char *path, const void *text, size_t size, struct error *error)
{
    return profile_from(ini_file_parse(path, text, size, error), error);
}

struct profile *profile_load(const char *name, struct error *error)
{
    AUTO_FREE char *path = data_find("devices", name, ".ini", error);
    return path ? profile_from(ini_file_load(path, error), error) : NULL;
}

void profile_set_rate(struct profile *profile, double rate_hz)
{
    profile->rate_hz = rate_hz;
    profile->rate_varies = false;
    profile->rate_is_given = true;
    FOR_EACH (packet, &profile->format->packets)
        packet->rate_hz = isnan(packet->rate_hz) ? NAN : rate_hz;
    if (!channel_is_wave(profile->format->pace))
        profile->reading_interval_s = 1 / rate_hz;
}

bool profile_require_format(const struct profile *profile, struct error *error)
{
    return profile->format ||
           FAIL(error,
                _("the wire format of %s is not known yet. Learn it from the device with: "
                  "oxibench learn --port PATH"),
                profile->name);
}

void profile_free(struct profile *profile)
{
    if (!profile)
        return;
    FOR_EACH (specification, &profile->specifications)
        free(*specification);
    free(profile->specifications.items);
    free(profile->limits.items);
    wire_format_free(profile->format);
    buffer_free(&profile->start);
    buffer_free(&profile->keep_alive);
    buffer_free(&profile->stop);
    free(profile->checked);
    free(profile->title);
    free(profile->name);
    free(profile);
}
