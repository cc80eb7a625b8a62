/* The simulator's end of a pseudo-terminal, whose other end a program opens like a serial port. */
#pragma once

#include "base/core/core.h"

struct pty {
    int fd;
    char path[64]; /* of the other end */
};

bool pty_open(struct pty *pty, struct error *error);
void pty_close(struct pty *pty);

/* For the program at the other end: whether its port is one of these. */
bool pty_is_simulators(int fd);

/* Whether a program has the other end open. What it has sent is appended to `heard`. */
bool pty_listen(struct pty *pty, struct buffer *heard);

/* As on a wire, what the other end has no room for is lost, and the answer is then false. */
bool pty_send(struct pty *pty, const void *bytes, size_t size);
