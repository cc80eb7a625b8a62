#include "base/os/lock.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "base/os/file.h"

enum { LINK_LIMIT = 40 };

/* Unlike realpath(), it also follows a link to a file that is still to be made. */
static char *follow_links(const char *start)
{
    char *path = text_duplicate(start), target[PATH_MAX];
    ssize_t size;
    for (int i = 0; i < LINK_LIMIT && (size = readlink(path, target, sizeof target)) > 0; i++) {
        int folder_size = *target == '/' ? 0 : (int)(file_name(path) - path);
        char *next = text_format("%.*s%.*s", folder_size, path, (int)size, target);
        free(path);
        path = next;
    }
    return path;
}

/* Latin and Cyrillic capitals count as small letters, since FAT does not tell them apart. */
static off_t hash_name(const char *name)
{
    uint32_t hash = 0;
    while (*name) {
        uint32_t c = text_next_character(&name);
        bool is_capital = (c >= 'A' && c <= 'Z') || (c >= U'А' && c <= U'Я');
        hash = hash * 16777619 + c + (is_capital ? 'a' - 'A' : 0);
    }
    return (off_t)(hash % INT32_MAX);
}

/* The lock is on one byte of the folder, chosen by the name. A folder can only be locked for
 * reading, which is shared; so each taker locks first, and then looks for others. */
bool lock_take(struct file_lock *lock, const char *path)
{
    lock->path = follow_links(path);
    AUTO_FREE char *folder = file_parent(lock->path);
    lock->fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    struct flock own = {.l_type = F_RDLCK, .l_start = hash_name(file_name(lock->path)), .l_len = 1};
    struct flock other = {.l_type = F_WRLCK, .l_start = own.l_start, .l_len = 1};
    return lock->fd < 0 || fcntl(lock->fd, F_OFD_SETLK, &own) != 0 ||
           fcntl(lock->fd, F_OFD_GETLK, &other) != 0 || other.l_type == F_UNLCK;
}

void lock_release(struct file_lock *lock)
{
    if (lock->fd >= 0)
        close(lock->fd);
    free(lock->path);
}
