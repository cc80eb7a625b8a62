/* One kind of frame: how to know it, how it is checked, and what lies where in it. */
#pragma once

#include "base/ini_file.h"
#include "model/sample.h"
#include "wire/format/checksum.h"
#include "wire/format/field.h"
#include "wire/format/line_template.h"

enum flag_id {
    FLAG_POOR, /* the first four in the order of `enum status` */
    FLAG_NO_PULSE,
    FLAG_NO_PATIENT,
    FLAG_SENSOR_OFF,
    FLAG_NO_SPO2, /* these three in the order of the readings */
    FLAG_NO_HR,
    FLAG_NO_PI,
    FLAG_BEAT,
    FLAG_COUNT
};

/* As in profiles. */
extern const char *const FLAG_KEYS[FLAG_COUNT];

struct frame_check {
    const struct checksum *kind; /* NULL for none */
    struct pieces place;
    int first, last; /* the bytes that it covers */
};

enum { REPEAT_FILL = 0, NO_REQUEST = -1 };

/* What a packet's frames are worth for naming the device. */
enum packet_evidence {
    EVIDENCE_NONE,
    EVIDENCE_WEAK, /* bare numbers, which could be any table's */
    EVIDENCE_FULL
};

struct packet {
    char *name;
    bool is_text;
    struct pattern pattern;
    struct line_template template;
    size_t ending_size; /* bytes of the frame after its text */
    int request;        /* which of the format's requests it answers */
    struct field length;
    struct frame_check check;

    struct fields
        ARRAY_OF(struct field) fields[CHANNEL_DERIVED]; /* several for successive samples */
    struct flag_rule flags[FLAG_COUNT];
    unsigned field_mask, flag_mask; /* a bit for each that it carries */
    int repeat, step;
    int first_wave_byte, last_wave_byte; /* of the first sample; -1 if it has none */

    int slots;
    struct field slot;
    struct flag_rule first_slot;

    double rate_hz; /* its own; NaN for the stream's */
    enum packet_evidence evidence;
    double fixed_bits; /* that its pattern or its text pins down */
};

/* `stream` gives the default checksum. Free the packet even if this fails. */
bool packet_load(const struct ini_file *file, const struct ini_section *section,
                 const struct ini_section *stream, const struct added_channels *added,
                 struct packet *packet, struct error *error);
void packet_free(struct packet *packet);

/* Whether the body is such a frame, or with `may_go_on` begins with one. If so it is cut to size.
 */
enum fit packet_fit(const struct packet *packet, struct frame_body *body, bool may_go_on);

/* Chance bytes pass for such a frame once in 2 to this power. */
double packet_proof_bits(const struct packet *packet);

void packet_write_checksum(const struct packet *packet, struct frame_body *body);

/* The waveform samples in a frame of this size. */
size_t packet_sample_count(const struct packet *packet, size_t size);

/* The field of a waveform's sample `index`, with the scope shifted to it; NULL if it has none. */
const struct field *packet_wave_field(const struct packet *packet, enum channel id, size_t index,
                                      struct scope *scope);

/* Whether each sample has its own beat flag. */
bool packet_beat_moves(const struct packet *packet);
