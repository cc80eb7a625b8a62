#include "table/notes.h"

#include "base/core/charset.h"

void note_about(struct note_sink sink, const char *file, const char *format, ...)
{
    if (!sink.on_note)
        return;
    AUTO_FREE struct buffer note = {0};
    buffer_printf(&note, "%s: ", file);
    BUFFER_PRINTF_REST(&note, format);
    AUTO_FREE char *shown = charset_printable(note.data, "");
    sink.on_note(sink.context, shown);
}
