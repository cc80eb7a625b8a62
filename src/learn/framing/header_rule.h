/* A header may also turn up in the data, so frames are not simply cut at it. The length of each
 * type is the shortest distance at which another header dependably follows; the stream is then
 * walked from frame to frame. */
#pragma once

#include "learn/framing/framing.h"

enum { ANY_BYTE = -1, LAST_KEY_PLACE = 5, STARTS_PER_KEY = 400 };

struct header_rule {
    bool leads[256]; /* first bytes of frames */
    int second;      /* the header's second byte, or ANY_BYTE */
    size_t key_at;   /* the byte that tells the length */
    size_t lengths[256];
    size_t starts_skipped; /* at the beginning, so as to walk from the header's twin instead */
    uint8_t first_lead;
    bool lead_varies; /* among frames of the first one's length */
};

struct offsets ARRAY_OF(size_t);

struct distances {
    size_t starts;
    uint16_t hits[FRAME_SIZE_LIMIT + 1];
};

struct walk {
    struct offsets starts;
    size_t uses[256]; /* by key */
    size_t covered;
};

struct offsets header_rule_starts(const struct header_rule *rule,
                                  const struct received_bytes *bytes);

/* `share` is how dependable a distance must be beside the most dependable one. */
void header_rule_learn_lengths(struct header_rule *rule, const struct received_bytes *bytes,
                               double share, size_t occurrences[256]);

struct walk header_rule_walk(const struct header_rule *rule, const struct received_bytes *bytes);

/* A key that the walk mostly steps over belongs to a header's look-alike in the data. */
size_t header_rule_drop_false_keys(struct header_rule *rule, const struct walk *walk,
                                   const size_t occurrences[256]);

/* A key that tells no lengths apart is needless, and one with many values for a length is data. */
bool header_rule_keys_tell_lengths(const struct header_rule *rule);

/* A rare key may by chance be followed most dependably by a later frame than the next. Its frames
 * are then as long as several of the usual ones, and have their headers inside. */
void header_rule_split_multiples(struct header_rule *rule, const struct received_bytes *bytes);

void distances_count(struct distances *distances, const struct offsets *starts, size_t from);
double distances_most_hits(const struct distances *distances, size_t shortest);
size_t distances_reliable(const struct distances *distances, size_t shortest, double share);

size_t commonest_byte(const size_t counts[256]);
