/* A new text file that grows by whole lines, whatever the disk does. Faults are left in errno. */
#pragma once

#include "base/core/core.h"

struct append_file {
    int fd; /* -1 when closed */
    int64_t size;
};

#define APPEND_FILE_CLOSED ((struct append_file){.fd = -1})

/* Fails with EEXIST rather than replace a file. */
bool append_file_create(struct append_file *file, const char *path);
void append_file_close(struct append_file *file);

/* Takes off `lines` those that the disk accepts whole. */
bool append_file_add(struct append_file *file, struct buffer *lines);

/* Goes on copying `from`. False only for a fault of `file`: `from` may be cut short, or be
 * unreadable. */
bool append_file_copy(struct append_file *file, const struct append_file *from);
void append_file_clear(struct append_file *file);

bool append_file_sync(const struct append_file *file);
void append_file_sync_folder(const char *folder);

/* Whether some program has it open as such a file. */
bool append_file_is_growing(const char *path);
