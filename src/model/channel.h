/* The one table of channels: every quantity that a device sends or the bench derives over time. */
#pragma once

#include "base/core/core.h"

enum { ADDED_CHANNEL_LIMIT = 4 };

/* A sample holds those before CHANNEL_DERIVED; a row of the trend, those from CHANNEL_READINGS. */
enum channel {
    CHANNEL_PLETH,
    CHANNEL_RED,
    CHANNEL_IR,

    CHANNEL_READINGS,
    CHANNEL_SPO2 = CHANNEL_READINGS,
    CHANNEL_HR,
    CHANNEL_PI,
    CHANNEL_ADDED, /* the first of those that a profile adds */

    CHANNEL_DERIVED = CHANNEL_ADDED + ADDED_CHANNEL_LIMIT,
    CHANNEL_AMPLITUDE = CHANNEL_DERIVED,
    CHANNEL_BENCH_SPO2,
    CHANNEL_BENCH_HR,
    CHANNEL_BREATHING,
    CHANNEL_COUNT
};

struct channel_info {
    char key[32];   /* in profiles and as a column: "hr"; empty for a place that is not used */
    char title[96]; /* "Pulse"; to be translated */
    char unit[32];
    char label[136]; /* the two together, "Pulse, /min"; to be translated */
    double low, high;
    int decimals; /* as stored */
};

/* Empty when zeroed. */
struct added_channels {
    struct channel_info items[ADDED_CHANNEL_LIMIT];
    size_t count;
};

#define FOR_ADDED_CHANNELS(channel, added)                                                  \
    for (enum channel(channel) = CHANNEL_ADDED; (channel) < CHANNEL_ADDED + (added)->count; \
         (channel)++)

/* `added` may be NULL. */
const struct channel_info *channel_info(enum channel channel, const struct added_channels *added);

/* CHANNEL_COUNT if none has this key. */
enum channel channel_find(const char *key, const struct added_channels *added);

/* Any value is valid in it until a range is set. NULL if there is no room. */
struct channel_info *channel_add(struct added_channels *added, const char *key);
void channel_set_title(struct channel_info *info, const char *title, const char *unit);

/* A device's own beat intervals, in milliseconds. CHANNEL_DERIVED if there is no room. */
#define INTERVAL_KEY "interval"
enum channel channel_add_interval(struct added_channels *added);

/* The one rule of validity, for the wire and for files. */
static inline bool channel_is_valid(const struct channel_info *info, double value)
{
    return value >= info->low && value <= info->high;
}

static inline bool channel_is_wave(enum channel channel)
{
    return channel < CHANNEL_READINGS;
}

/* Blanks what is not valid among an SpO2, a pulse and a PI, which follow each other at `readings`.
 * False if that was more than one of the codes by which programs write "no value". */
bool channel_blank_invalid(double *readings);
