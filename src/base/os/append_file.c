#include "base/os/append_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool append_file_create(struct append_file *file, const char *path)
{
    *file = (struct append_file){.fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
    if (file->fd >= 0)
        flock(file->fd, LOCK_EX | LOCK_NB);
    return file->fd >= 0;
}

void append_file_close(struct append_file *file)
{
    if (file->fd >= 0)
        close(file->fd);
    *file = APPEND_FILE_CLOSED;
}

static size_t write_some(int fd, const char *bytes, size_t size, off_t at)
{
    size_t done = 0;
    for (ssize_t count; done < size; done += (size_t)count)
        if ((count = pwrite(fd, bytes + done, size - done, at + (off_t)done)) <= 0)
            break;
    return done;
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

bool append_file_add(struct append_file *file, struct buffer *lines)
{
    if (!lines->size || !still_exists(file->fd))
        return !lines->size;
    size_t done = write_some(file->fd, lines->data, lines->size, file->size);
    bool is_complete = done == lines->size;
    int cause = errno;
    while (done > 0 && lines->data[done - 1] != '\n')
        done--;
    file->size += (int64_t)done;
    if (done)
        buffer_drop(lines, done);
    if (!is_complete)
        (void)!ftruncate(file->fd, file->size);
    errno = cause;
    return is_complete;
}

bool append_file_copy(struct append_file *file, const struct append_file *from)
{
    AUTO_FREE struct buffer lines = {0};
    char block[64 * 1024];
    bool written = true;
    while (written && file->size < from->size) {
        ssize_t count = pread(from->fd, block, sizeof block, file->size);
        const char *last = count > 0 ? memrchr(block, '\n', (size_t)count) : NULL;
        if (!last)
            break;
        buffer_add(&lines, block, (size_t)(last + 1 - block));
        written = append_file_add(file, &lines);
    }
    return written;
}

void append_file_clear(struct append_file *file)
{
    (void)!ftruncate(file->fd, file->size = 0);
}

bool append_file_sync(const struct append_file *file)
{
    return fdatasync(file->fd) == 0 || errno == EINVAL;
}

void append_file_sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

bool append_file_is_growing(const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    bool is_locked = fd >= 0 && flock(fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (fd >= 0)
        close(fd);
    return is_locked;
}
