/* One opening of a port: locked and raw while it lasts, and left as it was found but for
 * echo, which stays off. */
#pragma once

#include <termios.h>

#include "port/source.h"

struct tty {
    int fd;               /* -1 when closed */
    struct sp_port *uart; /* NULL for a pty or a pipe, which libserialport refuses */
    bool is_terminal;     /* a UART or a pty */
    struct termios found;
    struct line line; /* of a UART */
    int mark_size;    /* how much of the kernel's `ff 00` before a bad byte has been read */
};

/* `device` has no symlinks in it, or is "-". Returns 0 or an errno: EBUSY for a port in use, and
 * ENOTTY for what is neither a port nor a pipe. */
int tty_open(struct tty *tty, const char *device);

/* Advises on that errno. `path` is what the user wrote, and `device` is where it leads. */
void tty_explain(const char *path, const char *device, int cause, struct error *error);
void tty_close(struct tty *tty);

bool tty_set_line(struct tty *tty, struct line line);
bool tty_set_modem(struct tty *tty, enum modem_line which, bool on);

/* The lines that the other end drives, as a mask of `enum modem_line`. */
unsigned tty_inputs(struct tty *tty);

/* Neither waits. Reading gives no bytes while there are none, and false once the other end has
 * gone. */
bool tty_read(struct tty *tty, struct chunk *chunk);
bool tty_write(struct tty *tty, const uint8_t *bytes, size_t size);
