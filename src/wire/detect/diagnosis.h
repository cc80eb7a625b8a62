/* Says in plain words how the line is doing: silence, a wrong baud rate, unknown framing. */
#pragma once

#include "wire/codec/decoder.h"
#include "wire/log/wire_log.h"

/* What has lately come in. Start with `{0}`, and show it every entry and every frame. */
struct rx_stats {
    uint8_t recent[512];         /* the latest bytes on the present line, in no order */
    size_t heard, parity_errors; /* on the present line */
    bool ever_heard;
    double heard_s;
    double good, bad_checksum, rejected; /* bytes, the older counting less */
    double bad_share;                    /* of recent bytes, those that failed the parity check */
};

void rx_stats_note_entry(struct rx_stats *stats, const struct wire_entry *entry);
void rx_stats_note_frame(struct rx_stats *stats, const struct frame *frame);

enum line_fault {
    LINE_FAULT_NONE,
    LINE_FAULT_DAMAGE, /* frames come, but some are lost */
    LINE_FAULT_SILENCE,
    LINE_FAULT_WRONG_BAUD,
    LINE_FAULT_NOISE,
    LINE_FAULT_UNKNOWN_FRAMING
};

struct diagnosis {
    enum line_fault fault;
    char text[400]; /* translated; two lines of 78 columns at most */
};

/* `profile` is NULL while the device is not known. */
struct diagnosis diagnose(const struct rx_stats *stats, const struct profile *profile,
                          struct source *source, double now_s);
