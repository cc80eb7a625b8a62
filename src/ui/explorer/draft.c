#include "ui/explorer/draft.h"

#include "wire/format/format.h"

#define RIVAL_PREFIX "or_"

static bool is_field(const char *key)
{
    for (size_t i = 0; i < FLAG_COUNT; i++)
        if (text_equal(key, FLAG_KEYS[i]))
            return true;
    return channel_find(key, NULL) < CHANNEL_ADDED || text_equal(key, "interval") ||
           text_starts_with(key, RIVAL_PREFIX);
}

bool draft_parse(struct draft *draft, const char *text, struct error *error)
{
    *draft = (struct draft){.file = ini_file_parse(_("the framing"), text, strlen(text), error)};
    if (!draft->file)
        return false;
    struct draft_field field = {0};
    FOR_EACH (section, &draft->file->sections) {
        if (!wire_format_is_packet(section))
            continue;
        FOR_EACH (entry, &section->entries) {
            field.is_rival = text_starts_with(entry->key, RIVAL_PREFIX);
            text_copy(field.key, sizeof field.key,
                      entry->key + (field.is_rival ? strlen(RIVAL_PREFIX) : 0));
            text_copy(field.text, sizeof field.text, entry->value);
            if (is_field(entry->key))
                ARRAY_PUSH(&draft->candidates, field);
        }
        field.packet++;
    }
    return true;
}

void draft_free(struct draft *draft)
{
    ini_file_free(draft->file);
    free(draft->candidates.items);
    free(draft->named.items);
    *draft = (struct draft){0};
}

const char *draft_pattern(const struct draft *draft, size_t packet)
{
    FOR_EACH (section, &draft->file->sections)
        if (wire_format_is_packet(section) && packet-- == 0)
            return ini_text(section, ini_find(section, "text") ? "text" : "bytes");
    return NULL;
}

bool draft_frames_alike(const struct draft *a, const struct draft *b)
{
    size_t packet = 0;
    while (text_equal(draft_pattern(a, packet), draft_pattern(b, packet)))
        packet++;
    return !draft_pattern(a, packet) && !draft_pattern(b, packet);
}

void draft_set(struct draft *draft, const char *section_name, const char *key, const char *value)
{
    struct ini_section *section = ini_find_section(draft->file, section_name);
    if (!ini_find(section, key))
        ARRAY_PUSH(&section->entries, (struct ini_entry){.key = text_duplicate(key)});
    struct ini_entry *entry = ini_find(section, key);
    free(entry->value);
    entry->value = text_duplicate(value);
}

void draft_unname(struct draft *draft, const char *key, size_t packet, const char *text)
{
    size_t kept = 0;
    FOR_EACH (field, &draft->named)
        if (!text_equal(field->key, key) &&
            !(field->packet == packet && text_equal(field->text, text)))
            draft->named.items[kept++] = *field;
    draft->named.count = kept;
}

bool draft_has_values(const struct draft *draft)
{
    FOR_EACH (field, &draft->named)
        if (channel_find(field->key, NULL) <= CHANNEL_HR || text_equal(field->key, "interval"))
            return true;
    return false;
}

/* The further samples that learning has found hold only for the wave that it has found. */
static bool keeps_repeat(const struct draft *draft, size_t packet)
{
    size_t waves = 0, as_found = 0;
    FOR_EACH (field, &draft->named) {
        if (field->packet != packet || !channel_is_wave(channel_find(field->key, NULL)))
            continue;
        waves++;
        FOR_EACH (candidate, &draft->candidates)
            as_found += candidate->packet == packet && text_equal(candidate->text, field->text);
    }
    return waves > 0 && as_found >= waves;
}

static void write_sections(const struct draft *draft, const char *stand_in, struct buffer *out)
{
    size_t packet = 0;
    FOR_EACH (section, &draft->file->sections) {
        bool is_packet = wire_format_is_packet(section);
        buffer_printf(out, "%s[%s]\n", out->size ? "\n" : "", section->name);
        FOR_EACH (entry, &section->entries) {
            bool is_repeat = text_equal(entry->key, "repeat") || text_equal(entry->key, "step");
            if (!is_packet || (is_repeat ? keeps_repeat(draft, packet) : !is_field(entry->key)))
                buffer_printf(out, "%s = %s\n", entry->key, entry->value);
        }
        if (!is_packet)
            continue;
        FOR_EACH (field, &draft->named)
            if (field->packet == packet)
                buffer_printf(out, "%s = %s\n", field->key, field->text);
        buffer_add_text(out, packet++ ? "" : stand_in);
    }
}

void draft_write(const struct draft *draft, struct buffer *out)
{
    write_sections(draft, "", out);
}

struct profile *draft_load(const struct draft *draft, struct error *error)
{
    AUTO_FREE struct buffer text = {0};
    buffer_add_text(&text, "[device]\ntitle = draft\n");
    write_sections(draft, draft_has_values(draft) ? "" : "spo2 = b0\n", &text);
    struct profile *profile = profile_parse("draft", text.data, text.size, error);
    /* The technician has seen no file, so its line would only puzzle. */
    const char *cause = profile ? NULL : strstr(error->text, ": ");
    if (cause)
        error_set(error, "%s", cause + 2);
    return profile;
}
