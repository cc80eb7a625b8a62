/* Ways to cut a stream into frames. Each family proposes some; the one that describes the
 * stream in the fewest bits is the likeliest. */
#pragma once

#include "learn/data/frame_table.h"
#include "learn/data/input.h"

enum { FEWEST_BYTES = 40, FRAME_SIZE_LIMIT = 512, TYPE_LIMIT = 60, MOST_ESCAPES = 8 };

enum family {
    FAMILY_HEADER,
    FAMILY_SYNC_BIT,
    FAMILY_MARKERS,
    FAMILY_STUFFED,
    FAMILY_TEXT,
    FAMILY_PAUSES,
    FAMILY_REPLIES,
};

/* The tag of the unframed samples among markers. */
enum { TAG_SAMPLE = -1 };

struct delimiter {
    uint8_t bytes[2];
    size_t size;
};

struct escaping {
    struct delimiter open, close;
    uint8_t escape;
    struct escaped_byte {
        uint8_t plain, follower;
    } escaped[MOST_ESCAPES];
    size_t count;
};

/* What follows the `close` of a line that begins with STX. */
struct line_tail {
    size_t size;
    int last;                /* its last byte, or -1 if that varies */
    struct check_rule check; /* held in its first byte; `place` is not used */
};

struct framing {
    enum family family;
    const struct learn_input *input;
    struct frame_tables tables; /* the commonest first */
    const uint8_t *bytes;       /* what the rows point into: the input's, or `unescaped` */
    struct buffer unescaped;    /* FAMILY_STUFFED, and a padded stream without its padding */
    struct escaping escaping;   /* FAMILY_STUFFED; a FAMILY_TEXT may have delimiters */
    struct line_tail tail;      /* FAMILY_TEXT */
    const char *encoding;       /* of its letters; NULL for ASCII */
    double pause_s;             /* FAMILY_PAUSES */
    bool is_padded;             /* runs of `padding` stand between the frames */
    uint8_t padding;
    uint8_t sample_range[2]; /* FAMILY_MARKERS */
    bool lower_case;         /* of the hex digits in FAMILY_TEXT */
    bool is_split;           /* into types or slots, by bits within its frames */
    bool is_unlikely;        /* accepted only if it explains more bytes than the best so far */
    double cost_bits;        /* a family starts it at what its tables leave out */
    double coverage;         /* the share of the bytes that lie in frames */
};

enum splitting { SPLIT_TYPES, KEEP_TYPES };

/* The best few, best first. */
struct framings {
    struct framing *items;
    size_t count, capacity;
    enum splitting splitting;
};

struct framings framings_find(const struct learn_input *input, enum splitting splitting);
void framings_free(struct framings *framings);

/* The rest is for this folder. */
struct framing framing_new(enum family family, const struct learn_input *input);
void framing_add_frame(struct framing *framing, int tag, struct frame_span span);

/* Any constant byte would do to cut at, at the same cost. This favours the one
 * where reads of the port tend to begin and that looks like a header. */
double start_cost_bits(const struct learn_input *input, size_t at, size_t frame_size);

/* Takes the framing over: sorts its frames, finds its checksums, and keeps it if it is good. */
void framings_offer(struct framings *framings, struct framing *framing);

static inline struct frame_span input_span(const struct learn_input *input, size_t at, size_t size)
{
    return (struct frame_span){at, size, size, input->arrivals_s.items[at + size - 1],
                               memchr(input->bad.items + at, true, size)};
}

/* The families, a file each. They offer every framing that may be right. */
void try_header_frames(const struct learn_input *input, struct framings *framings);
void try_sync_bit_frames(const struct learn_input *input, struct framings *framings);
void try_marker_frames(const struct learn_input *input, struct framings *framings);
void try_stuffed_frames(const struct learn_input *input, struct framings *framings);
void try_text_frames(const struct learn_input *input, struct framings *framings);
void try_pause_frames(const struct learn_input *input, struct framings *framings);
void try_reply_frames(const struct learn_input *input, struct framings *framings);

/* Lines between STX and a checksum: sets the delimiters and the tail, and returns the texts. Where
 * nothing separates the text from its checksum, there is a tail and no line. */
struct frame_spans checked_lines_find(struct framing *framing);

/* The steps of framings_offer(), in order. */
void merge_packet_types(struct frame_tables *tables);
void checksums_find(struct framing *framing);
bool split_packet_types(struct frame_tables *tables);
void match_bits_choose(struct framing *framing);

/* Whether devices commonly start their frames with this byte. */
bool looks_like_header(unsigned byte);

static inline size_t commonest_byte(const size_t counts[256])
{
    size_t best = 0;
    for (size_t i = 1; i < 256; i++)
        best = counts[i] > counts[best] ? i : best;
    return best;
}
