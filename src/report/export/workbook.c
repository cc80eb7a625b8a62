/* An excerpt as an xlsx workbook: a sheet for each table, native charts, and a sheet about it. */
#include <errno.h>

#include "base/os/file.h"
#include "document/markup.h"
#include "report/common/describe.h"
#include "report/export/sheet.h"
#include "report/export/summary.h"
#include "report/export/wording.h"
#include "report/export/workbook_charts.h"
#include "store/session/reader.h"

enum {
    FACT_WIDTH = 32,
    REMARK_WIDTH = 120,
    HEADING_HEIGHT = 46,
    SUMMARY_HEADING_HEIGHT = 92,
    HEADING_COLOUR = 0xE4EDF7
};
enum { OTHER_PARTS_BYTES = 64 * 1024 };

struct book {
    lxw_workbook *workbook;
    lxw_format *heading;
    const struct excerpt *excerpt; /* NULL for a class */
    const char *path;
};

/* Fills a sheet from left to right and downwards. */
struct cell_cursor {
    const struct book *book;
    lxw_worksheet *sheet;
    lxw_row_t row;
    lxw_col_t column;
    struct wordings ARRAY_OF(struct wording) wordings; /* of a table's columns */
    struct doubles times;                              /* its first column */
    lxw_error failure;
};

static void note_failure(struct cell_cursor *cursor, lxw_error failure)
{
    cursor->failure = cursor->failure ? cursor->failure : failure;
}

/* A string cell is never taken for a formula, whatever it starts with. */
static void put_text(struct cell_cursor *cursor, const char *text, lxw_format *format)
{
    AUTO_FREE struct buffer cell = {0};
    markup_add_cell_text(&cell, text);
    note_failure(cursor, worksheet_write_string(cursor->sheet, cursor->row, cursor->column++,
                                                buffer_text(&cell), format));
}

static void put_number(struct cell_cursor *cursor, double value)
{
    if (!isnan(value))
        note_failure(cursor, worksheet_write_number(cursor->sheet, cursor->row, cursor->column,
                                                    value, NULL));
    cursor->column++;
}

static void end_row(struct cell_cursor *cursor)
{
    cursor->row++;
    cursor->column = 0;
}

static void put_heading(struct cell_cursor *cursor, const char *name)
{
    const struct excerpt *excerpt = cursor->book->excerpt;
    struct wording wording = wording_of(name, excerpt ? &excerpt->recording->info.channels : NULL);
    ARRAY_PUSH(&cursor->wordings, wording);
    worksheet_set_column(cursor->sheet, cursor->column, cursor->column, wording.width, NULL);
    put_text(cursor, wording.label ? _(wording.label) : name, cursor->book->heading);
}

static void take_text(void *context, const char *text)
{
    struct cell_cursor *cursor = context;
    if (cursor->row == 0) {
        put_heading(cursor, text);
        return;
    }
    const struct wording *wording = &cursor->wordings.items[cursor->column];
    put_text(cursor, wording->translate ? wording->translate(text) : text, NULL);
}

static void take_number(void *context, double value)
{
    struct cell_cursor *cursor = context;
    if (!cursor->column && cursor->row < LXW_ROW_MAX)
        ARRAY_PUSH(&cursor->times, value);
    put_number(cursor, value);
}

static void take_row_end(void *context)
{
    struct cell_cursor *cursor = context;
    if (cursor->book->excerpt && cursor->book->excerpt->recording->info.simulated)
        take_text(cursor, cursor->row == 0 ? SIMULATED_COLUMN : "yes");
    end_row(cursor);
}

static lxw_worksheet *add_sheet(const struct book *book, const char *name, struct error *error)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book->workbook, name);
    if (!sheet) {
        error_set_errno(error, P_tmpdir);
        return NULL;
    }
    worksheet_set_paper(sheet, WORKBOOK_PAPER_A4);
    worksheet_fit_to_pages(sheet, 1, 0);
    return sheet;
}

static bool check(const struct book *book, lxw_error failure, struct error *error)
{
    if (failure == LXW_ERROR_ZIP_FILE_OPERATION || failure == LXW_ERROR_ZIP_FILE_ADD ||
        failure == LXW_ERROR_ZIP_CLOSE)
        return FAIL_ERRNO(error, book->path);
    if (failure == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
        return FAIL(error,
                    _("%s: a sheet holds at most %d rows; choose a time range or a step, or "
                      "export CSV"),
                    book->path, LXW_ROW_MAX);
    return !failure || FAIL(error, "%s: %s", book->path, lxw_strerror(failure));
}

static bool fill_table(struct cell_cursor *cursor, enum export_table table, struct error *error)
{
    worksheet_freeze_panes(cursor->sheet, 1, 0);
    worksheet_repeat_rows(cursor->sheet, 0, 0);
    worksheet_set_row(cursor->sheet, 0, HEADING_HEIGHT, NULL);
    struct cell_sink sink = {take_text, take_number, take_row_end, cursor};
    struct sheet sheet = {.excerpt = cursor->book->excerpt, .rows = {.sink = &sink}};
    return sheet_write(&sheet, table, error) && check(cursor->book, cursor->failure, error);
}

static bool add_table(const struct book *book, enum export_table table, bool is_charted,
                      struct error *error)
{
    struct cell_cursor cursor = {book, .sheet = add_sheet(book, _(sheet_name(table)), error)};
    bool added = cursor.sheet && fill_table(&cursor, table, error);
    if (added && is_charted && cursor.times.count) {
        lxw_worksheet *charts = add_sheet(book, _("charts"), error);
        added = charts != NULL;
        if (added)
            workbook_add_charts(book->workbook, charts, book->excerpt, table, &cursor.times);
    }
    free(cursor.times.items);
    free(cursor.wordings.items);
    return added;
}

static void put_fact(struct cell_cursor *cursor, const char *name, const char *value)
{
    put_text(cursor, name, NULL);
    put_text(cursor, value, NULL);
    end_row(cursor);
}

static void put_number_fact(struct cell_cursor *cursor, const char *name, double value)
{
    put_text(cursor, name, NULL);
    put_number(cursor, number_round(value, 3));
    end_row(cursor);
}

static bool add_about(const struct book *book, struct error *error)
{
    const struct excerpt *excerpt = book->excerpt;
    const struct recording *recording = excerpt->recording;
    struct cell_cursor cursor = {book, .sheet = add_sheet(book, _("about"), error)};
    if (!cursor.sheet)
        return false;
    worksheet_set_column(cursor.sheet, 0, 1, FACT_WIDTH, NULL);
    put_fact(&cursor, _("Subject"), describe_subject(recording).text);
    if (recording->info.simulated)
        put_fact(&cursor, _("Simulated data"), _("Not measured on a person"));
    put_fact(&cursor, _("Recorded"), describe_start(recording).text);
    put_fact(&cursor, _("Device"), recording->info.device);
    put_number_fact(&cursor, _("From, s"), excerpt->from_s);
    put_number_fact(&cursor, _("To, s"), excerpt->to_s);
    if (excerpt->trend_step_s > 0 || excerpt->wave_step_s > 0)
        put_number_fact(&cursor, _("Averaging step, s"),
                        fmax(excerpt->trend_step_s, excerpt->wave_step_s));
    put_fact(&cursor, _("An empty cell"), _("No reading"));
    return check(book, cursor.failure, error);
}

static bool add_tables(const struct book *book, enum export_table table, struct error *error)
{
    const struct recording *recording = book->excerpt->recording;
    if (table != EXPORT_USUAL)
        return add_table(book, table, table <= EXPORT_BEATS, error);
    bool is_long = recording->trend.count >= LONG_RECORDING_ROWS;
    return add_table(book, EXPORT_TREND, true, error) &&
           add_table(book, EXPORT_RESULTS, false, error) &&
           (!recording->events.count || add_table(book, EXPORT_EVENTS, false, error)) &&
           (!is_long || add_table(book, EXPORT_DESATURATIONS, false, error)) &&
           (!recording->beats.count || add_table(book, EXPORT_BEATS, false, error));
}

/* libxlsxwriter copies each sheet through temporary files without checking them, and would pack a
 * sheet that was cut short. So the room is tried first: for the copies, and for the archive. */
static bool check_room(const struct book *book, struct error *error)
{
    off_t size = OTHER_PARTS_BYTES;
    int cause = 0;
    lxw_worksheet *sheet;
    STAILQ_FOREACH(sheet, book->workbook->worksheets, list_pointers)
    {
        size += 2 * ftello(sheet->optimize_tmpfile);
        cause = ferror(sheet->optimize_tmpfile) ? EIO : cause;
    }
    cause = file_has_temporary_room(size) ? cause : errno;
    return !cause || FAIL(error, _("%s: %s; its draft needs room in %s"), book->path,
                          error_cause(cause), P_tmpdir);
}

static bool open_book(struct book *book, const struct output *file, struct error *error)
{
    book->path = file->path;
    book->workbook =
        workbook_new_opt(file->draft, &(lxw_workbook_options){.constant_memory = true});
    if (!book->workbook)
        return FAIL_ERRNO(error, file->path);
    book->heading = workbook_add_format(book->workbook);
    format_set_bold(book->heading);
    format_set_text_wrap(book->heading);
    format_set_align(book->heading, LXW_ALIGN_CENTER);
    format_set_align(book->heading, LXW_ALIGN_VERTICAL_CENTER);
    format_set_bg_color(book->heading, HEADING_COLOUR);
    return true;
}

static bool close_book(const struct book *book, bool is_filled, struct error *error)
{
    is_filled = is_filled && check_room(book, error);
    lxw_error failure = workbook_close(book->workbook);
    return is_filled && check(book, failure, error);
}

bool workbook_write(const struct excerpt *excerpt, const struct export_options *options,
                    const struct output *file, struct error *error)
{
    struct book book = {.excerpt = excerpt};
    return open_book(&book, file, error) &&
           close_book(&book, add_tables(&book, options->table, error) && add_about(&book, error),
                      error);
}

static bool add_summary(const struct book *book, const struct roster *roster, struct error *error)
{
    struct cell_cursor cursor = {book,
                                 .sheet = add_sheet(book, _(sheet_name(EXPORT_SUMMARY)), error)};
    if (!cursor.sheet)
        return false;
    worksheet_freeze_panes(cursor.sheet, 1, 2);
    worksheet_set_row(cursor.sheet, 0, SUMMARY_HEADING_HEIGHT, NULL);
    struct cell_sink sink = {take_text, take_number, take_row_end, &cursor};
    summary_write(&(struct rows){.sink = &sink}, roster);
    worksheet_autofilter(cursor.sheet, 0, 0, cursor.row - 1,
                         (lxw_col_t)(cursor.wordings.count - 1));
    free(cursor.wordings.items);
    return check(book, cursor.failure, error);
}

static bool add_remarks(const struct book *book, const struct roster *roster, struct error *error)
{
    struct cell_cursor cursor = {book, .sheet = add_sheet(book, _("remarks"), error)};
    if (!cursor.sheet)
        return false;
    worksheet_set_column(cursor.sheet, 0, 0, FACT_WIDTH, NULL);
    worksheet_set_column(cursor.sheet, 1, 1, REMARK_WIDTH, NULL);
    FOR_EACH (line, &roster->skipped)
        put_fact(&cursor, _("Skipped"), *line);
    FOR_EACH (line, &roster->findings)
        put_fact(&cursor, _("Finding"), *line);
    put_fact(&cursor, _("Flags"), _(ROSTER_CAVEAT));
    put_fact(&cursor, "≥, ≤", _("A bound: the signal was poor where the extreme may lie"));
    return check(book, cursor.failure, error);
}

bool workbook_write_summary(const struct roster *roster, const struct output *file,
                            struct error *error)
{
    struct book book = {0};
    return open_book(&book, file, error) &&
           close_book(&book, add_summary(&book, roster, error) && add_remarks(&book, roster, error),
                      error);
}
