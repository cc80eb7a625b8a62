/* What received bytes tell about the line that they were sent on, whatever they mean. */
#pragma once

#include "port/line.h"

enum { LOWEST_BAUD = 1200, HIGHEST_BAUD = 115200 };

enum baud_verdict {
    BAUD_PLAUSIBLE, /* single bits come through: the device is as fast as the port, or faster */
    BAUD_TOO_HIGH,  /* each bit is stretched over several, which gives the device's rate */
    BAUD_FAR_TOO_HIGH
};

struct baud_guess {
    enum baud_verdict verdict;
    int baud; /* the next to try, or the same if it is plausible; 0 if there is none lower */
};

/* The bytes were received at `baud`, with 8 data bits. */
struct baud_guess baud_guess(const uint8_t *bytes, size_t size, int baud);

/* The same line, or 7E1 or 7O1 if the top bit of every byte is the parity of the rest. */
struct line line_with_parity_seen(struct line line, const uint8_t *bytes, size_t size);

/* No oximeter uses all byte values equally often. It takes 200 bytes to tell. */
bool bytes_look_random(const uint8_t *bytes, size_t size);
bool bytes_look_like_text(const uint8_t *bytes, size_t size);
