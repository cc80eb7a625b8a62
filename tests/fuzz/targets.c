#include "targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/core/text.h"

void broken_promise(const char *promise)
{
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

void as_file(const uint8_t *data, size_t size, bool (*parse)(const char *, struct error *))
{
    int fd = memfd_create("fuzz", 0);
    require(fd >= 0 && write(fd, data, size) == (ssize_t)size, "the input can be stored");
    char *path = text_format("/proc/self/fd/%d", fd);
    struct error error = {""};
    require(parse(path, &error) || error.text[0], "a refusal has a message");
    free(path);
    close(fd);
}

const struct fuzz_target FUZZ_TARGETS[] = {
    {"decoder", fuzz_decoder},     {"profile", fuzz_profile},
    {"wire-log", fuzz_wire_log},   {"learn", fuzz_learn},
    {"table", fuzz_table},         {"export", fuzz_export},
    {"workbook", fuzz_workbook},   {"exercise", fuzz_exercise},
    {"procedure", fuzz_procedure}, {0},
};
