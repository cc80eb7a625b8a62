/* Works out an oximeter's wire format from its bytes and a few readings of its display. */
#pragma once

#include "learn/evidence.h"
#include "learn/notes.h"

enum lesson_verdict {
    LESSON_NOTHING,   /* no SpO2 and pulse in these bytes */
    LESSON_UNDECIDED, /* the evidence is too thin to be sure */
    LESSON_LEARNED,
};

struct lesson {
    enum lesson_verdict verdict;
    bool has_rivals; /* two fields fit the readings equally well */
    struct notes findings;
    struct notes doubts; /* what the profile supposes, and the log could not show */
    struct notes needs;  /* what stands in the way, with what to record next */
    /* A profile's sections from [port] on. An undecided lesson has its best guess here, if that
     * decodes the log as the display had it. */
    struct buffer format;
};

struct lesson learn(const struct evidence *evidence);
void lesson_free(struct lesson *lesson);

/* The findings, doubts and needs under their headings, for people, in lines of up to `columns`. */
void lesson_explain(const struct lesson *lesson, size_t columns, struct buffer *out);

/* The whole profile of a lesson that has a format. If a profile called `name` exists, its title,
 * limits and specifications are kept, and those of its commands that the log does not show. */
void lesson_write_profile(const struct lesson *lesson, const char *name, struct buffer *out);

/* Whether this can name a profile of the user's. */
bool profile_name_check(const char *name, struct error *error);

/* An earlier file at the path is kept, with .old after its name. */
bool lesson_save_as(const struct lesson *lesson, const char *name, const char *path,
                    struct error *error);

/* Saves it as the user's own. The caller frees the path. */
char *lesson_save(const struct lesson *lesson, const char *name, struct error *error);
