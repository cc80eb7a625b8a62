/* Where bytes come from: a serial port, a replayed log or the simulator. No call blocks.
 * An implementation puts `struct source` first in its own state. Times are the bench clock's. */
#pragma once

#include "port/line.h"

enum source_state { SOURCE_OPEN, SOURCE_UNPLUGGED, SOURCE_ENDED };

enum modem_line {
    MODEM_DTR = 1,
    MODEM_RTS = 2,
    MODEM_OUTPUTS = MODEM_DTR | MODEM_RTS,
    MODEM_CTS = 4,
    MODEM_DSR = 8,
    MODEM_DCD = 16,
    MODEM_RI = 32,
};

enum { CHUNK_LIMIT = 4096 };

struct chunk {
    double time_s; /* when its last byte arrived */
    bool is_sent;  /* to the device: a source that is played has both sides of the talk */
    size_t size;
    uint8_t bytes[CHUNK_LIMIT];
    bool bad[CHUNK_LIMIT]; /* the bytes that failed the parity check */
};

struct source;

/* Only `read` and `close` are required. */
struct source_ops {
    /* False when there is nothing more up to `now_s`. */
    bool (*read)(struct source *source, double now_s, struct chunk *chunk);
    bool (*write)(struct source *source, const uint8_t *bytes, size_t size);
    bool (*set_line)(struct source *source, struct line line, struct error *error);
    bool (*set_modem)(struct source *source, enum modem_line which, bool on);
    unsigned (*modem)(struct source *source);
    void (*close)(struct source *source);
};

struct source {
    const struct source_ops *ops;
    char name[256];
    struct line line;
    enum source_state state;
    int fd;        /* read when this is readable; -1 if there is none */
    double wake_s; /* and at this time; INFINITY for never */
    bool simulated;
};

bool source_read(struct source *source, double now_s, struct chunk *chunk);
bool source_write(struct source *source, const uint8_t *bytes, size_t size);
bool source_set_line(struct source *source, struct line line, struct error *error);
bool source_set_modem(struct source *source, enum modem_line which, bool on);

/* Sets both DTR and RTS, by a mask. */
bool source_set_outputs(struct source *source, unsigned outputs);

/* A pty or a pipe has no modem lines, and works alike at any settings. */
static inline bool source_is_uart(const struct source *source)
{
    return source->ops->modem != NULL;
}

/* A mask of `enum modem_line`; false if this source has no modem lines. */
bool source_modem(struct source *source, unsigned *lines);
void source_close(struct source *source);
