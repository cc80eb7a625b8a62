#include "learn/notes.h"

#include "base/core/buffer.h"
#include "base/core/language.h"
#include "base/core/text.h"

void notes_add(struct notes *notes, const char *format, ...)
{
    struct buffer shown = {0}, stored = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&shown, _(format), arguments);
    va_end(arguments);
    va_start(arguments, format);
    buffer_vprintf(&stored, format, arguments);
    va_end(arguments);
    ARRAY_PUSH(notes, (struct note){shown.data, stored.data});
}

void notes_add_plain(struct notes *notes, const char *text)
{
    ARRAY_PUSH(notes, (struct note){text_duplicate(_(text)), text_duplicate(text)});
}

void notes_free(struct notes *notes)
{
    FOR_EACH (note, notes) {
        free(note->shown);
        free(note->stored);
    }
    free(notes->items);
    *notes = (struct notes){0};
}
