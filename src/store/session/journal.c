#include "store/session/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/core/language.h"
#include "base/core/memory.h"
#include "base/core/text.h"
#include "base/os/clock.h"
#include "base/os/file.h"
#include "base/os/worker.h"

static const double WRITE_EVERY_S = 0.2, SYNC_EVERY_S = 3;
enum { BATCH_BYTES = 256 * 1024, MEGABYTE = 1024 * 1024 };

struct file {
    struct rows fresh;
    struct buffer preamble;
    /* The writer's, while it is busy: */
    struct buffer handed;
    int fd;
    off_t size;
    int former_fd; /* in the folder before a move, until it is copied; else -1 */
    off_t former_size;
};

/* Syncing has a thread of its own: it can take seconds, and a kill must not find rows waiting. */
struct journal {
    char *folder;
    const char *const *names;
    struct files ARRAY_OF(struct file) files;
    struct worker *writer, *syncer;
    int write_errno, sync_errno; /* the workers' */
    int lasting_errno;
    double write_at_s, sync_at_s;
    size_t held_bytes;
    struct error fault;
};

static size_t write_some(int fd, const char *bytes, size_t size, off_t at)
{
    size_t done = 0;
    for (ssize_t count; done < size; done += (size_t)count)
        if ((count = pwrite(fd, bytes + done, size - done, at + (off_t)done)) <= 0)
            break;
    return done;
}

/* Takes off `rows` those that the disk accepts whole. */
static bool append(struct file *file, struct buffer *rows)
{
    size_t done = write_some(file->fd, rows->data, rows->size, file->size);
    bool whole = done == rows->size;
    int cause = errno;
    while (done > 0 && rows->data[done - 1] != '\n')
        done--;
    file->size += (off_t)done;
    if (done)
        buffer_drop(rows, done);
    if (!whole)
        (void)!ftruncate(file->fd, file->size);
    errno = cause;
    return whole;
}

/* False only for a fault of the new file. The old one may be cut short, or be unreadable. */
static bool copy_former(struct file *file)
{
    struct buffer rows = {0};
    char block[64 * 1024];
    bool written = true;
    while (written && file->size < file->former_size) {
        ssize_t count = pread(file->former_fd, block, sizeof block, file->size);
        const char *last = count > 0 ? memrchr(block, '\n', (size_t)count) : NULL;
        if (!last)
            break;
        buffer_add(&rows, block, (size_t)(last + 1 - block));
        written = append(file, &rows);
    }
    if (written && file->size == 0 && file->former_size > 0) {
        buffer_add_text(&rows, buffer_text(&file->preamble));
        written = append(file, &rows);
    }
    buffer_free(&rows);
    if (written) {
        close(file->former_fd);
        file->former_fd = -1;
    }
    return written;
}

/* Writes to a file that has been deleted succeed, and go nowhere. */
static bool still_exists(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return false;
    errno = ENOENT;
    return status.st_nlink > 0;
}

static void write_files(void *context)
{
    struct journal *journal = context;
    journal->write_errno = 0;
    FOR_EACH (file, &journal->files) {
        bool good = file->former_fd < 0 || copy_former(file);
        if (!good ||
            (file->handed.size && !(still_exists(file->fd) && append(file, &file->handed))))
            journal->write_errno = errno;
    }
}

static void sync_files(void *context)
{
    struct journal *journal = context;
    FOR_EACH (file, &journal->files)
        if (fdatasync(file->fd) != 0 && errno != EINVAL)
            journal->sync_errno = errno;
    int folder = open(journal->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

static void remove_files(const char *folder, const char *const *names, const int *fds, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char *path = text_format("%s/%s", folder, names[i]);
        close(fds[i]);
        unlink(path);
        free(path);
    }
}

/* All of them or none. The caller frees the descriptors' array. */
static int *create_files(const struct journal *journal, const char *folder, struct error *error)
{
    int *fds = memory_zeroed(journal->files.count, sizeof *fds);
    for (size_t i = 0; fds && i < journal->files.count; i++) {
        char *path = text_format("%s/%s", folder, journal->names[i]);
        bool good = file_make_parents(path, error);
        if (good && (fds[i] = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) < 0)
            good = errno == EEXIST
                       ? FAIL(error, _("%s exists, and is never overwritten: choose a new folder"),
                              path)
                       : FAIL_ERRNO(error, path);
        free(path);
        if (good) {
            flock(fds[i], LOCK_EX | LOCK_NB); /* tells others that it is still growing */
        } else {
            remove_files(folder, journal->names, fds, i);
            free(fds);
            fds = NULL;
        }
    }
    return fds;
}

bool journal_move(struct journal *journal, const char *folder, struct error *error)
{
    int *fds = create_files(journal, folder, error);
    if (!fds)
        return false;
    worker_wait(journal->writer);
    worker_wait(journal->syncer);
    FOR_EACH (file, &journal->files) {
        if (file->former_fd >= 0) {
            close(file->fd); /* an unfinished copy */
        } else {
            file->former_fd = file->fd;
            file->former_size = file->size;
        }
        file->fd = fds[file - journal->files.items];
        file->size = 0;
    }
    free(fds);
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
        if (file->fd >= 0)
            close(file->fd);
        if (file->former_fd >= 0)
            close(file->former_fd);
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
        ARRAY_PUSH(&journal->files, (struct file){.fd = -1, .former_fd = -1});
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
