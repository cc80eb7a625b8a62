/* The bytes that came in on one line, with their times, to be judged or decoded later. */
#pragma once

#include "wire/log/wire_log.h"

enum { RX_CAPTURE_ENOUGH = 128 * 1024 }; /* to tell any device by */

struct rx_read {
    double time_s; /* NaN for raw bytes */
    size_t start, size;
    size_t sent_start, sent_size; /* what went to the device since the read before */
};

/* Start with `{.line = line}`; its baud is 0 if it is not known. */
struct rx_capture {
    struct line line;
    struct buffer bytes, bad; /* the second has a bool for each byte */
    struct buffer sent;
    size_t bad_count, sent_taken;
    struct rx_reads ARRAY_OF(struct rx_read) reads;
};

/* Takes received and sent bytes. */
void rx_capture_add(struct rx_capture *capture, const struct wire_entry *entry);

/* Leaves it empty, on the same line. */
void rx_capture_free(struct rx_capture *capture);

static inline const uint8_t *rx_capture_bytes(const struct rx_capture *capture)
{
    return (const uint8_t *)buffer_text(&capture->bytes);
}

/* It borrows the bytes. */
struct wire_entry rx_capture_entry(const struct rx_capture *capture, const struct rx_read *read);

/* Pushes the read, after what was sent before it. */
void rx_capture_decode(const struct rx_capture *capture, const struct rx_read *read,
                       struct decoder *decoder);
