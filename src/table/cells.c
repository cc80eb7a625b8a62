#include "table/cells.h"

#include <csv.h>

#include "table/cell_number.h"

static size_t space_at(const char *text)
{
    if (text[0] == ' ' || text[0] == '\t' || text[0] == '\n')
        return 1;
    return text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

static char *trimmed(char *start, char *end)
{
    while (space_at(start))
        start += space_at(start);
    while (end > start && (space_at(end - 1) || (end - start > 1 && space_at(end - 2) == 2))) {
        end -= space_at(end - 1) ? 1 : 2;
        *end = '\0';
    }
    return start;
}

static inline void add_cell(struct cells *cells, char *start, char *end)
{
    *end = '\0';
    if (end > start && ((signed char)*start <= ' ' || (signed char)end[-1] <= ' '))
        start = trimmed(start, end);
    ARRAY_PUSH(&cells->texts, start);
    if (*start)
        cells->filled = cells->texts.count;
}

struct quoted_row {
    struct cells *cells;
    char *out;
    bool ended;
};

static void take_cell(void *text, size_t size, void *context)
{
    struct quoted_row *row = context;
    if (size)
        memcpy(row->out, text, size);
    add_cell(row->cells, row->out, row->out + size);
    row->out += size + 1;
}

static void take_row_end(int terminator __attribute__((unused)), void *context)
{
    ((struct quoted_row *)context)->ended = true;
}

static enum cells_outcome split_quoted(struct cells *cells, const char *text, size_t size,
                                       char delimiter)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, 4096);
    struct quoted_row row = {.cells = cells, .out = cells->storage};
    enum cells_outcome outcome = CELLS_QUOTE_OPEN;
    cells->texts.count = cells->filled = cells->size = 0;
    for (cells->lines = 0; outcome == CELLS_QUOTE_OPEN && cells->size < size; cells->lines++) {
        const char *line = text + cells->size;
        size_t length = strcspn(line, "\n") + 1;
        if (line[length - 1] != '\n')
            outcome = CELLS_NOT_TEXT;
        else if (csv_parse(&parser, line, length, take_cell, take_row_end, &row) != length)
            outcome = CELLS_QUOTE_MISPLACED;
        else if (row.ended)
            outcome = CELLS_SPLIT;
        cells->size += length;
    }
    csv_free(&parser);
    return outcome;
}

/* Most rows have no quotes, and are split here at a fraction of libcsv's cost. */
enum cells_outcome cells_split(struct cells *cells, const char *text, size_t size, char delimiter)
{
    cells->storage = memory_reserve(cells->storage, &cells->capacity, size + 1, 1);
    cells->texts.count = cells->filled = 0;
    char *out = cells->storage;
    for (const char *at = text;; at++, out++) {
        char *start = out;
        while (*at != delimiter && *at != '\n' && *at)
            *out++ = *at++;
        if (!*at)
            return CELLS_NOT_TEXT;
        add_cell(cells, start, out);
        if (cells->texts.items[cells->texts.count - 1][0] == '"')
            return split_quoted(cells, text, size, delimiter);
        if (*at == '\n') {
            cells->size = (size_t)(at - text) + 1;
            cells->lines = 1;
            return CELLS_SPLIT;
        }
    }
}

bool cells_are_units(const struct cells *cells)
{
    bool has_unit = false;
    FOR_EACH (text, &cells->texts) {
        if (cell_is_value(*text))
            return false;
        has_unit |= unit_is_known(unit_parse(*text));
    }
    return has_unit;
}

void cells_free(struct cells *cells)
{
    free(cells->texts.items);
    free(cells->storage);
}
