/* A device's wire format: how frames are delimited, and the packets that they may be. */
#pragma once

#include "wire/format/packet.h"
#include "wire/format/stuffing.h"

enum { PACKET_LIMIT = 64, SAMPLE_LIMIT = 4096, HIGHEST_RATE_HZ = 2000 };
#define LOWEST_RATE_HZ 0.01

struct wire_format {
    struct stuffing stuffing;
    struct packets ARRAY_OF(struct packet) packets;
    const struct added_channels *added; /* borrowed */
    bool trust_values;
    bool has_readings;      /* an SpO2 or a pulse that the bench is to use */
    unsigned fields, flags; /* a bit for each that the packets of the main stream carry */
    /* Each of these makes a row: the first waveform, or else the reading that comes last. */
    enum channel pace;
};

/* NULL on a fault. */
struct wire_format *wire_format_load(const struct ini_file *file,
                                     const struct added_channels *added, struct error *error);
void wire_format_free(struct wire_format *format);

bool wire_format_is_packet(const struct ini_section *section);
