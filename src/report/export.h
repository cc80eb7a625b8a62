/* A recording's data and charts as files for other programs. */
#pragma once

#include "store/recording.h"

enum export_format {
    EXPORT_CSV,
    EXPORT_CSV_EXCEL,
    EXPORT_XLSX,
    EXPORT_EDF,
    EXPORT_PNG,
    EXPORT_SVG,
    EXPORT_PDF,
    EXPORT_FORMAT_COUNT
};

/* The usual choice is the trend; for xlsx every table but the waveform; for EDF+ all signals. */
enum export_table {
    EXPORT_USUAL,
    EXPORT_TREND,
    EXPORT_PLETH,
    EXPORT_BEATS,
    EXPORT_RESULTS,
    EXPORT_EVENTS,
    EXPORT_TABLE_COUNT
};

/* The names, in the order of the enums. */
#define EXPORT_FORMAT_NAMES "csv|csv-excel|xlsx|edf|png|svg|pdf"
#define EXPORT_TABLE_NAMES "trend|pleth|beats|results|events"

struct export_options {
    enum export_format format;
    enum export_table table;
    double from_s, to_s; /* both included; NaN for the recording's own ends */
    const char *phase;   /* "hold", a test such as "squats", or "squats:recovery"; may be NULL */
    double step_s;       /* means over steps this long; 0 for none */
    bool is_as_stored;   /* CSV has a session's own columns alone, even of simulated data */
};

/* The whole recording. */
struct export_options export_defaults(enum export_format format);

const char *export_format_name(enum export_format format);
const char *export_format_suffix(enum export_format format); /* ".xlsx" */
bool export_format_parse(const char *name, enum export_format *format);
bool export_format_of_path(const char *path, enum export_format *format);
bool export_table_parse(const char *name, enum export_table *table);

/* Whether the options go together, whatever the recording. */
bool export_check(const struct export_options *options, struct error *error);

/* Replaces `path` whole or not at all. */
bool export_write(const struct recording *recording, const struct export_options *options,
                  const char *path, struct error *error);
