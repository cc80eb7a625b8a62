/* A device's wire format: how frames are delimited, and the packets that they may be. */
#pragma once

#include "wire/format/packet.h"
#include "wire/format/stuffing.h"

enum { PACKET_LIMIT = 64, SAMPLE_LIMIT = 4096, COMMAND_LIMIT = 256, HIGHEST_RATE_HZ = 2000 };
#define LOWEST_RATE_HZ 0.01

struct wire_format {
    struct stuffing stuffing;
    struct packets ARRAY_OF(struct packet) packets;
    double pause_s; /* the silence that alone marks frames; 0 if none does */
    struct requests ARRAY_OF(struct buffer) requests; /* all different, sent in turn */
    const struct added_channels *added;               /* borrowed */
    enum channel interval; /* the added one that holds beat intervals, or CHANNEL_DERIVED */
    bool trust_values;
    bool has_readings;      /* an SpO2 or a pulse that the bench is to use */
    unsigned fields, flags; /* a bit for each that the packets of the main stream carry */
    /* Each of these makes a row: the first waveform, or else the reading that comes last. */
    enum channel pace;
};

/* NULL on a fault. It adds the channel of beat intervals, if a packet has them. */
struct wire_format *wire_format_load(const struct ini_file *file, struct added_channels *added,
                                     struct error *error);
void wire_format_free(struct wire_format *format);

static inline bool wire_format_has(const struct wire_format *format, enum channel channel)
{
    return format->fields >> channel & 1;
}

/* The request that these bytes end with, or NO_REQUEST. */
int wire_format_find_request(const struct wire_format *format, const struct buffer *sent);

/* Bytes in hex, to be sent. The entry may be NULL. */
bool command_load(const struct ini_file *file, const struct ini_entry *entry, struct buffer *bytes,
                  struct error *error);

bool wire_format_is_packet(const struct ini_section *section);
