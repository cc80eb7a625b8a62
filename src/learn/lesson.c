/* Writes a lesson out: as an explanation, and as a profile with that explanation at its head. */
#include <string.h>
#include <sys/stat.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/data.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "learn/learn.h"

enum { COMMENT_COLUMNS = 98, LONGEST_NAME = 48 };

struct layout {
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

static void write_item(const char *text, struct layout layout, struct buffer *out)
{
    size_t used = 1;
    buffer_printf(out, "%s-", layout.margin);
    for (size_t size; *text; text += size + strspn(text + size, " ")) {
        size = strcspn(text, " ");
        size_t width = 1 + count_characters(text, size);
        if (used > 1 && used + width > layout.columns) {
            buffer_printf(out, "\n%s ", layout.margin);
            used = 1;
        }
        buffer_printf(out, " %.*s", (int)size, text);
        used += width;
    }
    buffer_add_byte(out, '\n');
}

static void write_notes(const char *heading, const struct notes *notes, struct layout layout,
                        struct buffer *out)
{
    if (notes->count > 0)
        buffer_printf(out, "%s%s\n", layout.margin, layout.is_stored ? heading : _(heading));
    FOR_EACH (note, notes)
        write_item(layout.is_stored ? note->stored : note->shown, layout, out);
}

static void write_account(const struct lesson *lesson, struct layout layout, struct buffer *out)
{
    write_notes(N_("Found:"), &lesson->findings, layout, out);
    write_notes(N_("Still unsure:"), &lesson->doubts, layout, out);
    write_notes(N_("Not decided:"), &lesson->needs, layout, out);
}

void lesson_explain(const struct lesson *lesson, size_t columns, struct buffer *out)
{
    write_account(lesson, (struct layout){"", columns, false}, out);
}

static struct ini_file *load_namesake(const char *name)
{
    struct error ignored;
    char *path = data_find("devices", name, ".ini", &ignored);
    struct ini_file *file = path ? ini_file_load(path, &ignored) : NULL;
    free(path);
    if (file)
        return file;
    path = data_find_shipped("devices", name, ".ini");
    file = path ? ini_file_load(path, &ignored) : NULL;
    free(path);
    return file;
}

static void copy_entries(const struct ini_section *section, const char *prefix, struct buffer *out)
{
    for (size_t i = 0; section && i < section->entries.count; i++)
        if (text_starts_with(section->entries.items[i].key, prefix))
            buffer_printf(out, "%s = %s\n", section->entries.items[i].key,
                          section->entries.items[i].value);
}

static void write_device(const struct lesson *lesson, const char *name,
                         const struct ini_file *namesake, struct buffer *out)
{
    static const char *const PUBLISHED[] = {"limits", "specifications"};
    const struct ini_section *device = namesake ? ini_find_section(namesake, "device") : NULL;
    buffer_add_text(out, "\n[device]\n");
    if (ini_find(device, "title"))
        copy_entries(device, "title", out);
    else
        buffer_printf(out, "title = %s\n", name);
    buffer_add_text(out, lesson->verdict == LESSON_LEARNED
                             ? "checked = learned from a wire log\n"
                               "checked[ru] = формат определён по журналу обмена\n"
                             : "checked = a guess from a wire log that could not decide\n"
                               "checked[ru] = формат угадан: журнала обмена не хватило\n");
    for (size_t i = 0; namesake && i < COUNT_OF(PUBLISHED); i++) {
        const struct ini_section *section = ini_find_section(namesake, PUBLISHED[i]);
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
        char *line = text_format("\n%s = ", entry->key);
        if (!strstr(format, line))
            buffer_printf(out, "%s = %s\n", entry->key, entry->value);
        free(line);
    }
    buffer_add_text(out, format + port_size);
}

void lesson_write_profile(const struct lesson *lesson, const char *name, struct buffer *out)
{
    struct error ignored;
    buffer_add_text(
        out, "# Written by `oxibench learn` from a wire log and readings of the display.\n#\n");
    write_account(lesson, (struct layout){"# ", COMMENT_COLUMNS, true}, out);
    name = profile_name_check(name, &ignored) ? name : "learned";
    struct ini_file *namesake = load_namesake(name);
    write_device(lesson, name, namesake, out);
    write_format(buffer_text(&lesson->format), namesake ? ini_find_section(namesake, "port") : NULL,
                 out);
    ini_file_free(namesake);
}

bool profile_name_check(const char *name, struct error *error)
{
    size_t size = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    return (size > 0 && size <= LONGEST_NAME && !name[size] && name[0] != '-') ||
           FAIL(error,
                _("'%.60s' cannot name a profile: use up to %d Latin letters, digits, - and _"),
                name, LONGEST_NAME);
}

static bool keep_earlier(const char *path, struct error *error)
{
    struct stat info;
    struct buffer earlier = {0};
    char *old = text_format("%s.old", path);
    bool kept =
        stat(path, &info) != 0 || !S_ISREG(info.st_mode) ||
        (file_read(path, INI_FILE_LIMIT, &earlier, error) && file_replace(old, &earlier, error));
    buffer_free(&earlier);
    free(old);
    return kept;
}

bool lesson_save_as(const struct lesson *lesson, const char *name, const char *path,
                    struct error *error)
{
    struct buffer profile = {0};
    lesson_write_profile(lesson, name, &profile);
    bool saved = keep_earlier(path, error) && file_replace(path, &profile, error);
    buffer_free(&profile);
    return saved;
}

char *lesson_save(const struct lesson *lesson, const char *name, struct error *error)
{
    if (!profile_name_check(name, error))
        return NULL;
    char *path = data_user_path("devices/%s.ini", name);
    if (file_make_parents(path, error) && lesson_save_as(lesson, name, path, error))
        return path;
    free(path);
    return NULL;
}
