/* The recent traffic on the line, kept for the Wire view. It is one block that never grows, so it
 * can be copied to hold the picture. Empty when zeroed. */
#pragma once

#include "learn/data/input.h"
#include "wire/codec/frame.h"

enum { HISTORY_RUNS = 4096, HISTORY_BYTES = 64 * 1024, RUN_LIMIT = 4096 };

enum run_kind { RUN_FRAME, RUN_UNDECODED, RUN_REJECTED, RUN_BAD_CHECKSUM, RUN_SENT, RUN_NOTE };

/* Bytes that belong together, or a note on a change of line or device. */
struct byte_run {
    enum run_kind kind;
    unsigned fields;      /* of a frame, as in `struct frame` */
    struct sample values; /* with the time, for every kind */
    char label[40];       /* a frame's packet, or the note */
    size_t start, size;   /* among all the bytes ever kept */
};

struct wire_history {
    struct byte_run runs[HISTORY_RUNS];
    uint8_t bytes[HISTORY_BYTES], roles[HISTORY_BYTES];
    size_t run_count, byte_count; /* ever kept */
};

void wire_history_add_frame(struct wire_history *history, double time_s, const struct frame *frame);
void wire_history_add_bytes(struct wire_history *history, double time_s, enum run_kind kind,
                            const uint8_t *bytes, size_t size);
void wire_history_add_note(struct wire_history *history, double time_s, const char *note);

/* The bytes that have come since the last change of line or device. */
void wire_history_tell(const struct wire_history *history, struct learn_input *log);

/* The run so many back from the latest; NULL once they are forgotten. */
const struct byte_run *wire_history_run(const struct wire_history *history, size_t back);
