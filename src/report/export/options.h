/* What to export, in which format, and the writers of the formats. */
#pragma once

#include "report/common/excerpt.h"
#include "store/output.h"
#include "store/roster.h"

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
    EXPORT_DESATURATIONS,
    EXPORT_SUMMARY, /* of a class, and not of one recording */
    EXPORT_TABLE_COUNT
};

/* The names, in the order of the enums. */
#define EXPORT_FORMAT_NAMES "csv|csv-excel|xlsx|edf|png|svg|pdf"
#define EXPORT_TABLE_NAMES "trend|pleth|beats|results|events|desaturations|summary"

struct export_options {
    struct recording_options input;
    enum export_format format;
    enum export_table table;
    double from_s, to_s; /* both included; NaN for the recording's own ends */
    const char *phase;   /* "hold", a test such as "squats", or "squats:recovery"; may be NULL */
    double step_s;       /* means over steps this long; 0 for none */
    bool is_as_stored;   /* CSV has a session's own columns alone, even of simulated data */
};

/* Fills the draft of `file`. */
typedef bool format_writer(const struct excerpt *excerpt, const struct export_options *options,
                           const struct output *file, struct error *error);
format_writer edf_write, workbook_write;
bool workbook_write_summary(const struct roster *roster, const struct output *file,
                            struct error *error);
