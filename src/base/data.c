#include "base/data.h"

#include "base/os/file.h"

/* The build leaves links to lab/ and the catalogs beside the program, so it runs uninstalled.
 * The portable launcher names their folder, since there the running program is glibc's loader. */
static char *beside_program_or(const char *name, const char *installed)
{
    const char *home = getenv("OXIBENCH_HOME");
    if (home && *home)
        return text_format("%s/%s", home, name);
    char *program = file_program_folder();
    if (!program)
        return text_duplicate(installed);
    char *path = text_format("%s/.uninstalled/%s", program, name);
    free(program);
    if (file_is_folder(path))
        return path;
    free(path);
    return text_duplicate(installed);
}

char *data_catalog_folder(void)
{
    return beside_program_or("locale", LOCALEDIR);
}

static char *shipped_folder(const char *kind)
{
    const char *chosen = getenv("OXIBENCH_DATA");
    AUTO_FREE char *lab =
        chosen && *chosen ? text_duplicate(chosen) : beside_program_or("lab", PKGDATADIR);
    return text_format("%s/%s", lab, kind);
}

char *data_user_path(const char *format, ...)
{
    struct buffer path = {0};
    const char *config = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (config && *config)
        buffer_printf(&path, "%s/oxibench/", config);
    else
        buffer_printf(&path, "%s/.config/oxibench/", home ? home : ".");
    BUFFER_PRINTF_REST(&path, format);
    return path.data;
}

static char *keep_if_present(char *path)
{
    if (file_exists(path) && !file_is_folder(path))
        return path;
    free(path);
    return NULL;
}

char *data_find_shipped(const char *kind, const char *name, const char *suffix)
{
    AUTO_FREE char *folder = shipped_folder(kind);
    return keep_if_present(text_format("%s/%s%s", folder, name, suffix));
}

static void explain_unknown(const char *kind, const char *name, const char *suffix,
                            struct error *error)
{
    struct names known = data_list(kind, suffix);
    AUTO_FREE struct buffer list = {0};
    FOR_EACH (other, &known)
        buffer_add_item(&list, ", ", *other);
    AUTO_FREE char *folder = shipped_folder(kind);
    if (known.count)
        error_set(error, _("'%s' is not in %s/. Give a path, or one of: %s"), name, kind,
                  list.data);
    else
        error_set(error, _("'%s' not found, and %s is empty. Check OXIBENCH_DATA"), name, folder);
    names_free(&known);
}

char *data_find(const char *kind, const char *name, const char *suffix, struct error *error)
{
    if (strchr(name, '/'))
        return text_duplicate(name);
    char *path = keep_if_present(data_user_path("%s/%s%s", kind, name, suffix));
    if (!path)
        path = data_find_shipped(kind, name, suffix);
    if (!path)
        path = keep_if_present(text_duplicate(name));
    if (!path)
        explain_unknown(kind, name, suffix, error);
    return path;
}

static void insert_once(struct names *names, char *name)
{
    size_t at = 0;
    while (at < names->count && strcmp(names->items[at], name) < 0)
        at++;
    if (at < names->count && text_equal(names->items[at], name)) {
        free(name);
        return;
    }
    ARRAY_PUSH(names, name);
    memmove(names->items + at + 1, names->items + at, (names->count - 1 - at) * sizeof name);
    names->items[at] = name;
}

struct names data_list(const char *kind, const char *suffix)
{
    struct names names = {0};
    char *folders[] = {data_user_path("%s", kind), shipped_folder(kind)};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        struct names files = file_list(folders[i]);
        FOR_EACH (file, &files)
            if (text_ends_with(*file, suffix))
                insert_once(&names,
                            text_format("%.*s", (int)(strlen(*file) - strlen(suffix)), *file));
        names_free(&files);
        free(folders[i]);
    }
    return names;
}
