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

void note_cut_rows(struct note_sink sink, const char *file, const struct table *table)
{
    struct short_rows rows = table_short_rows(table);
    if (rows.count)
        note_about(
            sink, file,
            _("line %ld has %zu of %d cells; check that those missing are the last. Short rows in all: %ld"),
            rows.line, rows.cells, table_width(table), rows.count);
    if (table_torn_line(table))
        note_about(sink, file, _("line %ld has no end, as after a crash, and is left out"),
                   table_torn_line(table));
}
