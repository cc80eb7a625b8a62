/* Works out an oximeter's wire format from its bytes and a few readings of its display. */
#pragma once

#include "learn/data/input.h"

/* A sentence about a log, kept twice: a profile's comments do not follow the language. */
struct note {
    char *shown, *stored;
};

struct notes ARRAY_OF(struct note);

/* `format` is marked with N_(); the arguments are the same in every language. */
void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);
void notes_add_plain(struct notes *notes, const char *text);

enum learn_outcome {
    LEARN_NOT_FOUND, /* nothing of an oximeter in these bytes */
    LEARN_UNDECIDED, /* the log shows too little to be sure */
    LEARN_SUCCEEDED,
};

struct learn_result {
    enum learn_outcome outcome;
    struct notes findings;
    struct notes doubts;   /* what the profile supposes, and the log could not show */
    struct notes problems; /* what stands in the way, with what to record next */
    /* A profile's sections from [port] on. An undecided result has its best guess here, if that
     * decodes the log as the display had it. */
    struct buffer format;
};

struct learn_result learn(const struct learn_input *input);
void learn_result_free(struct learn_result *result);

/* The likeliest framings, best first, each as a profile's sections from [port] on, with whatever
 * fields the log suggests, sure or not. A rival field stands under its key with "or_". */
struct names learn_drafts(const struct learn_input *input);

/* Widens the proven range of the pulse in a profile's text, from a log that needs no readings. The
 * result's format is the whole new text. False if there is no such range. */
bool learn_extension(const char *path, const struct buffer *text, struct learn_input *input,
                     struct learn_result *result, struct error *error);

/* The findings, doubts and problems under their headings, for people, in lines of up to `columns`.
 */
void learn_result_explain(const struct learn_result *result, size_t columns, struct buffer *out);

/* The whole profile of a result that has a format. If a profile called `name` exists, its title,
 * limits and specifications are kept, and those of its commands that the log does not show. */
void learn_result_write_profile(const struct learn_result *result, const char *name,
                                struct buffer *out);

/* Whether this can name a profile of the user's. */
bool profile_name_check(const char *name, struct error *error);
