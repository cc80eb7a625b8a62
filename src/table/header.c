#include "table/header.h"

#include "table/table.h"

enum { ROWS_OF_DETAILS = 3 }; /* between the header and the data */

/* Moves `at` past the next row that is not empty. */
static bool next_row(const struct text_file *file, const struct dialect *dialect, size_t *at,
                     struct cells *row)
{
    while (*at < file->end && dialect_split(dialect, file, *at, row) == CELLS_SPLIT) {
        *at += row->size;
        if (row->filled)
            return true;
    }
    return false;
}

/* Without quotes "Time, s" splits in two, and would put every later heading over a wrong column. */
static void rejoin_units(struct header *header, size_t row_width)
{
    for (size_t i = 1; i < header->width && header->width > row_width; i++) {
        char **text = &header->texts.items[i];
        if (!unit_is_known(unit_parse(*text)) || heading_parse(text[-1]).unit)
            continue;
        AUTO_FREE char *name = text[-1], *unit = *text;
        text[-1] = text_format("%s,%s", name, unit);
        memmove(text, text + 1, (--header->texts.count - i--) * sizeof *text);
        header->width--;
    }
}

static void take_units(struct header *header, struct text_file *file, const struct dialect *dialect,
                       struct cells *row)
{
    size_t at = file->at;
    for (int i = 0; i < ROWS_OF_DETAILS && next_row(file, dialect, &at, row); i++) {
        for (size_t column = dialect->has_terminal_time; column < row->filled; column++)
            if (cell_is_value(row->texts.items[column]))
                return;
        if (!cells_are_units(row))
            continue;
        for (size_t column = 0; column < row->filled && column < header->texts.count; column++) {
            enum unit unit = unit_parse(row->texts.items[column]);
            if (unit_is_known(unit) && !unit_is_known(header->headings.items[column].unit))
                header->headings.items[column].unit = unit;
        }
        while (file->at < at)
            file->line += file->text.data[file->at++] == '\n';
        return;
    }
}

static void name_columns(struct header *header, const struct dialect *dialect,
                         const struct cells *cells)
{
    if (dialect->has_terminal_time)
        ARRAY_PUSH(&header->texts, text_duplicate(TERMINAL_TIME_HEADING));
    FOR_EACH (label, &dialect->labels)
        ARRAY_PUSH(&header->texts, text_duplicate(*label));
    header->width = dialect->labels.count ? header->texts.count : cells->filled;
    for (size_t i = header->texts.count; !dialect->labels.count && i < cells->texts.count; i++)
        ARRAY_PUSH(&header->texts, dialect->has_header ? text_duplicate(cells->texts.items[i])
                                                       : text_format("%zu", i + 1));
}

void header_read(struct header *header, struct text_file *file, const struct dialect *dialect,
                 struct cells *cells)
{
    name_columns(header, dialect, cells);
    if (dialect->has_header) {
        size_t at = file->at += cells->size;
        file->line += cells->lines;
        if (dialect->delimiter == ',' && next_row(file, dialect, &at, cells))
            rejoin_units(header, cells->texts.count);
    }
    FOR_EACH (text, &header->texts)
        ARRAY_PUSH(&header->headings, heading_parse(*text));
    if (dialect->has_header)
        take_units(header, file, dialect, cells);
}

int header_find(const struct header *header, const char *names, int *twin)
{
    AUTO_FREE struct headings wanted = headings_parse(names);
    int found = *twin = TABLE_NO_COLUMN;
    for (size_t i = 0; i < wanted.count && found == TABLE_NO_COLUMN; i++) {
        enum heading_fit best = HEADING_DIFFERS;
        for (int column = 0; column < (int)header->width; column++) {
            enum heading_fit fit =
                heading_compare(&header->headings.items[column], &wanted.items[i]);
            if (fit > best) {
                best = fit;
                found = column;
                *twin = TABLE_NO_COLUMN;
            } else if (fit == best && fit != HEADING_DIFFERS) {
                *twin = column;
            }
        }
    }
    return found;
}

void header_rename(struct header *header, size_t column, const char *text)
{
    struct heading heading = heading_parse(text);
    heading.unit = heading.unit ? heading.unit : header->headings.items[column].unit;
    header->headings.items[column] = heading;
    free(header->texts.items[column]);
    header->texts.items[column] = text_duplicate(text);
}

void header_free(struct header *header)
{
    names_free(&header->texts);
    free(header->headings.items);
}
