/* A profile in the making: one framing, the fields that learning suspects in it, and those that
 * the technician has named. Only the named ones go into the profile. */
#pragma once

#include "base/ini_file.h"
#include "wire/format/profile.h"

#define KEY_NO_FINGER "no_patient"

/* One line of a packet's section: "spo2 = b3[6-0]". */
struct draft_field {
    size_t packet;
    char key[24], text[200];
    bool is_rival; /* a candidate that fits no better than the one before it */
};

struct draft_fields ARRAY_OF(struct draft_field);

struct draft {
    struct ini_file *file;
    struct draft_fields candidates, named;
};

/* From a profile's sections from [port] on, whose fields become the candidates. */
bool draft_parse(struct draft *draft, const char *text, struct error *error);
void draft_free(struct draft *draft);

/* The `bytes` or the `text` of a packet; NULL past the last. */
const char *draft_pattern(const struct draft *draft, size_t packet);
bool draft_frames_alike(const struct draft *a, const struct draft *b);

/* The section must be there. */
void draft_set(struct draft *draft, const char *section, const char *key, const char *value);

/* Forgets what had that key, and what is that text of that packet. NULL matches nothing. */
void draft_unname(struct draft *draft, const char *key, size_t packet, const char *text);

/* Whether something is named that an oximeter could be read by. */
bool draft_has_values(const struct draft *draft);

void draft_write(const struct draft *draft, struct buffer *out);

/* Without values it gets a stand-in for one, so that it loads and finds the frames. */
struct profile *draft_load(const struct draft *draft, struct error *error);
