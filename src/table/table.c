#include "table/table.h"

#include "table/header.h"
#include "table/row_kind.h"

enum { PATTERN_ROWS = 24, FOOTER_SIZE = 1024, LOOK_AHEAD_SIZE = 4096 };

struct table {
    struct text_file file;
    struct dialect dialect;
    struct buffer preamble;
    struct header header;
    struct row_pattern pattern;
    struct cells row;
    double *numbers; /* of the row that was peeked at, after a NaN for TABLE_NO_COLUMN */
    size_t peeked_size;
    long header_line, line, resumed_line;
    int timed_column; /* its heading has no unit, but its cells have units of time */
    const char *sheet, *rival_sheet;
    struct short_rows {
        long count, line; /* the first of the shortest */
        size_t cells;     /* on that line */
    } short_rows;
    struct skipped_rows {
        long count, line; /* the first */
        char text[64];
    } skipped;
    struct empty_rows empty_rows;
    bool may_be_torn, may_be_short, may_lack_cells, may_have_errors;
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
           dialect_split(&table->dialect, file, file->at, &table->row) != CELLS_SPLIT ||
           table->row.texts.count < table->header.width;
}

/* Splits the next row, and does not step past it. */
static enum table_step split_row(struct table *table, struct error *error)
{
    struct text_file *file = &table->file;
    /* A row of labelled values may go on in the next lines. */
    size_t wanted = table->dialect.labels.count ? LOOK_AHEAD_SIZE : 1;
    if (file->end - file->at < wanted && !file->ended && !text_file_read_more(file, error))
        return TABLE_FAILED;
    if (file->at == file->end || is_at_torn_end(table))
        return TABLE_END;
    table->line = file->line;
    enum cells_outcome outcome;
    while ((outcome = dialect_split(&table->dialect, file, file->at, &table->row)) ==
               CELLS_QUOTE_OPEN &&
           !file->ended && table->row.size < TEXT_LINE_LIMIT)
        if (!text_file_read_more(file, error))
            return TABLE_FAILED;
    return check_split(table, &table->row, outcome, error) ? TABLE_ROW : TABLE_FAILED;
}

/* Splits the row that is `ahead` bytes on, among the lines at hand, and adds its size. */
static bool split_ahead(const struct table *table, size_t *ahead, struct cells *row)
{
    const struct text_file *file = &table->file;
    if (file->at + *ahead >= file->end ||
        dialect_split(&table->dialect, file, file->at + *ahead, row) != CELLS_SPLIT)
        return false;
    *ahead += row->size;
    return true;
}

/* The sheet that is `wanted`, or else the first of those whose header fits best. */
static bool choose_sheet(struct table *table, const char *wanted, const char *names,
                         struct error *error)
{
    struct text_file *file = &table->file;
    const struct names *sheets = xlsx_sheets(file->workbook);
    AUTO_FREE struct buffer list = {0};
    size_t chosen = 0, best = 0;
    for (size_t i = 0; i < sheets->count; i++) {
        buffer_add_item(&list, "', '", sheets->items[i]);
        size_t score = text_equal(sheets->items[i], wanted);
        if (!wanted && sheets->count > 1) {
            if (!text_file_turn_to(file, i, error))
                return false;
            score = dialect_find(file, names, &table->dialect, &(struct error){""})
                        ? table->dialect.score
                        : 0;
        }
        if (score > best) {
            best = score;
            chosen = i;
            table->rival_sheet = NULL;
        } else if (score && score == best && !table->rival_sheet) {
            table->rival_sheet = sheets->items[i];
        }
    }
    if (wanted && !best)
        return FAIL(error, _("%s: no sheet '%s' among '%.300s'"), file->name, wanted,
                    buffer_text(&list));
    table->sheet = sheets->items[chosen];
    return text_file_turn_to(file, chosen, error);
}

static void learn_pattern(struct table *table)
{
    table->pattern =
        (struct row_pattern){.header = table->dialect.has_header ? &table->header.texts : NULL,
                             .width = table->header.width,
                             .first = table->dialect.has_terminal_time};
    size_t ahead = 0;
    for (int rows = 0; rows < PATTERN_ROWS && split_ahead(table, &ahead, &table->row);
         rows += table->row.filled > 0)
        row_pattern_learn(&table->pattern, &table->row);
    /* However many messages a sketch prints first. */
    for (size_t i = 0; i < table->dialect.labels.count; i++)
        table->pattern.lead[table->pattern.first + i] = 1;
}

static bool read_top(struct table *table, const char *path, const char *sheet, const char *names,
                     struct error *error)
{
    struct text_file *file = &table->file;
    if (!text_file_open(file, path, error) ||
        (file->workbook && !choose_sheet(table, sheet, names, error)) ||
        !dialect_find(file, names, &table->dialect, error))
        return false;
    buffer_add(&table->preamble, file->text.data, file->at);
    if (split_row(table, error) != TABLE_ROW)
        return false;
    header_read(&table->header, file, &table->dialect, &table->row);
    table->header_line = table->line;
    learn_pattern(table);
    table->numbers = memory_zeroed(table->header.texts.count + 1, sizeof *table->numbers);
    table->numbers[0] = NAN;
    return true;
}

struct table *table_open_sheet(const char *path, const char *sheet, const char *names,
                               struct error *error)
{
    struct table *table = NEW(struct table);
    table->timed_column = TABLE_NO_COLUMN;
    if (read_top(table, path, sheet, names, error))
        return table;
    table_close(table);
    return NULL;
}

struct table *table_open(const char *path, const char *names, struct error *error)
{
    return table_open_sheet(path, NULL, names, error);
}

void table_close(struct table *table)
{
    if (!table)
        return;
    text_file_close(&table->file);
    dialect_free(&table->dialect);
    buffer_free(&table->preamble);
    header_free(&table->header);
    cells_free(&table->row);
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

void table_allow_short_rows(struct table *table)
{
    table->may_lack_cells = true;
}

void table_keep_rows(struct table *table, const char *names)
{
    table->pattern.kept = names;
    table->pattern.keeps_all = !names;
}

void table_allow_formula_errors(struct table *table)
{
    table->may_have_errors = true;
}

void table_note_skipped(const struct table *table, struct note_sink notes, const char *name)
{
    if (table->rival_sheet)
        note_about(
            notes, name,
            _("the sheet '%s' is read; '%s' fits as well; to read that, put it first or, for a recording, give --sheet"),
            table->sheet, table->rival_sheet);
    if (table->skipped.count)
        note_about(notes, name,
                   _("rows that hold no data are skipped: %ld, the first on line %ld ('%s')"),
                   table->skipped.count, table->skipped.line, table->skipped.text);
    const struct short_rows *rows = &table->short_rows;
    if (rows->count && !table->may_lack_cells)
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
    return table->dialect.has_header || table_is_labelled(table);
}

bool table_is_labelled(const struct table *table)
{
    return table->dialect.labels.count > 0;
}

bool table_is_spaced(const struct table *table)
{
    return table->dialect.delimiter == ' ';
}

bool table_is_workbook(const struct table *table)
{
    return table->file.workbook != NULL;
}

const char *table_preamble(const struct table *table)
{
    return buffer_text(&table->preamble);
}

bool table_row_is_resumed(const struct table *table)
{
    return table->line == table->resumed_line;
}

bool table_row_is_unended(const struct table *table)
{
    return table->file.unended && table->file.at == table->file.end;
}

long table_line(const struct table *table)
{
    return table->line;
}

double table_progress(const struct table *table)
{
    return table->file.progress;
}

int table_width(const struct table *table)
{
    return (int)table->header.width;
}

const char *table_heading(const struct table *table, int column)
{
    return (size_t)column < table->header.texts.count ? table->header.texts.items[column] : "";
}

void table_rename(struct table *table, int column, const char *heading)
{
    header_rename(&table->header, (size_t)column, heading);
}

enum unit table_unit(const struct table *table, int column)
{
    if (column == TABLE_NO_COLUMN)
        return UNIT_NONE;
    return column == table->timed_column ? UNIT_SECONDS : table->header.headings.items[column].unit;
}

void table_set_unit(struct table *table, int column, enum unit unit)
{
    table->header.headings.items[column].unit = unit;
}

int table_find(const struct table *table, const char *names)
{
    int twin;
    return header_find(&table->header, names, &twin);
}

bool table_choose(const struct table *table, const char *names, int *column, struct error *error)
{
    int twin;
    *column = header_find(&table->header, names, &twin);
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

/* `ahead` is where the rows after the present one begin. */
static enum row_kind kind_of_row(const struct table *table, size_t ahead)
{
    enum row_kind kind = row_kind_of(&table->pattern, &table->row);
    if (kind != ROW_SENTENCE)
        return kind;
    const struct text_file *file = &table->file;
    bool is_footer = file->ended && file->end - file->at - ahead < FOOTER_SIZE;
    struct cells row = {0};
    while (is_footer && split_ahead(table, &ahead, &row))
        is_footer = row_kind_of(&table->pattern, &row) != ROW_DATA;
    cells_free(&row);
    return is_footer ? ROW_TEXT : ROW_DATA;
}

void table_count_as_skipped(struct table *table)
{
    struct skipped_rows *skipped = &table->skipped;
    if (skipped->count++)
        return;
    skipped->line = table->line;
    AUTO_FREE struct buffer text = {0};
    FOR_EACH (cell, &table->row.texts)
        if (**cell && text.size < sizeof skipped->text)
            buffer_add_item(&text, " ", *cell);
    text_copy(skipped->text, sizeof skipped->text, buffer_text(&text));
}

/* In a workbook no cell can slip into another column, and notes may stand beside the table. */
static bool check_width(struct table *table, struct error *error)
{
    const struct cells *row = &table->row;
    struct short_rows *rows = &table->short_rows;
    size_t cells = row->texts.count, headed = table->header.texts.count;
    if (table->file.workbook)
        return true;
    if (cells < table->header.width && (!rows->count++ || cells < rows->cells))
        *rows = (struct short_rows){rows->count, table->line, cells};
    return row->filled <= headed || *row->texts.items[headed] == '#' ||
           TABLE_FAIL(
               table, error,
               _("%zu cells under a header of %zu; with decimal commas, separate the cells by "
                 "semicolons"),
               row->filled, headed);
}

enum table_step table_next(struct table *table, struct error *error)
{
    bool follows_row = table->line > table->header_line, is_resumed = false;
    struct empty_rows empty = table->empty_rows;
    enum table_step step;
    while ((step = split_row(table, error)) == TABLE_ROW) {
        table->file.at += table->row.size;
        table->file.line += table->row.lines;
        enum row_kind kind = kind_of_row(table, 0);
        if (kind == ROW_DATA)
            break;
        if (kind == ROW_EMPTY && !empty.count++)
            empty.line = table->line;
        if (kind != ROW_EMPTY && kind != ROW_COMMENT)
            table_count_as_skipped(table);
        is_resumed |= kind == ROW_HEADER || kind == ROW_TEXT;
    }
    if (step != TABLE_ROW)
        return step;
    if (follows_row)
        table->empty_rows = empty;
    if (is_resumed)
        table->resumed_line = table->line;
    return check_width(table, error) ? TABLE_ROW : TABLE_FAILED;
}

bool table_look_ahead(struct table *table, size_t *ahead)
{
    while (split_ahead(table, ahead, &table->row))
        if (kind_of_row(table, *ahead) == ROW_DATA)
            return true;
    return false;
}

const double *table_peek_numbers(struct table *table)
{
    const struct text_file *file = &table->file;
    if (file->at == file->end || file->unended || !dialect_is_plain(&table->dialect))
        return NULL;
    table->peeked_size =
        cell_numbers_plain(file->text.data + file->at, table->dialect.delimiter,
                           table->dialect.marks, table->numbers + 1, table->header.texts.count);
    return table->peeked_size ? table->numbers + 1 : NULL;
}

void table_take_peeked(struct table *table)
{
    table->file.at += table->peeked_size;
    table->line = table->file.line++;
}

const char *table_text(const struct table *table, int column)
{
    return (size_t)column < table->row.texts.count ? table->row.texts.items[column] : "";
}

/* A time is converted to the column's unit. Any other unit must be the column's, if that has one.
 */
static bool convert(struct table *table, int column, enum unit unit, double *value,
                    struct error *error)
{
    enum unit own = table->header.headings.items[column].unit;
    bool is_open = !unit_is_known(own) || own == UNIT_ARBITRARY || own == UNIT_CLOCK;
    if (unit_seconds(unit) > 0 && (is_open || unit_seconds(own) > 0)) {
        *value *= unit_seconds(unit) / (is_open ? 1 : unit_seconds(own));
        table->timed_column =
            is_open && table->timed_column == TABLE_NO_COLUMN ? column : table->timed_column;
        return true;
    }
    return is_open || unit == own ||
           TABLE_FAIL(table, error, _("'%.60s' is not in the unit of the column '%.60s'"),
                      table_text(table, column), table_heading(table, column));
}

bool table_number(struct table *table, int column, double *value, struct error *error)
{
    const char *text = table_text(table, column);
    enum cell_kind kind = cell_number(text, &table->dialect.marks, value);
    if (kind == CELL_NUMBER || kind == CELL_MISSING ||
        (kind == CELL_ERROR && table->may_have_errors))
        return true;
    enum unit unit;
    if (kind == CELL_TEXT && (size_t)column < table->header.texts.count &&
        (kind = cell_quantity(text, &table->dialect.marks, value, &unit)) == CELL_NUMBER)
        return convert(table, column, unit, value, error);
    const char *heading = table_heading(table, column);
    if (kind == CELL_AMBIGUOUS)
        return TABLE_FAIL(table, error,
                          _("'%s' in column '%.60s' may be a fraction or thousands; save the "
                            "numbers with one decimal mark and no thousands separator"),
                          text, heading);
    return TABLE_FAIL(table, error, _("'%.60s' in column '%.60s' is not a number"), text, heading);
}
