/* What received bytes tell about the line that they were sent on, whatever they mean. A port that
 * listens too fast sees each bit stretched over several, which measures the sender's rate. One that
 * listens too slowly sees nothing amiss. */
#pragma once

#include "port/line.h"

enum { USUAL_HIGHEST_BAUD = 115200, BAUD_SURVEY_LIMIT = 16 };

/* What has been heard at each rate, with 8 data bits. Start with `{0}`. */
struct baud_survey {
    struct baud_sample {
        int baud;
        bool is_text;
        unsigned absent_edges; /* as bits: those that the bytes would surely have shown */
        float all_counts[256];
        float counts[256]; /* of the bytes that are sure to have begun at an edge */
    } items[BAUD_SURVEY_LIMIT];
    size_t count;
};

/* Replaces what was heard at this rate before. */
void baud_survey_add(struct baud_survey *survey, const uint8_t *bytes, size_t size, int baud);

enum baud_verdict {
    BAUD_AT_LEAST, /* single bits come through even at the fastest: the device may be faster */
    BAUD_AT_MOST,  /* only zeros come */
    BAUD_ROUGHLY,
    BAUD_MEASURED
};

struct baud_guess {
    enum baud_verdict verdict;
    int baud;      /* the likeliest; 0 if there is none so low */
    int next_baud; /* where to listen so as to know better; 0 if nowhere */
};

struct baud_guess baud_survey_guess(const struct baud_survey *survey);

/* From one rate alone. */
struct baud_guess baud_guess(const uint8_t *bytes, size_t size, int baud);

/* The same line, or one of 7 bits if the top bit of every byte is a parity bit. */
struct line line_with_parity_seen(struct line line, const uint8_t *bytes, size_t size);

/* No oximeter uses all byte values equally often. It takes 200 bytes to tell. */
bool bytes_look_random(const uint8_t *bytes, size_t size);

/* In Latin letters, or in Russian ones of any encoding. */
bool bytes_look_like_text(const uint8_t *bytes, size_t size);
