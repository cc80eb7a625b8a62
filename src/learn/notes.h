/* Sentences about a log. Each is kept twice: a profile's comments do not follow the language. */
#pragma once

#include "base/core/error.h"
#include "base/core/memory.h"

struct note {
    char *shown, *stored;
};

struct notes ARRAY_OF(struct note);

/* `format` is marked with N_(); the arguments are the same in every language. */
void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);
void notes_add_plain(struct notes *notes, const char *text);
void notes_free(struct notes *notes);
