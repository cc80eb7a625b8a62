/* The bytes that came in on one line, with their times, to be judged or decoded later. */
#pragma once

#include "wire/log/wire_log.h"

enum { RX_CAPTURE_ENOUGH = 128 * 1024 }; /* to tell any device by */

struct rx_read {
    double time_s; /* NaN for raw bytes */
    size_t start, size;
};

/* Start with `{.line = line}`; its baud is 0 if it is not known. */
struct rx_capture {
    struct line line;
    struct buffer bytes, bad; /* the second has a bool for each byte */
    size_t bad_count;
    struct rx_reads ARRAY_OF(struct rx_read) reads;
};

void rx_capture_add(struct rx_capture *capture, const struct wire_entry *entry);

/* Leaves it empty, on the same line. */
void rx_capture_free(struct rx_capture *capture);

static inline const uint8_t *rx_capture_bytes(const struct rx_capture *capture)
{
    return (const uint8_t *)buffer_text(&capture->bytes);
}

/* It borrows the bytes. */
struct wire_entry rx_capture_entry(const struct rx_capture *capture, const struct rx_read *read);
