/* A run of bytes that the decoder has judged, and what each of them is for. */
#pragma once

#include "wire/format/packet.h"

enum frame_verdict {
    FRAME_GOOD,
    FRAME_PADDING, /* a delimiter with nothing in it, such as the LF after a CR */
    FRAME_BAD_CHECKSUM,
    FRAME_REJECTED
};

/* All of it is borrowed for the length of a call. */
struct frame {
    enum frame_verdict verdict;
    const uint8_t *bytes; /* as on the wire */
    size_t size;

    /* The rest is for a good frame only. */
    const struct packet *packet;
    struct frame_body body;
    const uint16_t *places; /* where each byte of the body is in `bytes`; NULL if they are alike */
    struct sample values;   /* its last waveform sample, and the readings and status after it */
    unsigned fields;        /* a bit for each field that it carried */
    bool is_impossible;     /* one of them was a reading that nobody can have */
    int slot;
    double arrival_s; /* of the bytes with which it was judged */
};

enum byte_role {
    ROLE_UNUSED,
    ROLE_SYNC, /* headers, delimiters, lengths and slot numbers */
    ROLE_FLAGS,
    ROLE_CHECKSUM,
    ROLE_VALUE /* of a channel, whose number is added to this */
};

/* Gives an `enum byte_role` for each byte of the frame as it was on the wire. */
void frame_roles(const struct frame *frame, uint8_t *roles);
