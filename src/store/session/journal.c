#include "store/session/journal.h"

#include <errno.h>

#include "base/os/append_file.h"
#include "base/os/clock.h"
#include "base/os/file.h"
#include "base/os/worker.h"

static const double WRITE_EVERY_S = 0.2, SYNC_EVERY_S = 3;
enum { BATCH_BYTES = 256 * 1024, MEGABYTE = 1024 * 1024 };

struct journal_file {
    struct rows fresh;
    struct buffer preamble;
    /* The writer's, while it is busy: */
    struct buffer handed;
    struct append_file disk;
    struct append_file former; /* in the folder before a move, until it is copied */
};

/* Syncing has a thread of its own: it can take seconds, and a kill must not find rows waiting. */
struct journal {
    char *folder;
    const char *const *names;
    struct journal_files ARRAY_OF(struct journal_file) files;
    struct worker *writer, *syncer;
    int write_errno, sync_errno; /* the workers' */
    int lasting_errno;
    double write_at_s, sync_at_s;
    size_t held_bytes;
    struct error fault;
};

static bool copy_former(struct journal_file *file)
{
    bool written = append_file_copy(&file->disk, &file->former);
    if (written && file->disk.size == 0 && file->former.size > 0) {
        AUTO_FREE struct buffer rows = {0};
        buffer_add_text(&rows, buffer_text(&file->preamble));
        written = append_file_add(&file->disk, &rows);
    }
    if (written)
        append_file_close(&file->former);
    return written;
}

static void write_files(void *context)
{
    struct journal *journal = context;
    journal->write_errno = 0;
    FOR_EACH (file, &journal->files)
        if (!copy_former(file) || !append_file_add(&file->disk, &file->handed))
            journal->write_errno = errno;
}

static void sync_files(void *context)
{
    struct journal *journal = context;
    FOR_EACH (file, &journal->files)
        if (!append_file_sync(&file->disk))
            journal->sync_errno = errno;
    append_file_sync_folder(journal->folder);
}

/* All of them or none. */
static bool create_files(const char *folder, const char *const *names, struct append_file *files,
                         struct error *error)
{
    struct names created = {0};
    bool good = true;
    for (size_t i = 0; good && names[i]; i++) {
        char *path = text_format("%s/%s", folder, names[i]);
        good = file_make_parents(path, error);
        if (good && !append_file_create(&files[i], path))
            good = errno == EEXIST
                       ? FAIL(error, _("%s exists, and is never overwritten: choose a new folder"),
                              path)
                       : FAIL_ERRNO(error, path);
        if (good)
            ARRAY_PUSH(&created, path);
        else
            free(path);
    }
    for (size_t i = 0; !good && i < created.count; i++) {
        append_file_close(&files[i]);
        remove(created.items[i]);
    }
    names_free(&created);
    return good;
}

bool journal_move(struct journal *journal, const char *folder, struct error *error)
{
    AUTO_FREE struct append_file *created = memory_zeroed(journal->files.count, sizeof *created);
    if (!create_files(folder, journal->names, created, error))
        return false;
    worker_wait(journal->writer);
    worker_wait(journal->syncer);
    FOR_EACH (file, &journal->files) {
        if (file->former.fd >= 0)
            append_file_close(&file->disk); /* an unfinished copy */
        else
            file->former = file->disk;
        file->disk = created[file - journal->files.items];
    }
    free(journal->folder);
    journal->folder = text_duplicate(folder);
    journal->write_errno = journal->sync_errno = journal->lasting_errno = 0;
    journal->fault.text[0] = '\0';
    return true;
}

static void free_journal(struct journal *journal)
{
    worker_free(journal->writer);
    worker_free(journal->syncer);
    FOR_EACH (file, &journal->files) {
        append_file_close(&file->disk);
        append_file_close(&file->former);
        rows_free(&file->fresh);
        buffer_free(&file->preamble);
        buffer_free(&file->handed);
    }
    free(journal->files.items);
    free(journal->folder);
    free(journal);
}

struct journal *journal_create(const char *folder, const char *const *names, struct error *error)
{
    struct journal *journal = NEW(struct journal);
    journal->names = names;
    journal->writer = worker_new();
    journal->syncer = worker_new();
    for (; *names; names++)
        ARRAY_PUSH(&journal->files,
                   (struct journal_file){.disk = APPEND_FILE_CLOSED, .former = APPEND_FILE_CLOSED});
    if (journal_move(journal, folder, error))
        return journal;
    free_journal(journal);
    return NULL;
}

/* The writer must be idle. */
static void note_fault(struct journal *journal)
{
    /* What a failed sync has lost, a later one does not bring back. */
    if (!worker_is_busy(journal->syncer))
        journal->lasting_errno = journal->sync_errno;
    errno = journal->write_errno ? journal->write_errno : journal->lasting_errno;
    journal->fault.text[0] = '\0';
    if (errno)
        error_set_errno(&journal->fault, journal->folder);
}

static void hand_over(struct journal *journal)
{
    worker_wait(journal->writer);
    note_fault(journal);
    journal->held_bytes = 0;
    FOR_EACH (file, &journal->files) {
        buffer_add(&file->handed, buffer_text(&file->fresh.text), file->fresh.text.size);
        buffer_clear(&file->fresh.text);
        journal->held_bytes += file->handed.size;
    }
    worker_start(journal->writer, write_files, journal);
}

void journal_step(struct journal *journal)
{
    size_t fresh_bytes = 0;
    FOR_EACH (file, &journal->files)
        fresh_bytes += file->fresh.text.size;
    double now_s = clock_monotonic_s();
    if (now_s < journal->write_at_s && fresh_bytes < BATCH_BYTES)
        return;
    /* Only a replay at full speed gets this far ahead of the disk, and it can wait. */
    if (worker_is_busy(journal->writer) && fresh_bytes < 4 * MEGABYTE)
        return;
    hand_over(journal);
    journal->write_at_s = now_s + WRITE_EVERY_S;
    if (now_s >= journal->sync_at_s && !worker_is_busy(journal->syncer)) {
        worker_start(journal->syncer, sync_files, journal);
        journal->sync_at_s = now_s + SYNC_EVERY_S;
    }
}

bool journal_close(struct journal *journal, struct error *error)
{
    hand_over(journal);
    worker_wait(journal->writer);
    worker_wait(journal->syncer);
    sync_files(journal);
    note_fault(journal);
    bool good = !journal_fault(journal) || FAIL(error, "%s", journal->fault.text);
    free_journal(journal);
    return good;
}

const char *journal_folder(const struct journal *journal)
{
    return journal->folder;
}

struct rows *journal_rows(struct journal *journal, size_t file)
{
    return &journal->files.items[file].fresh;
}

void journal_clear(struct journal *journal, size_t file)
{
    struct journal_file *cleared = &journal->files.items[file];
    worker_wait(journal->writer);
    buffer_clear(&cleared->fresh.text);
    buffer_clear(&cleared->preamble);
    buffer_clear(&cleared->handed);
    append_file_close(&cleared->former);
    append_file_clear(&cleared->disk);
}

void journal_add_preamble(struct journal *journal, size_t file, struct rows *rows)
{
    worker_wait(journal->writer);
    buffer_add_text(&journal->files.items[file].preamble, buffer_text(&rows->text));
    buffer_add_text(&journal->files.items[file].fresh.text, buffer_text(&rows->text));
    rows_free(rows);
}

const char *journal_fault(const struct journal *journal)
{
    return journal->fault.text[0] ? journal->fault.text : NULL;
}

bool journal_is_overfull(const struct journal *journal)
{
    return journal->held_bytes > (size_t)JOURNAL_HELD_LIMIT_MB * MEGABYTE;
}
