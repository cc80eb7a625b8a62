/* The journal: a folder with a copy of every record, as a table of readings that `verify` opens.
 * Rows at its end state the verdict, so that listing needs no procedure and judges nothing anew. */
#pragma once

#include "metrology/verification/verification.h"

enum { JOURNAL_DUE_DAYS = 31 }; /* how far ahead the list of what is due looks */

/* Adds the record that was read from `path`, or replaces its earlier copy. */
bool record_journal_add(const struct verification *verification, const char *path,
                        struct error *error);

/* The rows of a copy that hold text: answers under their items' names, and the journal's own. */
struct journal_entry {
    struct names names, texts;
    char *path;
};

/* In the order of their dates. */
struct record_journal ARRAY_OF(struct journal_entry);

/* A file that cannot be read is left out, with a line in `notes`. */
struct record_journal record_journal_load(struct buffer *notes);
void record_journal_free(struct record_journal *journal);

/* "" for a row that the entry lacks. */
const char *journal_entry_text(const struct journal_entry *entry, const char *name);

/* The answer to offer for an item that is kept, or "": that of the last run of the procedure to
 * have answered any in this step. Conditions are kept for the day. Rehearsals keep their own. */
const char *record_journal_kept(const struct record_journal *journal,
                                const struct reading_log *readings, const struct step *step,
                                const struct item *item);

/* Whether the entry is the last real result of its instrument, and that has failed or is valid no
 * longer than `day`. So is one that does not say how long it is valid. */
bool record_journal_is_due(const struct record_journal *journal, const struct journal_entry *entry,
                           double day);

/* Whether its serial number has these letters and digits, in any case. */
bool journal_entry_has_serial(const struct journal_entry *entry, const char *serial);

#define JOURNAL_HEADING \
    "date,procedure,number,model,serial,owner,verdict,unanswered,due,simulated,file,copy"
void journal_entry_add_row(const struct journal_entry *entry, struct rows *rows);

/* Its date, instrument and verdict in one translated line. The caller frees it. */
char *journal_entry_describe(const struct journal_entry *entry);
