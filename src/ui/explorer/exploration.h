/* The state of the field explorer: a log, the framings that learning finds in it, and a draft. */
#pragma once

#include "ui/app/app.h"
#include "ui/explorer/selection.h"

struct exploration {
    struct app *app;
    struct learn_input log;
    struct device *device; /* whose bytes still come in; NULL for a saved log */
    double origin_s;       /* the bench time of the log's 0 */
    bool has_times;        /* else they are made up, and give no rate */

    struct names framings; /* as learning last gave them, the best first */
    size_t studied_bytes, studied_readings;
    bool is_studying, is_closed;

    struct draft draft;
    bool has_framing; /* else the bytes are only cut into rows */
    bool is_touched;  /* the technician works on this framing, so it stays */
    struct frame_stack stack;

    struct bit_selection selection;
    size_t next_candidate;
    size_t held_rows; /* the cursor stands on the last of them; 0 to follow the newest */
    double span_s;    /* of the plot */
    double typed_s;   /* when the reading that is being typed was seen */

    char name[64];  /* to offer for the profile */
    double rate_hz; /* as typed for a log without times; else 0 */
    void (*on_saved)(void *context);
    void *context;
};

/* Takes the log over. */
struct exploration *exploration_new(struct app *app, struct learn_input log, struct device *device,
                                    double origin_s);
void exploration_close(void *state);

/* Reads a wire log, raw bytes or another tool's dump. Free the log even if this fails. */
bool exploration_read_log(const char *path, struct learn_input *log, bool *has_times,
                          struct error *error);

/* For the loop: has the log studied again in the background, when it has grown or got a reading. */
void exploration_step(void *state);

/* Forgets the named fields. The second takes the `bytes` or the `text` of a packet. */
bool exploration_use_framing(struct exploration *exploration, const char *text,
                             struct error *error);
bool exploration_use_pattern(struct exploration *exploration, const char *pattern,
                             struct error *error);

/* Takes over the draft's new fields, unless the profile would not load with them. */
bool exploration_name(struct exploration *exploration, struct draft_fields named,
                      struct error *error);

void exploration_add_reading(struct exploration *exploration, struct typed_reading reading);

/* The number of rows up to the cursor's, and that one; NULL if there is none. */
size_t exploration_rows(const struct exploration *exploration);
const struct stacked_frame *exploration_frame(const struct exploration *exploration);
