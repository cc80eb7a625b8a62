/* A copy of a pipe in a nameless temporary file, for what has to be read more than once. */
#pragma once

#include "base/core/core.h"

enum { SPOOL_LIMIT_MB = 1024 };

struct spool {
    FILE *file; /* NULL where no copy was needed */
    char path[32];
};

/* An empty one, to be written to. */
bool spool_create(struct spool *spool, struct error *error);

/* Copies a pipe, or "-" for standard input; leaves files and folders alone; refuses devices. */
bool spool_open(struct spool *spool, const char *path, struct error *error);
void spool_close(struct spool *spool);

/* Turns a message about the copy into one about the pipe of this name. Returns false. */
bool spool_blame(const struct spool *spool, const char *name, struct error *error);
