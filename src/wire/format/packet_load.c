/* Reads a [packet NAME] section of a profile. */

#include <iconv.h>

#include "wire/format/format.h"
#include "wire/format/notation.h"

struct packet_loader {
    const struct ini_file *file;
    const struct ini_section *section, *stream;
    struct packet *packet;
    struct notation_context notation;
    struct error *error;
    const struct added_channels *added;
};

/* Gives the cause in the error its place. */
static bool locate_error(const struct packet_loader *loader, const struct ini_entry *entry)
{
    struct error cause = *loader->error;
    return INI_FAIL(loader->file, entry->line, loader->error, "%s: %s", entry->key, cause.text);
}

static bool refuse(const struct packet_loader *loader, const char *cause)
{
    return INI_FAIL(loader->file, loader->section->line, loader->error, "[%s]: %s",
                    loader->section->name, cause);
}

static bool load_count(const struct packet_loader *loader, const char *key, int most, int *count)
{
    double value = *count;
    if (!ini_number(loader->file, loader->section, key, 1, most, &value, loader->error))
        return false;
    *count = (int)value;
    return *count == value || refuse(loader, _("repeat, step and slots take whole numbers"));
}

/* From the profile's UTF-8 to the device's own letters. */
static bool encode_text(const struct packet_loader *loader, char **text)
{
    static const char *const ENCODINGS[] = {"utf-8", "cp866", "windows-1251", "koi8-r", NULL};
    int chosen = 0;
    if (!ini_choice(loader->file, loader->stream, "encoding", ENCODINGS, &chosen, loader->error))
        return false;
    if (!chosen || !*text)
        return true;
    size_t left = strlen(*text), room = left;
    char *encoded = memory_zeroed(room + 1, 1), *in = *text, *out = encoded;
    iconv_t converter = iconv_open(ENCODINGS[chosen], "UTF-8");
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
    }
    if (left)
        ini_error(loader->file, loader->section->line, loader->error,
                  _("'%.40s' cannot be written in %s"), in, ENCODINGS[chosen]);
    free(*text);
    *text = encoded;
    return !left;
}

static bool load_field(const struct packet_loader *loader, const struct ini_entry *entry,
                       struct field *field)
{
    return !entry || notation_field(&loader->notation, entry->value, field, loader->error) ||
           locate_error(loader, entry);
}

static bool load_flag_rule(const struct packet_loader *loader, const char *key,
                           struct flag_rule *rule)
{
    const struct ini_entry *entry = ini_find(loader->section, key);
    if (entry && !notation_flag_rule(&loader->notation, entry->value, rule, loader->error))
        return locate_error(loader, entry);
    FOR_EACH (test, rule)
        if (!encode_text(loader, &test->word))
            return false;
    return true;
}

static bool load_shape(struct packet_loader *loader)
{
    struct packet *packet = loader->packet;
    const struct ini_entry *bytes = ini_find(loader->section, "bytes");
    const struct ini_entry *text = ini_find(loader->section, "text");
    if (!bytes == !text)
        return refuse(loader, _("a packet needs either 'bytes' or 'text'"));
    if (text) {
        packet->is_text = true;
        loader->notation.template = &packet->template;
        AUTO_FREE char *shape = text_duplicate(text->value);
        if (!encode_text(loader, &shape))
            return false;
        if (!line_template_parse(shape, &packet->template, loader->error))
            return locate_error(loader, text);
        packet->fixed_bits = line_template_fixed_bits(&packet->template);
        return true;
    }
    if (!pattern_parse(bytes->value, &packet->pattern, loader->error))
        return locate_error(loader, bytes);
    if (!packet->pattern.stretches)
        loader->notation.frame_size = (int)packet->pattern.sets.count;
    FOR_EACH (set, &packet->pattern.sets)
        packet->fixed_bits += byte_set_fixed_bits(set);
    return true;
}

static bool counts_from_end(const struct pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++)
        if (pieces->items[i].index < 0)
            return true;
    return false;
}

static bool load_length(const struct packet_loader *loader)
{
    struct packet *packet = loader->packet;
    if (packet->is_text)
        return true;
    return load_field(loader, ini_find(loader->section, "length"), &packet->length) &&
           (!counts_from_end(&packet->length.pieces) ||
            refuse(loader, _("the bytes of 'length' must be counted from the start")));
}

static const struct ini_entry *find_inherited(const struct packet_loader *loader, const char *key)
{
    const struct ini_entry *common = ini_find(loader->stream, key);
    const struct ini_entry *own = ini_find(loader->section, key);
    return own ? own : common;
}

static bool refuse_checksum(const struct packet_loader *loader, const struct ini_entry *entry)
{
    AUTO_FREE struct buffer kinds = {0};
    for (const struct checksum *kind = CHECKSUMS; kind->name; kind++)
        buffer_printf(&kinds, ", %s", kind->name);
    error_set(loader->error, _("'%.40s' is not one of: none%s"), entry->value, kinds.data);
    return locate_error(loader, entry);
}

/* By default a checksum covers all that comes before it. */
static bool cover_all_before(const struct packet_loader *loader, struct frame_check *check)
{
    int earliest = check->place.items[0].index;
    for (size_t i = 0; i < check->place.count; i++) {
        const struct piece *piece = &check->place.items[i];
        if (piece->of_number || piece->index == 0)
            return refuse(loader, _("say with 'checksum_of' which bytes the checksum covers"));
        earliest = piece->index < earliest ? piece->index : earliest;
    }
    check->last = earliest - 1;
    return true;
}

static bool load_check(const struct packet_loader *loader)
{
    struct frame_check *check = &loader->packet->check;
    const struct ini_entry *kind = find_inherited(loader, "checksum");
    const struct ini_entry *place = find_inherited(loader, "checksum_in");
    const struct ini_entry *span = find_inherited(loader, "checksum_of");
    if (!kind)
        return (!place && !span) || refuse(loader, _("'checksum' must name the kind of checksum"));
    if (strcasecmp(kind->value, "none") == 0)
        return true;
    if (!(check->kind = checksum_find(kind->value)))
        return refuse_checksum(loader, kind);
    const char *pieces = place ? place->value : check->kind->bits == 8 ? "b-1" : "b-2 b-1";
    if (!notation_pieces(&loader->notation, pieces, &check->place, loader->error))
        return locate_error(loader, place ? place : kind);
    if (!span)
        return cover_all_before(loader, check);
    return notation_span(&loader->notation, span->value, &check->first, &check->last,
                         loader->error) ||
           locate_error(loader, span);
}

/* Pieces may name slots only after this, so what frames a packet never depends on one. */
static bool load_slots(struct packet_loader *loader)
{
    struct packet *packet = loader->packet;
    if (!load_count(loader, "slots", SLOT_LIMIT, &packet->slots) ||
        !load_field(loader, ini_find(loader->section, "slot"), &packet->slot) ||
        !load_flag_rule(loader, "first_slot", &packet->first_slot))
        return false;
    loader->notation.slots = packet->slots;
    int ways = (packet->slot.pieces.count > 0) + (packet->first_slot.count > 0);
    return ways == (packet->slots > 0) ||
           refuse(loader, _("'slots' goes with either 'slot' or 'first_slot'"));
}

static bool load_fields(const struct packet_loader *loader, enum channel id)
{
    struct fields *fields = &loader->packet->fields[id];
    const char *key = channel_info(id, loader->added)->key;
    size_t most = channel_is_wave(id) ? FRAME_LIMIT : *key != 0;
    FOR_EACH (entry, &loader->section->entries) {
        if (!text_equal(entry->key, key) || fields->count == most)
            continue;
        entry->used = true;
        ARRAY_PUSH(fields, (struct field){0});
        if (!load_field(loader, entry, &fields->items[fields->count - 1]))
            return false;
        if (channel_is_wave(id) && field_is_limited(&fields->items[fields->count - 1]))
            return refuse(loader, _("'proven' is for readings, not for a waveform"));
    }
    if (fields->count)
        return true;
    const struct template_part *number = NULL;
    while (fields->count < most &&
           (number = line_template_find(&loader->packet->template, key, number)))
        ARRAY_PUSH(fields, notation_number_field(number));
    return true;
}

static void include_wave_bytes(struct packet *packet, const struct pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++) {
        int index = pieces->items[i].index;
        if (packet->first_wave_byte < 0 || index < packet->first_wave_byte)
            packet->first_wave_byte = index;
        if (index > packet->last_wave_byte)
            packet->last_wave_byte = index;
    }
}

static bool load_repeat(const struct packet_loader *loader)
{
    struct packet *packet = loader->packet;
    const char *repeat = ini_text(loader->section, "repeat");
    if (repeat && strcasecmp(repeat, "fill") == 0)
        packet->repeat = REPEAT_FILL;
    else if (!load_count(loader, "repeat", FRAME_LIMIT, &packet->repeat))
        return false;
    if (!load_count(loader, "step", FRAME_LIMIT, &packet->step))
        return false;
    bool movable = !packet->is_text;
    for (int id = 0; id < CHANNEL_READINGS; id++) {
        FOR_EACH (field, &packet->fields[id]) {
            include_wave_bytes(packet, &field->pieces);
            movable &= !counts_from_end(&field->pieces);
        }
    }
    if (packet->repeat != 1 && (!movable || packet->last_wave_byte < 0))
        return refuse(loader, _("'repeat' needs a waveform in bytes counted from the start"));
    if (packet->last_wave_byte + (packet->repeat - 1) * packet->step >= loader->notation.frame_size)
        return refuse(loader, _("with this 'repeat' and 'step' the samples run past the frame"));
    return packet_sample_count(packet, (size_t)loader->notation.frame_size) <= SAMPLE_LIMIT ||
           refuse(loader, _("the packet holds too many samples"));
}

static bool load_evidence(const struct packet_loader *loader)
{
    const char *word = ini_text(loader->section, "detect");
    bool is_weak = word && strcasecmp(word, "weak") == 0, counts = true;
    bool loaded =
        is_weak || ini_flag(loader->file, loader->section, "detect", &counts, loader->error);
    loader->packet->evidence = is_weak ? EVIDENCE_WEAK : counts ? EVIDENCE_FULL : EVIDENCE_NONE;
    return loaded;
}

bool packet_load(const struct ini_file *file, const struct ini_section *section,
                 const struct ini_section *stream, const struct added_channels *added,
                 struct packet *packet, struct error *error)
{
    const char *name = section->name + strlen("packet");
    *packet = (struct packet){
        .name = text_duplicate(name + strspn(name, " \t")),
        .repeat = 1,
        .step = 1,
        .first_wave_byte = -1,
        .last_wave_byte = -1,
        .rate_hz = NAN,
        .request = NO_REQUEST,
    };
    struct packet_loader loader = {file,  section, stream, packet, {.frame_size = FRAME_LIMIT},
                                   error, added};
    bool loaded =
        load_shape(&loader) && load_length(&loader) && load_check(&loader) && load_slots(&loader);
    for (enum channel id = 0; loaded && id < CHANNEL_DERIVED; id++) {
        loaded = load_fields(&loader, id);
        packet->field_mask |= (unsigned)(packet->fields[id].count > 0) << id;
    }
    for (enum flag_id id = 0; loaded && id < FLAG_COUNT; id++) {
        loaded = load_flag_rule(&loader, FLAG_KEYS[id], &packet->flags[id]);
        packet->flag_mask |= (unsigned)(packet->flags[id].count > 0) << id;
    }
    return loaded && load_repeat(&loader) &&
           ini_number(file, section, "rate_hz", LOWEST_RATE_HZ, HIGHEST_RATE_HZ, &packet->rate_hz,
                      error) &&
           load_evidence(&loader);
}
