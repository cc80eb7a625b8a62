/* What a heading or a signal's label says about the values under it. */
#pragma once

#include "store/import/feed.h"

/* Alternatives for table_find(). The earlier wins, so that a pulse is taken before an ECG's rate.
 */
const char *column_usual_names(enum column column);

/* Whether one word of a longer heading tells that it holds this. */
bool column_is_suggested(enum column column, const char *heading);
void column_note_guess(const struct feed *feed, enum column column, const char *heading);

/* "hr", as in --hr-column. */
const char *column_key(enum column column);

/* What an option gives: a number from 1, or 0 if it is a heading. */
int column_number(const char *given);

/* How well the heading of the column `index`, from 0, fits; 0 for not at all. Usual names range
 * upwards from COLUMN_FIT_NAME. */
enum { COLUMN_FIT_WORD = 1, COLUMN_FIT_NAME, COLUMN_FIT_GIVEN = 1000 };
int column_fit(const struct recording_options *options, enum column column, const char *heading,
               int index);

/* A waveform is often headed "Pulse", and its values may well be possible rates. */
bool column_pulse_is_wave(const struct doubles *values, double period_s);

/* Adds to a list for a message, unless that is long already. */
void column_list_add(struct buffer *list, const char *heading);
