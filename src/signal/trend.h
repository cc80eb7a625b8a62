/* A session second by second. */
#pragma once

#include "model/sample.h"
#include "signal/analyzer.h"
#include "table/row.h"

/* NaN is "no value". */
struct trend_row {
    double time_s;
    union {
        double values[CHANNEL_COUNT - CHANNEL_READINGS]; /* see TREND_VALUE() */
        struct {
            double spo2, hr, pi; /* the device's, unless `computed` */
            double added[ADDED_CHANNEL_LIMIT];
            double amplitude, bench_spo2, bench_hr, breathing_rate; /* from the waveform */
        };
    };
    enum status status;
    enum quality quality;
    bool computed;
    bool pulse_jumps; /* no heart could have done that; see pulse_course_judge() */
};

#define TREND_VALUE(row, channel) ((row)->values[(channel)-CHANNEL_READINGS])

/* In order of time, usually a row a second. */
struct trend ARRAY_OF(struct trend_row);
typedef void trend_row_handler(void *context, const struct trend_row *row);

struct trend_row trend_row_empty(double time_s, enum status status);

/* An irregular rhythm spoils no reading, so it does not count here. */
bool trend_row_is_poor(const struct trend_row *row);

/* Whether the bench's pulse and the device's differ by more than averaging explains. */
bool trend_row_pulses_disagree(const struct trend_row *row);

/* The first row at or after `time_s`; the count if there is none. It serves any array whose items
 * begin with their time, so beats and samples too. */
#define trend_index(array, time_s) \
    series_index((array)->items, (array)->count, sizeof *(array)->items, time_s)
size_t series_index(const void *items, size_t count, size_t size, double time_s);

/* The rows from `from_s` up to, but without, `to_s`. */
#define TREND_FOR_ROWS(row, trend, from_s, to_s)                                      \
    for (const struct trend_row *(row) = (trend)->items + trend_index(trend, from_s); \
         (row) < (trend)->items + (trend)->count && (row)->time_s < (to_s); (row)++)

enum { AMPLITUDE_DECIMALS = 6 }; /* a table may give its wave in volts */

/* The rows of trend.csv. A profile's channels come last. */
#define TREND_HEADING \
    "time_s,spo2,hr,pi,status,phase,amplitude,quality,bench_spo2,bench_hr,breathing_rate,computed"
void trend_row_write(struct rows *rows, const struct trend_row *row, const char *phase,
                     const struct added_channels *added);

/* `heading`, and after it the keys of the added channels. */
void trend_write_heading(struct rows *rows, const char *heading,
                         const struct added_channels *added);

/* The rows of pleth.csv. */
#define PLETH_HEADING(has_light) ((has_light) ? "time_s,pleth,red,ir" : "time_s,pleth")
void pleth_row_write(struct rows *rows, const struct sample *sample, bool has_light);

/* The same file, for a device that has beat intervals in place of a waveform. */
#define INTERVALS_HEADING "time_s,pleth," INTERVAL_KEY ",status"
void interval_row_write(struct rows *rows, const struct sample *sample);

/* A device may send its own SpO2 and leave the pulse to the bench. */
static inline bool trend_row_is_computed(const struct trend_row *row, enum channel channel)
{
    return row->computed &&
           (channel != CHANNEL_SPO2 || isnan(row->spo2) || row->spo2 == row->bench_spo2);
}

/* The last pulse that was trusted. Empty when zeroed. */
struct pulse_course {
    double time_s, hr;
};

/* Sets `pulse_jumps`. Whoever makes a trend passes its rows through here, in order. */
void pulse_course_judge(struct pulse_course *course, struct trend_row *row);

/* NaN in a poor stretch. But a device's own pulse is trusted whatever the bench makes of the wave,
 * unless the device warns or the pulse jumps: it sees more than the wave that it sends. */
double trend_row_trusted(const struct trend_row *row, enum channel channel);

/* NaN unless a third of those rows can be trusted. */
double trend_mean(const struct trend *trend, enum channel channel, double from_s, double to_s);
