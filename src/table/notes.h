/* Tells the user what had to be assumed or left out while a file was read. */
#pragma once

#include "base/core/core.h"

/* Silent when zeroed. A note is a translated sentence. */
struct note_sink {
    void (*on_note)(void *context, const char *note);
    void *context;
};

/* "file: ..." */
void note_about(struct note_sink sink, const char *file, const char *format, ...) PRINTF_LIKE(3, 4);
