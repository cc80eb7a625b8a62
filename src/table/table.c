#include "table/table.h"

#include "table/cells.h"
#include "table/dialect.h"

struct table {
    struct text_file file;
    struct dialect dialect;
    struct cells header, row;
    struct headings headings;
    double *numbers; /* of the row that was peeked at, after a NaN for TABLE_NO_COLUMN */
    size_t peeked_size;
    long header_line, line;
    struct short_rows {
        long count, line; /* the first of the shortest */
        size_t cells;     /* on that line */
    } short_rows;
    struct empty_rows empty_rows;
    bool may_be_torn, may_be_short, is_numbered;
};

void table_error(const struct table *table, struct error *error, const char *format, ...)
{
    AUTO_FREE struct buffer cause = {0};
    BUFFER_PRINTF_REST(&cause, format);
    text_make_printable(cause.data, "");
    error_set(error, "%s:%ld: %s", table->file.name, table->line, buffer_text(&cause));
}

static bool check_split(const struct table *table, const struct cells *cells,
                        enum cells_outcome outcome, struct error *error)
{
    if (outcome == CELLS_NOT_TEXT) {
        encoding_error(table->file.name, table->line, error);
        return false;
    }
    if (outcome != CELLS_SPLIT)
        return TABLE_FAIL(table, error, _("a quotation mark is misplaced or never closed"));
    if (cells->texts.count > TABLE_COLUMN_LIMIT)
        return TABLE_FAIL(table, error, _("more than %d columns"), TABLE_COLUMN_LIMIT);
    for (size_t i = 0; cells->size > TABLE_CELL_LIMIT && i < cells->texts.count; i++)
        if (strlen(cells->texts.items[i]) > TABLE_CELL_LIMIT)
            return TABLE_FAIL(table, error, _("a cell is longer than %d KB"),
                              TABLE_CELL_LIMIT / 1024);
    return true;
}

static bool is_at_torn_end(struct table *table)
{
    const struct text_file *file = &table->file;
    const char *rest = file->text.data + file->at;
    size_t size = file->end - file->at;
    if (!file->unended || !(table->may_be_torn || table->may_be_short) ||
        memchr(rest, '\n', size - 1))
        return false;
    return table->may_be_torn ||
           cells_split(&table->row, rest, size, table->dialect.delimiter) != CELLS_SPLIT ||
           table->row.texts.count < table->header.filled;
}

static enum table_step read_cells(struct table *table, struct cells *cells, struct error *error)
{
    struct text_file *file = &table->file;
    if (file->at == file->end && !text_file_read_more(file, error))
        return TABLE_FAILED;
    if (file->at == file->end || is_at_torn_end(table))
        return TABLE_END;
    table->line = file->line;
    enum cells_outcome outcome;
    while ((outcome = cells_split(cells, file->text.data + file->at, file->end - file->at,
                                  table->dialect.delimiter)) == CELLS_QUOTE_OPEN &&
           !file->ended && cells->size < TEXT_LINE_LIMIT)
        if (!text_file_read_more(file, error))
            return TABLE_FAILED;
    if (!check_split(table, cells, outcome, error))
        return TABLE_FAILED;
    file->at += cells->size;
    file->line += cells->lines;
    return TABLE_ROW;
}

/* The row at `at`, which is not taken. */
static const struct cells *peek_row(struct table *table, size_t at)
{
    const struct text_file *file = &table->file;
    bool split = at < file->end && cells_split(&table->row, file->text.data + at, file->end - at,
                                               table->dialect.delimiter) == CELLS_SPLIT;
    return split ? &table->row : NULL;
}

/* The header has been read from the first row of numbers. The real one is the line above if that
 * is as wide; otherwise the columns are numbered. */
static void head_by_position(struct table *table)
{
    struct text_file *file = &table->file;
    file->at -= table->header.size;
    file->line -= table->header.lines;
    size_t width = table->header.filled, above = file->at - (file->at > 0);
    while (above > 0 && file->text.data[above - 1] != '\n')
        above--;
    const struct cells *row = above < file->at ? peek_row(table, above) : NULL;
    table->is_numbered = !row || row->filled != width || row->size != file->at - above;
    if (!table->is_numbered) {
        cells_split(&table->header, file->text.data + above, row->size, table->dialect.delimiter);
        table->line--;
        return;
    }
    AUTO_FREE struct buffer numbers = {0};
    for (size_t i = 1; i <= table->header.texts.count; i++)
        buffer_printf(&numbers, "%zu%c", i, i < table->header.texts.count ? ',' : '\n');
    cells_split(&table->header, numbers.data, numbers.size, ',');
}

/* The cells of the first row under the header that has any. */
static size_t first_row_width(struct table *table)
{
    const struct cells *row;
    for (size_t at = table->file.at; (row = peek_row(table, at)); at += row->size)
        if (row->filled)
            return row->texts.count;
    return SIZE_MAX;
}

/* Without quotes "Time, s" splits in two, and would put every later heading over a wrong column. */
static void rejoin_units(struct table *table)
{
    struct cells *header = &table->header;
    size_t width = first_row_width(table);
    for (size_t i = 1; i < header->filled && header->filled > width; i++) {
        char **text = &header->texts.items[i];
        enum unit unit = unit_parse(*text);
        if (unit != UNIT_NONE && unit != UNIT_UNKNOWN && !heading_parse(text[-1]).unit)
            cells_join_next(header, --i);
    }
}

struct table *table_open(const char *path, const char *names, struct error *error)
{
    struct table *table = NEW(struct table);
    if (!text_file_open(&table->file, path, error) ||
        !dialect_find(&table->file, names, &table->dialect, error) ||
        read_cells(table, &table->header, error) != TABLE_ROW) {
        table_close(table);
        return NULL;
    }
    if (!names)
        head_by_position(table);
    if (table->dialect.delimiter == ',')
        rejoin_units(table);
    table->header_line = table->line;
    FOR_EACH (text, &table->header.texts)
        ARRAY_PUSH(&table->headings, heading_parse(*text));
    table->numbers = memory_zeroed(table->headings.count + 1, sizeof *table->numbers);
    table->numbers[0] = NAN;
    return table;
}

void table_close(struct table *table)
{
    if (!table)
        return;
    text_file_close(&table->file);
    cells_free(&table->header);
    cells_free(&table->row);
    free(table->headings.items);
    free(table->numbers);
    free(table);
}

void table_allow_torn_end(struct table *table)
{
    /* With another delimiter than the bench's own, a spreadsheet has written it whole. */
    table->may_be_torn = table->dialect.delimiter == ',';
}

void table_allow_short_end(struct table *table)
{
    table->may_be_short = true;
}

void table_note_skipped(const struct table *table, struct note_sink notes, const char *name)
{
    const struct short_rows *rows = &table->short_rows;
    if (rows->count)
        note_about(
            notes, name,
            _("line %ld has %zu of %d cells; check that those missing are the last. Short rows in all: %ld"),
            rows->line, rows->cells, table_width(table), rows->count);
    if (table->file.at < table->file.end)
        note_about(notes, name, _("line %ld has no end, as after a crash, and is left out"),
                   table->file.line);
}

struct empty_rows table_empty_rows(const struct table *table)
{
    return table->empty_rows;
}

bool table_has_header(const struct table *table)
{
    return !table->is_numbered;
}

long table_line(const struct table *table)
{
    return table->line;
}

double table_progress(const struct table *table)
{
    const struct text_file *file = &table->file;
    return file->bytes_in_all ? (double)file->bytes_read / (double)file->bytes_in_all : 0;
}

int table_width(const struct table *table)
{
    return (int)table->header.filled;
}

static const char *cell_at(const struct cells *cells, int column)
{
    return (size_t)column < cells->texts.count ? cells->texts.items[column] : "";
}

const char *table_heading(const struct table *table, int column)
{
    return cell_at(&table->header, column);
}

enum unit table_unit(const struct table *table, int column)
{
    return column == TABLE_NO_COLUMN ? UNIT_NONE : table->headings.items[column].unit;
}

/* `twin` is a second column that fits as well. */
static int find_column(const struct table *table, const char *names, int *twin)
{
    AUTO_FREE struct headings wanted = headings_parse(names);
    int found = *twin = TABLE_NO_COLUMN;
    for (size_t i = 0; i < wanted.count && found == TABLE_NO_COLUMN; i++) {
        enum heading_fit best = HEADING_DIFFERS;
        for (int column = 0; column < table_width(table); column++) {
            enum heading_fit fit =
                heading_compare(&table->headings.items[column], &wanted.items[i]);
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

int table_find(const struct table *table, const char *names)
{
    int twin;
    return find_column(table, names, &twin);
}

bool table_choose(const struct table *table, const char *names, int *column, struct error *error)
{
    int twin;
    *column = find_column(table, names, &twin);
    return twin == TABLE_NO_COLUMN ||
           FAIL(error, _("%s:%ld: column %d, '%s', and column %d, '%s', both fit; rename one"),
                table->file.name, table->header_line, *column + 1, table_heading(table, *column),
                twin + 1, table_heading(table, twin));
}

bool table_require(const struct table *table, const char *names, int *column, struct error *error)
{
    if (!table_choose(table, names, column, error))
        return false;
    return *column != TABLE_NO_COLUMN ||
           FAIL(error, _("%s:%ld: the header has no column '%.*s'"), table->file.name,
                table->header_line, (int)strcspn(names, "|"), names);
}

/* Not "#N/A", nor a row that is labelled "#1". */
static bool is_comment(const struct table *table)
{
    const char *first = table->row.texts.items[0];
    return first[0] == '#' &&
           (first[1] == ' ' || (table->row.filled == 1 && table->header.filled > 1));
}

static void count_if_short(struct table *table)
{
    struct short_rows *rows = &table->short_rows;
    size_t cells = table->row.texts.count;
    if (cells < table->header.filled && (!rows->count++ || cells < rows->cells))
        *rows = (struct short_rows){rows->count, table->line, cells};
}

enum table_step table_next(struct table *table, struct error *error)
{
    bool follows_row = table->line > table->header_line;
    struct empty_rows empty = table->empty_rows;
    enum table_step step;
    while ((step = read_cells(table, &table->row, error)) == TABLE_ROW &&
           (!table->row.filled || is_comment(table)))
        if (!table->row.filled && !empty.count++)
            empty.line = table->line;
    if (step != TABLE_ROW)
        return step;
    if (follows_row)
        table->empty_rows = empty;
    if (table->row.filled > table->header.texts.count) {
        table_error(table, error,
                    _("%zu cells under a header of %zu; with decimal commas, part the cells by "
                      "semicolons"),
                    table->row.filled, table->header.texts.count);
        return TABLE_FAILED;
    }
    count_if_short(table);
    return step;
}

const double *table_peek_numbers(struct table *table)
{
    const struct text_file *file = &table->file;
    if (file->at == file->end || file->unended)
        return NULL;
    table->peeked_size =
        cell_numbers_plain(file->text.data + file->at, table->dialect.delimiter,
                           table->dialect.marks, table->numbers + 1, table->headings.count);
    return table->peeked_size ? table->numbers + 1 : NULL;
}

void table_take_peeked(struct table *table)
{
    table->file.at += table->peeked_size;
    table->line = table->file.line++;
}

const char *table_text(const struct table *table, int column)
{
    return cell_at(&table->row, column);
}

bool table_number(struct table *table, int column, double *value, struct error *error)
{
    const char *text = table_text(table, column);
    enum cell_kind kind = cell_number(text, &table->dialect.marks, value);
    if (kind == CELL_NUMBER || kind == CELL_MISSING)
        return true;
    const char *heading = table_heading(table, column);
    if (kind == CELL_AMBIGUOUS)
        return TABLE_FAIL(table, error,
                          _("'%s' in column '%.60s' may be a fraction or thousands; save the "
                            "numbers with one decimal mark and no thousands separator"),
                          text, heading);
    return TABLE_FAIL(table, error, _("'%.60s' in column '%.60s' is not a number"), text, heading);
}
