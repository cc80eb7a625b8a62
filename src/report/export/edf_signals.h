/* The signals of an EDF file, and the 16-bit codes of their values. */
#pragma once

#include "report/common/excerpt.h"
#include "report/export/options.h"

enum { EDF_NO_VALUE = -32768, EDF_MOST_SIGNALS = 6 };

/* EDF_NO_VALUE stands for `low`, and the code `levels` above it for `high`. */
struct edf_signal {
    const char *label;
    char dimension[16];
    double unit; /* `low` and `high` count in these, so that they fit their eight characters */
    double low, high;
    int levels, rate_hz;
    size_t offset; /* of its value in a trend row, or in a sample */
};

/* Those of the trend come first. */
struct edf_signals {
    struct edf_signal items[EDF_MOST_SIGNALS];
    size_t count, of_trend;
};

/* Reads through the waveform to find its range. */
bool edf_signals_choose(const struct excerpt *excerpt, enum export_table table,
                        struct edf_signals *signals, struct error *error);

/* `holder` is a trend row or a sample, as the signal requires. */
int edf_signal_code(const struct edf_signal *signal, const void *holder);
