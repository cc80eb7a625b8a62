#include "store/archive.h"

#include "base/os/append_file.h"
#include "base/os/file.h"
#include "exercise/exercise.h"
#include "store/session/reader.h"

enum { EVENTS_LIMIT = 64 * 1024 * 1024 };

static void name_tests(struct archived *session, const struct events *events)
{
    AUTO_FREE struct buffer names = {0};
    FOR_EACH (event, events) {
        struct exercise *test = event->kind == EVENT_TEST ? exercise_recall(event->text) : NULL;
        if (test)
            buffer_add_item(&names, ", ", test->title);
        exercise_free(test);
    }
    text_copy(session->tests, sizeof session->tests, buffer_text(&names));
    text_make_printable(session->tests, "");
}

static void add_session(struct archive *archive, const char *folder, const char *name)
{
    struct archived session = {.path = text_format("%s/%s", folder, name)};
    if (!folder_is_session(session.path)) {
        free(session.path);
        return;
    }
    struct error ignored;
    struct session stored;
    session_open(&stored, session.path, (struct note_sink){0}, &ignored);
    session.info = stored.info;
    text_copy(session.name, sizeof session.name, name);
    text_make_printable(session.name, "");
    session.length_s = session_length_s(&stored);
    name_tests(&session, &stored.events);
    session_close(&stored);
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

static bool write_anew(const char *folder, const char *path, const struct buffer *old,
                       struct rows *rows, struct error *error)
{
    AUTO_FREE char *backup = text_format("%s~", path);
    struct session session;
    bool fine = session_open(&session, folder, (struct note_sink){0}, error) &&
                (!old->size || file_replace(backup, old, error));
    row_heading(rows, EVENTS_HEADING);
    FOR_EACH (event, &session.events)
        event_write(rows, event);
    session_close(&session);
    return fine;
}

bool archive_add_event(const char *folder, const struct event *event, struct error *error)
{
    AUTO_FREE char *path = part_path(folder, PART_EVENTS);
    AUTO_FREE struct buffer old = {0};
    AUTO_FREE struct rows rows = {0};
    bool fine = (!append_file_is_growing(path) ||
                 FAIL(error, _("%s is still being recorded; add the mark there"), folder)) &&
                (!file_exists(path) || file_read(path, EVENTS_LIMIT, &old, error));
    if (is_as_recorded(&old))
        buffer_add(&rows.text, old.data, old.size);
    else
        fine = fine && write_anew(folder, path, &old, &rows, error);
    event_write(&rows, event);
    return fine && file_replace(path, &rows.text, error);
}
