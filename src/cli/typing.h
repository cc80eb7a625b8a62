/* Lines typed on standard input while a command without a screen runs. */
#pragma once

#include "base/core/core.h"

struct typing {
    struct buffer line;
    bool ended;
};

/* Nothing is typed where standard input is the source itself. `source_path` may be NULL. */
struct typing typing_start(const char *source_path);

/* What to poll; -1 while the input is not to be read. */
int typing_fd(const struct typing *typing);

/* Once that is readable: hands over each whole line, trimmed. */
void typing_read(struct typing *typing, void (*on_line)(void *context, const char *line),
                 void *context);
void typing_free(struct typing *typing);
