#include "base/ini_file.h"

#include "base/core/encoding.h"
#include "base/os/file.h"

void ini_error(const struct ini_file *file, int line, struct error *error, const char *format, ...)
{
    AUTO_FREE struct buffer cause = {0};
    BUFFER_PRINTF_REST(&cause, format);
    error_set(error, "%s:%d: %s", file->path, line, buffer_text(&cause));
}

static char *lower_case(const char *text)
{
    char *lower = text_duplicate(text);
    for (char *at = lower; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
    return lower;
}

static void add_section(struct ini_file *file, const char *name, int line)
{
    ARRAY_PUSH(&file->sections, (struct ini_section){.name = lower_case(name), .line = line});
}

struct parse {
    struct ini_file *file;
    int line;
    struct ini_entry *entry; /* of the line above, or NULL */
    size_t entry_indent;
};

static void add_entry(struct parse *parse, const char *key, const char *value)
{
    struct ini_sections *sections = &parse->file->sections;
    if (sections->count == 0)
        add_section(parse->file, "", parse->line);
    struct ini_entries *entries = &sections->items[sections->count - 1].entries;
    struct ini_entry entry = {lower_case(key), text_duplicate(value), parse->line, false};
    ARRAY_PUSH(entries, entry);
    parse->entry = &entries->items[entries->count - 1];
}

static char *without_comment(char *line)
{
    line = text_trim(line);
    char *comment = *line == '#' ? line : strchr(line, ';');
    while (comment && comment > line && !strchr(" \t", comment[-1]))
        comment = strchr(comment + 1, ';');
    if (comment)
        *comment = '\0';
    return text_trim(line);
}

/* Not left to inih: outside Debian it is built to cut lines at 200 bytes. */
static bool parse_line(struct parse *parse, char *line, struct error *error)
{
    struct ini_file *file = parse->file;
    size_t indent = strspn(line, " \t");
    struct ini_entry *continued = indent > parse->entry_indent ? parse->entry : NULL;
    parse->entry = NULL;
    line = without_comment(line);
    if (!*line)
        return true;
    char *separator = strpbrk(line, *line == '[' ? "]" : "=:");
    if (strlen(line) + (continued && !separator ? strlen(continued->value) : 0) > INI_LINE_LIMIT)
        return INI_FAIL(file, parse->line, error, _("line longer than %d bytes"), INI_LINE_LIMIT);
    if (separator && *line == '[') {
        *separator = '\0';
        add_section(file, text_trim(line + 1), parse->line);
    } else if (separator) {
        *separator = '\0';
        add_entry(parse, text_trim(line), text_trim(separator + 1));
        parse->entry_indent = indent;
    } else if (continued && *line != '[') {
        char *start = continued->value;
        continued->value = text_format("%s%s%s", start, *start ? " " : "", line);
        free(start);
        parse->entry = continued;
    } else {
        return INI_FAIL(file, parse->line, error, _("expected [section] or key = value: %s"), line);
    }
    return true;
}

struct ini_file *ini_file_parse(const char *path, const void *bytes, size_t size,
                                struct error *error)
{
    struct parse parse = {.file = NEW(struct ini_file)};
    parse.file->path = text_duplicate(path);
    AUTO_FREE struct buffer text = {0};
    bool parsed = encoding_to_utf8(path, bytes, size, &text, error);
    for (char *rest = text.data; parsed && rest;) {
        parse.line++;
        parsed = parse_line(&parse, strsep(&rest, "\n"), error);
    }
    if (parsed)
        return parse.file;
    ini_file_free(parse.file);
    return NULL;
}

struct ini_file *ini_file_load(const char *path, struct error *error)
{
    AUTO_FREE struct buffer bytes = {0};
    struct ini_file *file = NULL;
    if (file_read(path, INI_FILE_LIMIT, &bytes, error))
        file = ini_file_parse(path, buffer_text(&bytes), bytes.size, error);
    return file;
}

void ini_file_free(struct ini_file *file)
{
    if (!file)
        return;
    FOR_EACH (section, &file->sections) {
        FOR_EACH (entry, &section->entries) {
            free(entry->key);
            free(entry->value);
        }
        free(section->entries.items);
        free(section->name);
    }
    free(file->sections.items);
    free(file->path);
    free(file);
}

struct ini_section *ini_find_section(const struct ini_file *file, const char *name)
{
    FOR_EACH (section, &file->sections)
        if (strcasecmp(section->name, name) == 0)
            return section;
    return NULL;
}

struct ini_entry *ini_find(const struct ini_section *section, const char *key)
{
    if (!section)
        return NULL;
    FOR_EACH (entry, &section->entries) {
        if (strcasecmp(entry->key, key) == 0) {
            entry->used = true;
            return entry;
        }
    }
    return NULL;
}

const char *ini_text(const struct ini_section *section, const char *key)
{
    const struct ini_entry *entry = ini_find(section, key);
    return entry ? entry->value : NULL;
}

const char *ini_translated(const struct ini_section *section, const char *key, const char *language)
{
    const char *text = ini_text(section, key);
    if (!section)
        return NULL;
    AUTO_FREE char *start = text_format("%s[", key), *wanted = text_format("%s[%s]", key, language);
    FOR_EACH (entry, &section->entries) {
        entry->used |= text_starts_with(entry->key, start);
        if (text_equal(entry->key, wanted))
            text = entry->value;
    }
    return text;
}

bool ini_number(const struct ini_file *file, const struct ini_section *section, const char *key,
                double low, double high, double *value, struct error *error)
{
    const struct ini_entry *entry = ini_find(section, key);
    if (!entry)
        return true;
    double number;
    if (!number_parse(entry->value, &number) || number < low || number > high)
        return INI_FAIL(file, entry->line, error, _("%s takes a number from %g to %g, not '%s'"),
                        key, low, high, entry->value);
    *value = number;
    return true;
}

bool ini_choice(const struct ini_file *file, const struct ini_section *section, const char *key,
                const char *const *choices, int *value, struct error *error)
{
    const struct ini_entry *entry = ini_find(section, key);
    if (!entry)
        return true;
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(entry->value, choices[i]) == 0) {
            *value = i;
            return true;
        }
    }
    AUTO_FREE struct buffer list = {0};
    for (int i = 0; choices[i]; i++)
        buffer_add_item(&list, ", ", choices[i]);
    ini_error(file, entry->line, error, _("%s takes one of %s; not '%s'"), key, buffer_text(&list),
              entry->value);
    return false;
}

bool ini_flag(const struct ini_file *file, const struct ini_section *section, const char *key,
              bool *value, struct error *error)
{
    static const char *const ANSWERS[] = {"no", "yes", NULL};
    int answer = *value;
    bool known = ini_choice(file, section, key, ANSWERS, &answer, error);
    *value = answer;
    return known;
}

bool ini_check_all_used(const struct ini_file *file, struct error *error)
{
    FOR_EACH (section, &file->sections)
        FOR_EACH (entry, &section->entries)
            if (!entry->used)
                return INI_FAIL(file, entry->line, error, _("unknown or repeated key '%s' in [%s]"),
                                entry->key, section->name);
    return true;
}

const char *ini_local_text(const struct ini_section *section, const char *key,
                           const char *otherwise)
{
    const char *text = ini_translated(section, key, language_code());
    return text && *text ? text : otherwise;
}
