/* How documents name a recording, its times, its channels and its events. */
#pragma once

#include <time.h>

#include "exercise/results.h"
#include "store/recording.h"

struct description {
    char text[256];
};

/* What does not fit is cut off. */
struct description describe(const char *format, ...) PRINTF_LIKE(1, 2);

/* The subject's label, or else the name of the file or folder. */
struct description describe_subject(const struct recording *recording);

/* The same with its number in a class, since labels may repeat. `index` counts from 0. */
struct description describe_member(const struct recording *recording, size_t index);

/* Its title; a repeat has its number, and a discarded attempt says so. */
struct description describe_test(const struct test_outcome *test);

/* The clock on the wall at `time_s`; false if the recording does not say when it began. */
bool describe_wall_clock(const struct recording *recording, double time_s, struct tm *clock);

/* Date and time as the language writes them; empty if not known. */
struct description describe_start(const struct recording *recording);

/* "0:05:09": with its hours, so that no spreadsheet takes minutes for them. */
struct description describe_elapsed(double time_s);

/* A translated text of the bench's own, with the language's decimal mark. */
struct description describe_figure(const char *format, ...) PRINTF_LIKE(1, 2);

/* Decimals that show a value of any size to three figures. */
int describe_decimals(double value);

/* Why a row has no readings or poor ones, translated; NULL if it is good. */
const char *describe_fault(const struct trend_row *row);

/* Translated, and borrowed from the event or its test. */
struct event_words {
    const char *kind, *text;
    bool ends_alarm;
};

struct event_words describe_event(const struct event *event, const struct test_outcomes *tests);
