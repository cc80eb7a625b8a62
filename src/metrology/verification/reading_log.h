/* One verification or calibration: its procedure, the limits that it is held to, and all that was
 * written down: readings by point, and answers to the procedure's items. */
#pragma once

#include "metrology/common/cells.h"
#include "metrology/procedure/tolerances.h"

enum { READING_LOG_POINT_LIMIT = 1000, READING_LOG_REPEAT_LIMIT = 10000 };
#define READING_LOG_VALUE_LIMIT 1e9

/* No instrument shows more; what lies beyond is the rounding of doubles. */
enum { WRITTEN_DECIMALS = 9 };

struct point {
    const struct measurand *channel;
    double setpoint;
    struct doubles values;
    struct origins ARRAY_OF(enum origin) origins; /* one for each value */
};

struct answer {
    const struct item *item;
    char *text; /* "yes" or "no" to a question; a number as files have it */
    bool met;   /* false for "no", and for a number outside its range */
};

struct reading_log {
    struct procedure *procedure;
    double settling_s; /* the device's own where it is published, or else the procedure's */
    struct tolerances given, saved; /* when it was opened, and in its file */
    bool prefers_given;
    struct points ARRAY_OF(struct point) points; /* in the order of their first readings */
    struct answers ARRAY_OF(struct answer) answers;
};

/* `device` is borrowed for the call, and may be NULL. So may `limits`, a table's path; without
 * either, the limits that the procedure lacks are those of the ELOKS-01. */
struct reading_log *reading_log_open(const char *procedure, const struct profile *device,
                                     const char *limits, struct error *error);
void reading_log_close(struct reading_log *readings);

/* Forgets all that came from a file or was written down. */
void reading_log_clear(struct reading_log *readings);

/* The limits in force. A run keeps those that it was saved with, unless `prefers_given` is set. */
const struct tolerances *reading_log_tolerances(const struct reading_log *readings);

/* A point's address holds until another point is added. */
struct point *reading_log_find_point(const struct reading_log *readings,
                                     const struct measurand *channel, double setpoint);
struct point *reading_log_add_point(struct reading_log *readings, const struct measurand *channel,
                                    double setpoint);
size_t reading_log_count_points(const struct reading_log *readings,
                                const struct measurand *channel);
void point_add_value(struct point *point, double value, enum origin origin);

bool reading_log_has_origin(const struct reading_log *readings, enum origin origin);

/* Replaces an earlier answer. Refuses a text that is not the number, or the yes or no, wanted. */
bool reading_log_answer(struct reading_log *readings, const struct step *step,
                        const struct item *item, const char *text, struct error *error);
const struct answer *reading_log_find_answer(const struct reading_log *readings,
                                             const struct item *item);
void reading_log_drop_answer(struct reading_log *readings, const struct item *item);

/* From `channel,setpoint,reading`, or a column for each repeat. An item's answer is a row with its
 * name for a channel. `to_resume` takes only what a guided run has saved. */
bool reading_log_load(struct reading_log *readings, const char *path, bool to_resume,
                      struct error *error);

/* Replaces `path` atomically. */
bool reading_log_save(const struct reading_log *readings, const char *path, struct error *error);
