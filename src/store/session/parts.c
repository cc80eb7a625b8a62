#include "store/session/parts.h"

#include "base/os/file.h"
#include "table/table.h"

const char *const PART_NAMES[PART_COUNT + 1] = {
    [PART_INFO] = "session.csv", [PART_TREND] = "trend.csv",   [PART_PLETH] = "pleth.csv",
    [PART_WIRE] = "wire.csv",    [PART_EVENTS] = "events.csv", [PART_RESULTS] = "results.csv",
};

char *part_path(const char *folder, enum session_part part)
{
    return file_find_in(folder, PART_NAMES[part]);
}

enum session_part part_named(const char *path)
{
    enum session_part part = PART_INFO;
    while (part < PART_COUNT && strcasecmp(file_name(path), PART_NAMES[part]) != 0)
        part++;
    return part;
}

bool folder_is_session(const char *folder)
{
    bool found = false;
    for (enum session_part part = PART_INFO; !found && part < PART_WIRE; part++) {
        AUTO_FREE char *path = part_path(folder, part);
        found = file_exists(path);
    }
    return found;
}

static bool has_info_columns(const char *folder, const char *name)
{
    struct error ignored;
    AUTO_FREE char *path = text_format("%s/%s", folder, name);
    struct table *table = file_is_regular(path) ? table_open(path, "key|value", &ignored) : NULL;
    bool has = table && table_find(table, "key") != TABLE_NO_COLUMN &&
               table_find(table, "value") != TABLE_NO_COLUMN;
    table_close(table);
    return has;
}

/* Stricter than folder_is_session(), since exports may have the same names: it has the session's
 * own session.csv, or has lost nothing else. */
static bool holds_recorded_session(const char *folder)
{
    struct names names = file_list(folder);
    bool has_info = false;
    int others = 0;
    FOR_EACH (name, &names) {
        enum session_part part = part_named(*name);
        has_info |= part == PART_INFO && has_info_columns(folder, *name);
        others += part > PART_INFO && part < PART_COUNT;
    }
    names_free(&names);
    return has_info || others >= PART_COUNT - 1;
}

char *session_of_part(const char *path)
{
    char *target = file_resolve(path), *folder = file_parent(target);
    bool is_part = part_named(target) < PART_COUNT && holds_recorded_session(folder);
    free(target);
    if (is_part)
        return folder;
    free(folder);
    return NULL;
}

char *session_find_reference(const char *folder)
{
    AUTO_FREE char *path = file_find_in(folder, REFERENCE_FOLDER);
    return folder_is_session(path) ? text_duplicate(path) : NULL;
}
