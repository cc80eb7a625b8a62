#include "cli/target.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/core/language.h"
#include "base/os/file.h"
#include "store/import/folder.h"
#include "wire/log/wire_log.h"

/* A device's bytes cannot be made again, as the simulator's can. */
static bool is_real_wire_log(const char *path)
{
    struct error ignored;
    struct wire_log *log = wire_log_recognise(path) ? wire_log_open(path, &ignored) : NULL;
    if (!log)
        return false;
    struct wire_entry entry;
    bool has_bytes = false;
    while (!has_bytes && wire_log_next(log, &entry, &ignored))
        has_bytes = entry.kind == WIRE_RX;
    bool is_real = has_bytes && !wire_log_is_simulated(log);
    wire_log_close(log);
    return is_real;
}

bool target_check(const struct arguments *arguments, struct error *error)
{
    const char *path = arguments_text(arguments, "out");
    char *session = path && !file_is_folder(path) ? folder_find(path) : NULL;
    bool is_in_session = session != NULL;
    free(session);
    if (is_in_session)
        return FAIL(error,
                    _("%s is part of a session, and is never overwritten; choose another name"),
                    path);
    return !path || !is_real_wire_log(path) ||
           FAIL(error,
                _("%s is a device's wire log, and is never overwritten; choose another name"),
                path);
}

void target_warn_of_suffix(const struct arguments *arguments, const char *suffix)
{
    static const char *const TELLING[] = {".csv", ".doc", ".docx", ".edf", ".html", ".jpg",
                                          ".pdf", ".png", ".svg",  ".xls", ".xlsx"};
    const char *path = arguments_text(arguments, "out"), *given = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; given && i < COUNT_OF(TELLING); i++)
        if (strcasecmp(given, TELLING[i]) == 0 && strcasecmp(given, suffix) != 0)
            fprintf(stderr,
                    _("oxibench: the file is written as %s, although its name ends in %s\n"),
                    suffix, TELLING[i]);
}
