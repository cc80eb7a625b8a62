/* A folder of growing CSV files, written and synced in the background.
 * Rows that the disk refuses are kept and tried again, and files always end with a whole row. */
#pragma once

#include "table/row.h"

enum { JOURNAL_HELD_LIMIT_MB = 64 }; /* some hours of a fast device */

struct journal;

/* `names` ends with NULL, and is borrowed. None of the files may exist. */
struct journal *journal_create(const char *folder, const char *const *names, struct error *error);

/* Writes what is left. False if some of it is not on the disk. */
bool journal_close(struct journal *journal, struct error *error);

const char *journal_folder(const struct journal *journal);

/* Where to add whole rows for a file, by its place among the names. */
struct rows *journal_rows(struct journal *journal, size_t file);

/* Adds, and frees, rows without which the file makes no sense, such as its heading. */
void journal_add_preamble(struct journal *journal, size_t file, struct rows *rows);

/* Empties a file, so that it can begin anew. */
void journal_clear(struct journal *journal, size_t file);

/* Call it several times a second: it hands the new rows to the disk. */
void journal_step(struct journal *journal);

/* Why rows are being held, or NULL. */
const char *journal_fault(const struct journal *journal);
bool journal_is_overfull(const struct journal *journal);

/* Goes on in another folder, with copies of the old files if they can still be read, and
 * otherwise with their preambles. */
bool journal_move(struct journal *journal, const char *folder, struct error *error);
