/* One opening of a port: locked and raw while it lasts, and left as it was found. */
#pragma once

#include <sys/types.h>
#include <termios.h>

#include "port/source.h"

struct channel {
    int fd;               /* -1 when closed */
    struct sp_port *uart; /* NULL for a pty or a pipe, which libserialport refuses */
    bool is_terminal;     /* a UART or a pty */
    struct termios found;
};

/* `device` has no symlinks in it, or is "-". Returns 0 or an errno: EBUSY for a port in use, and
 * ENOTTY for what is neither a port nor a pipe. */
int channel_open(struct channel *channel, const char *device);
void channel_close(struct channel *channel);

bool channel_set_line(struct channel *channel, struct line line);
bool channel_set_modem(struct channel *channel, enum modem_line which, bool on);

/* The lines that the other end drives, as a mask of `enum modem_line`. */
unsigned channel_inputs(struct channel *channel);

/* Neither waits. Reading gives 0 while there is nothing, and -1 once the other end has gone. */
ssize_t channel_read(struct channel *channel, uint8_t *bytes, size_t size);
bool channel_write(struct channel *channel, const uint8_t *bytes, size_t size);
