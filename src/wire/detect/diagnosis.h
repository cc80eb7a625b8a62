/* Says in plain words how the line is doing: silence, a wrong baud rate, unknown framing. */
#pragma once

#include "wire/codec/decoder.h"
#include "wire/log/wire_log.h"

/* What has lately come in. Start with `{0}`, and show it every entry and every frame. */
struct symptoms {
    uint8_t recent[512]; /* the latest bytes on the present line, in no order */
    size_t heard;        /* on the present line */
    bool ever_heard;
    double heard_s;
    double good, bad_checksum, rejected; /* bytes, the older counting less */
};

void symptoms_note_entry(struct symptoms *symptoms, const struct wire_entry *entry);
void symptoms_note_frame(struct symptoms *symptoms, const struct frame *frame);

enum ailment {
    AILMENT_NONE,
    AILMENT_DAMAGE, /* frames come, but some are lost */
    AILMENT_SILENCE,
    AILMENT_WRONG_BAUD,
    AILMENT_NOISE,
    AILMENT_UNKNOWN_FRAMING
};

struct diagnosis {
    enum ailment ailment;
    char text[400]; /* translated; two lines of 78 columns at most */
};

/* `profile` is NULL while the device is not known. */
struct diagnosis diagnose(const struct symptoms *symptoms, const struct profile *profile,
                          struct source *source, double now_s);
