/* An advisory lock on a file's name. It holds before the file exists and while the file is
 * replaced, leaves nothing on the disk, and ends with the program. Other computers do not see it.
 */
#pragma once

#include "base/core/core.h"

struct file_lock {
    int fd;
    char *path; /* of the file itself, past any symbolic links: the one to write to */
};

/* False if it is held already. A place that cannot be locked counts as free, and the write will
 * say what is wrong with it. Release the lock even if this fails. */
bool lock_take(struct file_lock *lock, const char *path);
void lock_release(struct file_lock *lock);
