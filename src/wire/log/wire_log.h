/* The wire log: `time_s,kind,data`. */
#pragma once

#include "port/source.h"
#include "table/row.h"

#define WIRE_LOG_HEADING "time_s,kind,data"

/* A session keeps so much of the waveform from before its start, under negative times. */
enum { LEAD_IN_S = 60 };

enum wire_kind { WIRE_LINE, WIRE_RX, WIRE_TX, WIRE_DISPLAY, WIRE_NOTE };

struct wire_entry {
    double time_s; /* kept to the millisecond; NaN for raw bytes */
    enum wire_kind kind;
    struct line line;     /* WIRE_LINE */
    const uint8_t *bytes; /* WIRE_RX and WIRE_TX; borrowed */
    size_t size;
    const bool *bad;  /* WIRE_RX: the bytes that failed the parity check; may be NULL */
    bool is_late;     /* WIRE_RX: they came at some time in a pause, and are not to be decoded */
    double spo2, hr;  /* WIRE_DISPLAY; both NaN for "none" */
    const char *note; /* WIRE_NOTE; borrowed */
};

/* It borrows the chunk's bytes. */
struct wire_entry wire_entry_of(const struct chunk *chunk);
size_t wire_entry_count_bad(const struct wire_entry *entry);

/* Pushes received and sent bytes; a pause or a change of line breaks the stream off. */
struct decoder;
void wire_entry_decode(struct wire_entry entry, struct decoder *decoder);

typedef void wire_entry_handler(void *context, const struct wire_entry *entry);

/* The note of a log that the simulator has played. */
#define WIRE_NOTE_SIMULATED "simulated"

/* Stands before a command that was sent only to see whether some known device answers. */
#define WIRE_NOTE_PROBE "probe"

/* The note that says how DTR and RTS stand from here on, and back. They are a mask of `enum
 * modem_line`. */
const char *wire_modem_note(unsigned outputs);
bool wire_note_modem(const char *note, unsigned *outputs);

void wire_log_add(struct rows *rows, const struct wire_entry *entry);

/* A reading as people type it: "97 71", "97/71", "97,71"; "-" or "none" for a blank display. */
bool wire_display_parse_typed(const char *text, struct wire_entry *entry);

/* Whether the file has a wire log's columns. */
bool wire_log_recognise(const char *path);

/* `path` is a wire log, a session folder, another tool's log (see foreign_log.h), or a file of raw
 * bytes, which come as WIRE_RX. */
struct wire_log;
struct wire_log *wire_log_open(const char *path, struct error *error);
void wire_log_close(struct wire_log *log);
bool wire_log_rewind(struct wire_log *log, struct error *error);

/* A device may itself write hex, or a time as a terminal does. If that is what this profile reads,
 * the file is taken as raw bytes from here on. Call it at the start. */
struct profile;
bool wire_log_suit(struct wire_log *log, const struct profile *profile, struct error *error);
const char *wire_log_name(const struct wire_log *log);

/* False at the end, and on a fault, which alone sets the error's text. The entry's bytes are valid
 * until the next call. */
bool wire_log_next(struct wire_log *log, struct wire_entry *entry, struct error *error);

/* Whether a row that has been read says so. */
bool wire_log_is_simulated(const struct wire_log *log);
