/* The record of one verification or calibration: its procedure, the limits that it is held to, and
 * all that was written down: readings by point, and answers to the procedure's items. */
#pragma once

#include "metrology/common/cells.h"
#include "metrology/common/date.h"
#include "metrology/procedure/tolerances.h"
#include "signal/curve.h"
#include "table/row.h"

enum { READING_LOG_POINT_LIMIT = 1000, READING_LOG_REPEAT_LIMIT = 10000 };
#define READING_LOG_VALUE_LIMIT 1e9

/* No instrument shows more; what lies beyond is the rounding of doubles. */
enum { WRITTEN_DECIMALS = 9 };

#define USUAL_DEVICE "eloks-01" /* of a record that names no model */
#define ANSWER_NOT_APPLICABLE "n/a"
#define JOURNAL_ROW "journal " /* begins the rows that the journal adds to its copy */

/* How and when a reading was taken. */
struct provenance {
    enum origin origin;
    bool is_flagged;       /* the oximeter warned of a poor signal */
    bool is_computed;      /* by the bench, for a device that sends only its waveform */
    struct date_text time; /* empty where the table has none */
};

struct point {
    const struct measurand *channel;
    double setpoint;
    double ratio; /* that the simulator was set to; NaN if it was set by SpO2 */
    struct doubles values;
    struct provenances ARRAY_OF(struct provenance) provenances; /* one for each value */
};

struct answer {
    const struct item *item;
    char *text; /* "yes", "no" or "n/a" to a question; a number as files have it */
    bool met;   /* false for "no", and for a number outside its range */
    struct date_text time;
};

/* A reading or an answer that was taken again. */
struct superseded {
    const struct measurand *channel; /* NULL for an answer */
    double setpoint, value;
    const struct item *item;
    char *text;
    struct provenance provenance;
};

struct reading_log {
    struct procedure *procedure;
    struct points ARRAY_OF(struct point) points; /* in the order of their first readings */
    struct answers ARRAY_OF(struct answer) answers;
    struct superseded_list ARRAY_OF(struct superseded) superseded;

    /* What a guided run adds. */
    bool asks_all;                /* every channel was asked for */
    const struct measurand *only; /* or else this one, or NULL */
    char *device, *curve;         /* the profile that was on the port, and the curve that gave R */
    double settled_s;             /* the shortest wait before a reading; NaN if not known */
    bool is_simulated;

    /* Limits by option, from the record's device or model, and from its file. */
    struct tolerances given, inferred, saved;
    bool is_given, prefers_given;
    bool saved_were_given; /* and so hold, whatever the model */

    bool is_journal_copy;
    struct buffer notes; /* lines on what was skipped in its tables */
};

/* `device` is borrowed for the call, and may be NULL. So may `limits`, a table's path. */
struct reading_log *reading_log_open(const char *procedure, const struct profile *device,
                                     const char *limits, struct error *error);
void reading_log_close(struct reading_log *readings);

/* Forgets all that came from a file or was written down. */
void reading_log_clear(struct reading_log *readings);

/* The limits in force. Those that were given are kept with a run, unless `prefers_given` is set.
 * Otherwise they are those of its device, or else of its model, and there may be none. */
const struct tolerances *reading_log_tolerances(const struct reading_log *readings);

/* `name` is that of a profile. */
void reading_log_set_device(struct reading_log *readings, const char *name);

/* Gives R to the points of SpO2 that have none, as far as the curve reaches. */
void reading_log_use_curve(struct reading_log *readings, const struct curve *curve);

/* NaN for another channel than SpO2, for a NULL curve, and beyond the curve's points. */
double ratio_of_setpoint(const struct curve *curve, const struct measurand *channel,
                         double setpoint);

/* A point's address holds until another point is added. */
struct point *reading_log_find_point(const struct reading_log *readings,
                                     const struct measurand *channel, double setpoint);
struct point *reading_log_add_point(struct reading_log *readings, const struct measurand *channel,
                                    double setpoint);
size_t reading_log_count_points(const struct reading_log *readings,
                                const struct measurand *channel);
void point_add_value(struct point *point, double value, struct provenance provenance);
void reading_log_supersede_value(struct reading_log *readings, struct point *point, size_t index);

bool reading_log_has_origin(const struct reading_log *readings, enum origin origin);

/* Refuses a text that is not the number, or the yes or no, wanted. The caller frees its text. */
bool answer_parse(const struct step *step, const struct item *item, const char *text,
                  struct answer *answer, struct error *error);

/* Takes over the answer, to an item that has none. */
void reading_log_add_answer(struct reading_log *readings, struct answer answer);
const struct answer *reading_log_find_answer(const struct reading_log *readings,
                                             const struct item *item);
void reading_log_supersede_answer(struct reading_log *readings, const struct item *item);

/* The answer to the item of this name, or "". */
const char *reading_log_text(const struct reading_log *readings, const char *name);

/* From the record's date and the times of its readings; NaN if it has neither. */
struct day_span {
    double first, last;
};
struct day_span reading_log_days(const struct reading_log *readings);

/* "ELOKS-01, no. A-17, 24 December 2026", as far as that is known. The caller frees it. */
char *reading_log_describe(const struct reading_log *readings);

/* From `channel,setpoint,reading`, or a column for each repeat. An item's answer is a row with its
 * name for a channel. `to_resume` takes only what a guided run has saved. */
bool reading_log_load(struct reading_log *readings, const char *path, bool to_resume,
                      struct error *error);

/* The table that a guided run saves, and a further row of text for it. */
void reading_log_add_rows(const struct reading_log *readings, struct rows *rows);
void reading_log_add_text_row(struct rows *rows, const char *name, const char *text);

/* Replaces `path` atomically. */
bool reading_log_save(const struct reading_log *readings, const char *path, struct error *error);
