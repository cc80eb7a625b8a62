/* Finds the line settings and the device: in a log, or by trying them on a source. */
#pragma once

#include "port/source.h"
#include "wire/format/profile.h"
#include "wire/log/wire_log.h"

#define DEVICE_UNKNOWN "unknown"

struct device_guess {
    char device[64]; /* DEVICE_UNKNOWN if only the line is found */
    struct line line;
    double confidence;    /* 0 to 1 */
    size_t parity_errors; /* among the bytes that it was judged by */
    bool is_weak;         /* the bytes are bare numbers, which could be any table's */
    bool may_be_faster;   /* the baud rate could not be measured */
};

/* Best first. */
struct device_guesses ARRAY_OF(struct device_guess);

/* There is always one at least. The caller frees `items`, even after a fault. */
bool detect_in_file(const char *path, struct device_guesses *candidates, struct error *error);

/* The profile to decode the log with, which has a format: `device`, or if that is NULL the one that
 * is found. NULL if there is none. The log is left at its start. */
struct profile *profile_for_log(struct wire_log *log, const char *device, struct error *error);

/* The search on a live source. It does no I/O: its owner carries out what it asks for. */
struct prober;

#define PROBE_ANSWER_S 1.2 /* for a start command to take effect */

struct prober_request {
    struct line line;     /* to change to, unless its baud is 0 */
    bool switches;        /* DTR and RTS are to be set, */
    unsigned outputs;     /* as in this mask of `enum modem_line` */
    const uint8_t *bytes; /* to send after that */
    size_t size;
};

enum prober_state {
    PROBER_SEARCHING,
    PROBER_FOUND,
    PROBER_UNKNOWN_DEVICE,
    PROBER_GARBLED,
    PROBER_SILENT
};

struct prober_setup {
    struct line line;
    bool line_fixed;
    bool may_send;   /* or it only listens */
    bool may_switch; /* DTR and RTS, which must both be on at first */
};

struct prober *prober_new(struct prober_setup setup, double now_s);
void prober_free(struct prober *prober);
void prober_push(struct prober *prober, const struct wire_entry *received);

/* Call it at least ten times a second until it is no longer PROBER_SEARCHING. */
enum prober_state prober_step(struct prober *prober, double now_s, struct prober_request *request);

/* The port would not take the line that was last asked for. */
void prober_note_refusal(struct prober *prober);

/* The start command that the device has answered, or NULL. */
const struct buffer *prober_answered(const struct prober *prober);

/* One at least after PROBER_FOUND and PROBER_UNKNOWN_DEVICE. */
const struct device_guesses *prober_candidates(const struct prober *prober);
