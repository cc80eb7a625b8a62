/* The one reader of session folders and of their tables, also after a crash has torn them or a
 * spreadsheet has saved them. */
#pragma once

#include "model/events.h"
#include "signal/trend.h"
#include "store/session/info.h"
#include "store/session/parts.h"
#include "table/table.h"

/* An exported table of simulated data has "yes" in this column, and is read back as simulated. */
#define SIMULATED_COLUMN "simulated"

struct session {
    char *paths[PART_COUNT]; /* NULL for a file that is missing, or has not even a whole heading */
    struct session_info info;
    struct events events;
};

/* Reads session.csv and events.csv where they are there. Close it even if this fails. */
bool session_open(struct session *session, const char *folder, struct note_sink notes,
                  struct error *error);
void session_close(struct session *session);

/* Opening looks for those two and trend.csv alone, so that a list of sessions is quick. */
void session_find_part(struct session *session, const char *folder, enum session_part part);

/* The time of the last row, without reading a day of them; NaN if it cannot be told so. */
double session_length_s(const struct session *session);

/* Whether a table has all that a trend.csv has, and need not be worked out anew. */
bool session_table_is_trend(const char *path);

/* Whether a table is an export of simulated data. */
bool session_table_is_simulated(const char *path);

struct trend_source {
    const char *path, *name; /* the second is for notes; a pipe's copy has another path */
    struct note_sink notes;
    const struct added_channels *added; /* may be NULL */
};

/* `phases` gets the changes in the trend's own column, and may be NULL. */
bool session_read_trend(struct trend_source source, struct trend *trend, struct events *phases,
                        struct error *error);

/* A trend outside a session. The bench's workbook also gives the tests, the marks, the subject, the
 * device and the start; any other table gives only its phases. */
bool session_read_lone_trend(struct trend_source source, struct trend *trend, struct events *events,
                             struct session_info *info, struct error *error);
