#include "store/import/preview.h"

#include "store/import/columns.h"

static void copy_printable(char *target, size_t size, const char *text)
{
    text_copy(target, size, text);
    text_make_printable(target, "");
}

/* A refusal names the options that would settle it, in any language. */
bool preview_read(const char *path, const struct recording_options *options,
                  const struct error *refusal, struct preview *preview)
{
    struct error ignored;
    struct feed feed = {.path = path, .name = path, .options = *options};
    struct columns columns;
    bool may_help = strstr(refusal->text, "-column") || strstr(refusal->text, "--rate");
    struct table *table = may_help ? columns_open(&feed, &columns, &ignored) : NULL;
    if (!table)
        return false;
    columns_find(table, &feed, &columns, &ignored);
    *preview = (struct preview){.width = (int)fmin(table_width(table), PREVIEW_COLUMNS)};
    for (int at = 0; at < preview->width; at++) {
        copy_printable(preview->headings[at], sizeof *preview->headings, table_heading(table, at));
        preview->holds[at] = columns_holding(&columns, at);
    }
    for (size_t ahead = 0; preview->rows < PREVIEW_ROWS && table_look_ahead(table, &ahead);
         preview->rows++)
        for (int at = 0; at < preview->width; at++)
            copy_printable(preview->cells[preview->rows][at], sizeof **preview->cells,
                           table_text(table, at));
    table_close(table);
    return true;
}
