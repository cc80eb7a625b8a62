/* The signals of an EDF file, and the 16-bit codes of their values. */
#pragma once

#include "report/export/options.h"

enum { EDF_NO_VALUE = -32768 };

/* EDF_NO_VALUE stands for `low`, and the code `levels` above it for `high`. */
struct edf_signal {
    enum channel channel;
    const char *label;
    char dimension[16];
    double unit; /* `low` and `high` count in these, so that they fit their eight characters */
    double low, high;
    int levels, rate_hz;
};

/* Those of the trend come first. */
struct edf_signals {
    struct edf_signal items[CHANNEL_DERIVED];
    size_t count, of_trend;
};

/* Reads through the waveform to find its range. */
bool edf_signals_choose(const struct excerpt *excerpt, enum export_table table,
                        struct edf_signals *signals, struct error *error);

int edf_signal_code(const struct edf_signal *signal, double value);

/* The readings of the record that begins at `time_s`. */
struct trend_row edf_row_at(const struct excerpt *excerpt, double time_s);
