#include "store/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/file.h"
#include "exercise/exercise.h"
#include "store/import/folder.h"
#include "store/import/stored.h"
#include "store/session/parts.h"

enum { TAIL_SIZE = 512, EVENTS_LIMIT = 64 * 1024 * 1024 };

/* The time in the last whole row of trend.csv, without reading a day of them. */
static double last_second(const char *session)
{
    char *path = part_path(session, PART_TREND), tail[TAIL_SIZE + 1];
    FILE *file = fopen(path, "rbe");
    free(path);
    if (!file)
        return NAN;
    if (fseek(file, -TAIL_SIZE, SEEK_END) != 0)
        rewind(file);
    tail[fread(tail, 1, TAIL_SIZE, file)] = '\0';
    fclose(file);
    double time_s = NAN;
    for (const char *at = strchr(tail, '\n'); at && strchr(at + 1, '\n'); at = strchr(at + 1, '\n'))
        if (at[1] >= '0' && at[1] <= '9')
            time_s = (double)strtol(at + 1, NULL, 10);
    return time_s;
}

static bool read_events(const char *path, struct events *events, struct error *error)
{
    return !folder_file_is_present(path) ||
           stored_read_events(&(struct feed){.path = path, .name = path}, events, error);
}

static void name_tests(struct archived *session)
{
    char *path = part_path(session->path, PART_EVENTS);
    struct events events = {0};
    struct error ignored;
    read_events(path, &events, &ignored);
    struct buffer names = {0};
    FOR_EACH (event, &events) {
        char *name = event->kind == EVENT_TEST ? exercise_title(event->text) : NULL;
        if (name)
            buffer_add_item(&names, ", ", name);
        free(name);
    }
    text_copy(session->tests, sizeof session->tests, buffer_text(&names));
    text_make_printable(session->tests, "");
    buffer_free(&names);
    events_free(&events);
    free(path);
}

static void add_session(struct archive *archive, const char *folder, const char *name)
{
    struct archived session = {.path = text_format("%s/%s", folder, name)};
    if (!folder_is_session(session.path)) {
        free(session.path);
        return;
    }
    struct error ignored;
    session_info_read(session.path, &session.info, &ignored);
    text_copy(session.name, sizeof session.name, name);
    text_make_printable(session.name, "");
    session.length_s = last_second(session.path);
    name_tests(&session);
    ARRAY_PUSH(archive, session);
}

static int compare_age(const void *left, const void *right)
{
    const struct archived *a = left, *b = right;
    int by_start = strcmp(b->info.start, a->info.start);
    return by_start ? by_start : strcmp(b->name, a->name);
}

struct archive archive_list(const char *folder)
{
    struct archive archive = {0};
    struct names names = file_list(folder);
    FOR_EACH (name, &names)
        add_session(&archive, folder, *name);
    names_free(&names);
    if (archive.count)
        qsort(archive.items, archive.count, sizeof *archive.items, compare_age);
    return archive;
}

void archive_free(struct archive *archive)
{
    FOR_EACH (session, archive)
        free(session->path);
    free(archive->items);
    *archive = (struct archive){0};
}

static bool is_as_recorded(const struct buffer *file)
{
    const char *text = buffer_text(file), *end = text + file->size;
    if (!text_starts_with(text, EVENTS_HEADING "\n") || end[-1] != '\n')
        return false;
    while (*text && text_next_character(&text) != TEXT_INVALID)
        continue;
    return text == end;
}

static bool write_anew(const char *path, const struct buffer *old, struct rows *rows,
                       struct error *error)
{
    char *backup = text_format("%s~", path);
    struct events events = {0};
    bool fine =
        read_events(path, &events, error) && (!old->size || file_replace(backup, old, error));
    row_heading(rows, EVENTS_HEADING);
    FOR_EACH (event, &events)
        event_write(rows, event);
    events_free(&events);
    free(backup);
    return fine;
}

static bool add_event(const char *path, const struct event *event, struct error *error)
{
    struct buffer old = {0};
    struct rows rows = {0};
    bool fine = file_read(path, EVENTS_LIMIT, &old, error);
    if (is_as_recorded(&old))
        buffer_add(&rows.text, old.data, old.size);
    else
        fine = fine && write_anew(path, &old, &rows, error);
    event_write(&rows, event);
    fine = fine && file_replace(path, &rows.text, error);
    rows_free(&rows);
    buffer_free(&old);
    return fine;
}

bool archive_add_mark(const char *session, double time_s, const char *text, struct error *error)
{
    char *path = part_path(session, PART_EVENTS);
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    bool fine = fd >= 0 || FAIL_ERRNO(error, path);
    if (fine && flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        fine = FAIL(error, _("%s is still being recorded; add the mark there"), session);
    fine = fine && add_event(path, &(struct event){time_s, EVENT_MARK, (char *)text}, error);
    if (fd >= 0)
        close(fd);
    free(path);
    return fine;
}
