/* Writes a result out: as an explanation, and as a profile with that explanation at its head. */

#include "base/data.h"
#include "base/decimal_mark.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "learn/learn.h"

enum { COMMENT_COLUMNS = 98, LONGEST_NAME = 48 };

void notes_add(struct notes *notes, const char *format, ...)
{
    struct buffer shown = {0}, stored = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&shown, _(format), arguments);
    va_end(arguments);
    decimal_mark_apply(shown.data, language_code());
    va_start(arguments, format);
    buffer_vprintf(&stored, format, arguments);
    va_end(arguments);
    ARRAY_PUSH(notes, (struct note){shown.data, stored.data});
}

void notes_add_plain(struct notes *notes, const char *text)
{
    ARRAY_PUSH(notes, (struct note){text_duplicate(_(text)), text_duplicate(text)});
}

static void notes_free(struct notes *notes)
{
    FOR_EACH (note, notes) {
        free(note->shown);
        free(note->stored);
    }
    free(notes->items);
    *notes = (struct notes){0};
}

void learn_result_free(struct learn_result *result)
{
    notes_free(&result->findings);
    notes_free(&result->doubts);
    notes_free(&result->problems);
    buffer_free(&result->format);
}

struct text_style {
    const char *margin;
    size_t columns;
    bool is_stored;
};

static size_t count_characters(const char *text, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += (text[i] & 0xC0) != 0x80;
    return count;
}

static void write_item(const char *text, struct text_style style, struct buffer *out)
{
    size_t used = 1;
    buffer_printf(out, "%s-", style.margin);
    for (size_t size; *text; text += size + strspn(text + size, " ")) {
        size = strcspn(text, " ");
        size_t width = 1 + count_characters(text, size);
        if (used > 1 && used + width > style.columns) {
            buffer_printf(out, "\n%s ", style.margin);
            used = 1;
        }
        buffer_printf(out, " %.*s", (int)size, text);
        used += width;
    }
    buffer_add_byte(out, '\n');
}

static void write_notes(const char *heading, const struct notes *notes, struct text_style style,
                        struct buffer *out)
{
    if (notes->count > 0)
        buffer_printf(out, "%s%s\n", style.margin, style.is_stored ? heading : _(heading));
    FOR_EACH (note, notes)
        write_item(style.is_stored ? note->stored : note->shown, style, out);
}

static void write_explanation(const struct learn_result *result, struct text_style style,
                              struct buffer *out)
{
    write_notes(N_("Found:"), &result->findings, style, out);
    write_notes(N_("Still unsure:"), &result->doubts, style, out);
    write_notes(N_("Not decided:"), &result->problems, style, out);
}

void learn_result_explain(const struct learn_result *result, size_t columns, struct buffer *out)
{
    write_explanation(result, (struct text_style){"", columns, false}, out);
}

static struct ini_file *load_existing(const char *name)
{
    struct error ignored;
    AUTO_FREE char *own = data_find("devices", name, ".ini", &ignored);
    AUTO_FREE char *shipped = data_find_shipped("devices", name, ".ini");
    struct ini_file *file = own ? ini_file_load(own, &ignored) : NULL;
    return file || !shipped ? file : ini_file_load(shipped, &ignored);
}

static void copy_entries(const struct ini_section *section, const char *prefix, struct buffer *out)
{
    for (size_t i = 0; section && i < section->entries.count; i++)
        if (text_starts_with(section->entries.items[i].key, prefix))
            buffer_printf(out, "%s = %s\n", section->entries.items[i].key,
                          section->entries.items[i].value);
}

static void write_device(const struct learn_result *result, const char *name,
                         const struct ini_file *existing, struct buffer *out)
{
    static const char *const PUBLISHED[] = {"limits", "specifications"};
    const struct ini_section *device = existing ? ini_find_section(existing, "device") : NULL;
    buffer_add_text(out, "\n[device]\n");
    if (ini_find(device, "title"))
        copy_entries(device, "title", out);
    else
        buffer_printf(out, "title = %s\n", name);
    buffer_add_text(out, result->outcome == LEARN_SUCCEEDED
                             ? "checked = learned from a wire log\n"
                               "checked[ru] = формат определён по журналу обмена\n"
                             : "checked = a guess from a wire log that could not decide\n"
                               "checked[ru] = формат угадан: журнала обмена не хватило\n");
    for (size_t i = 0; existing && i < COUNT_OF(PUBLISHED); i++) {
        const struct ini_section *section = ini_find_section(existing, PUBLISHED[i]);
        if (section)
            buffer_printf(out, "\n[%s]\n", PUBLISHED[i]);
        copy_entries(section, "", out);
    }
}

/* A log need not show how the device is started and stopped. What was known of that is kept. */
static void write_format(const char *format, const struct ini_section *known_port,
                         struct buffer *out)
{
    int port_size = (int)(strstr(format, "\n[stream]") - format);
    buffer_printf(out, "\n%.*s", port_size, format);
    for (size_t i = 0; known_port && i < known_port->entries.count; i++) {
        const struct ini_entry *entry = &known_port->entries.items[i];
        AUTO_FREE char *line = text_format("\n%s = ", entry->key);
        if (!strstr(format, line))
            buffer_printf(out, "%s = %s\n", entry->key, entry->value);
    }
    buffer_add_text(out, format + port_size);
}

void learn_result_write_profile(const struct learn_result *result, const char *name,
                                struct buffer *out)
{
    struct error ignored;
    buffer_add_text(
        out, "# Written by `oxibench learn` from a wire log and readings of the display.\n#\n");
    write_explanation(result, (struct text_style){"# ", COMMENT_COLUMNS, true}, out);
    name = profile_name_check(name, &ignored) ? name : "learned";
    struct ini_file *existing = load_existing(name);
    write_device(result, name, existing, out);
    write_format(buffer_text(&result->format), existing ? ini_find_section(existing, "port") : NULL,
                 out);
    ini_file_free(existing);
}

bool profile_name_check(const char *name, struct error *error)
{
    size_t size = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    return (size > 0 && size <= LONGEST_NAME && !name[size] && name[0] != '-') ||
           FAIL(error,
                _("'%.60s' cannot name a profile: use up to %d Latin letters, digits, - and _"),
                name, LONGEST_NAME);
}
