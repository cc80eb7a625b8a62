#include "table/row.h"

#include <csv.h>

static void begin_cell(struct rows *rows)
{
    if (rows->in_row)
        buffer_add_byte(&rows->text, rows->excel ? ';' : ',');
    rows->in_row = true;
}

static bool needs_guard(const char *text)
{
    char first = text[strspn(text, " ")];
    return first && strchr("=+-@'", first);
}

const char *row_unguarded(const char *cell)
{
    return cell[0] == '\'' && needs_guard(cell + 1) ? cell + 1 : cell;
}

/* Such as a status, which a long table has in every row. */
static bool is_plain_word(const char *text)
{
    const char *at = text;
    while ((*at >= 'a' && *at <= 'z') || (*at == '-' && at > text))
        at++;
    return !*at;
}

void row_text(struct rows *rows, const char *text)
{
    if (rows->sink) {
        rows->sink->text(rows->sink->context, text);
        return;
    }
    begin_cell(rows);
    if (is_plain_word(text)) {
        buffer_add_text(&rows->text, text);
        return;
    }
    AUTO_FREE char *cell = text_format("%s%s", needs_guard(text) ? "'" : "", text);
    text_make_printable(cell, "");
    if (strpbrk(cell, ",;\"") || cell[0] == ' ' || text_ends_with(cell, " ")) {
        size_t length = strlen(cell), room = 2 * length + 2;
        AUTO_FREE char *quoted = memory_zeroed(room, 1);
        buffer_add(&rows->text, quoted, csv_write(quoted, room, cell, length));
    } else {
        buffer_add_text(&rows->text, cell);
    }
}

static void add_number(struct rows *rows, struct number_text number)
{
    if (rows->sink) {
        double value;
        rows->sink->number(rows->sink->context, number_parse(number.text, &value) ? value : NAN);
        return;
    }
    begin_cell(rows);
    char *point = rows->excel ? strchr(number.text, '.') : NULL;
    if (point)
        *point = ',';
    buffer_add_text(&rows->text, number.text);
}

void row_number(struct rows *rows, double value, int decimals)
{
    if (isnan(value) && !rows->sink)
        begin_cell(rows);
    else
        add_number(rows, number_short(value, decimals));
}

void row_fixed(struct rows *rows, double value, int decimals)
{
    add_number(rows, number_fixed(value, decimals));
}

void row_end(struct rows *rows)
{
    if (rows->sink)
        rows->sink->end_row(rows->sink->context);
    else
        buffer_add_text(&rows->text, rows->excel ? "\r\n" : "\n");
    rows->in_row = false;
}

void row_heading(struct rows *rows, const char *names)
{
    AUTO_FREE char *copy = text_duplicate(names);
    for (char *rest = copy; rest;)
        row_text(rows, strsep(&rest, ","));
    row_end(rows);
}

void rows_flush(struct rows *rows, FILE *stream)
{
    fwrite(buffer_text(&rows->text), 1, rows->text.size, stream);
    buffer_clear(&rows->text);
}

void rows_free(struct rows *rows)
{
    buffer_free(&rows->text);
}
