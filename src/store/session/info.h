/* What session.csv says about a session. */
#pragma once

#include "model/channel.h"
#include "table/row.h"

enum { SESSION_FORMAT = 1, RECORDING_DAYS_LIMIT = 7 };

/* An empty string is "not known". */
struct session_info {
    char start[40]; /* "2026-09-01T10:15:00+04:00"; other programs' files give no offset */
    char device[64], line[32], port[256];
    char subject[128];
    char curve[64];
    bool simulated;
    double wave_rate_hz;          /* nominal; 0 without a waveform */
    double pleth_low, pleth_high; /* full scale; NaN if not known */
    struct added_channels channels;
};

#define SESSION_INFO_UNKNOWN ((struct session_info){.pleth_low = NAN, .pleth_high = NAN})

/* The keys are `format`, `program` and the members' names; `simulated` is yes or no; an added
 * channel has `channel.KEY.title`, `.unit` and `.decimals`. A change is appended, so of a repeated
 * key the last one holds. */
#define SESSION_INFO_HEADING "key,value"

/* Writes what differs from `before`. */
void session_info_write(struct rows *rows, const struct session_info *info,
                        const struct session_info *before);

/* Unknown keys are skipped, and a later format is refused. */
bool session_info_read(const char *path, struct session_info *info, struct error *error);
