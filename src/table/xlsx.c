#include "table/xlsx.h"

#include <ctype.h>

#include "table/xlsx_part.h"
#include "table/xlsx_value.h"

enum { INDEX_LIMIT_MB = 16, STRINGS_LIMIT_MB = 64, SHEET_LIMIT = 64, RELATION_LIMIT = 1024 };
enum { FORMAT_LIMIT = 1024, ROW_LIMIT = 1 << 20, COLUMN_LIMIT = 1 << 14, ROW_SIZE_LIMIT = 1 << 20 };

/* A few bytes of XML can call up a long shared string, or thousands of empty cells. */
enum { GROWTH_LIMIT = 16, GROWTH_ALLOWANCE = 4 << 20 };

struct xlsx_relation {
    char id[64], type[32], path[256];
};

struct xlsx_format {
    long id;
    unsigned shows;
};

/* Where the reading of a sheet stands. */
struct xlsx_cursor {
    struct buffer *out;
    long row, column, tabs;
    size_t row_size, size;
    unsigned shows;
    char type[12];
};

struct xlsx {
    char *name;
    struct buffer bytes;
    zip_t *archive;
    struct xlsx_part part;

    struct xlsx_relations ARRAY_OF(struct xlsx_relation) relations;
    struct names sheets, sheet_paths;
    bool from_1904;

    struct xlsx_formats ARRAY_OF(struct xlsx_format) formats;
    struct xlsx_styles ARRAY_OF(unsigned) styles; /* what each shows */
    struct buffer strings;                        /* each ends with a NUL */
    struct xlsx_offsets ARRAY_OF(size_t) string_offsets;
    bool in_cell_styles, in_phonetics;

    struct buffer cell;
    struct xlsx_cursor cursor;
};

static long number_of(const char **attributes, const char *name)
{
    return strtol(xlsx_attribute(attributes, name), NULL, 10);
}

static void open_relation(void *context, const char *name, const char **attributes)
{
    struct xlsx *book = context;
    const char *type = strrchr(xlsx_attribute(attributes, "Type"), '/');
    if (!text_equal(name, "Relationship") || !type || book->relations.count == RELATION_LIMIT)
        return;
    struct xlsx_relation relation;
    const char *target = xlsx_attribute(attributes, "Target");
    text_copy(relation.id, sizeof relation.id, xlsx_attribute(attributes, "Id"));
    text_copy(relation.type, sizeof relation.type, type + 1);
    snprintf(relation.path, sizeof relation.path, "%s%s", *target == '/' ? "" : "xl/",
             target + (*target == '/'));
    ARRAY_PUSH(&book->relations, relation);
}

/* A NULL id stands for any. NULL if there is no such part. */
static const char *related_path(const struct xlsx *book, const char *type, const char *id)
{
    FOR_EACH (relation, &book->relations)
        if (text_equal(relation->type, type) && (!id || text_equal(relation->id, id)))
            return relation->path;
    return NULL;
}

static void open_in_index(void *context, const char *name, const char **attributes)
{
    struct xlsx *book = context;
    if (text_equal(name, "workbookPr"))
        book->from_1904 |= strspn(xlsx_attribute(attributes, "date1904"), "1t") > 0;
    if (!text_equal(name, "sheet") || book->sheets.count == SHEET_LIMIT ||
        strcasestr(xlsx_attribute(attributes, "state"), "hidden"))
        return;
    const char *path = related_path(book, "worksheet", xlsx_attribute(attributes, "id"));
    if (path) {
        ARRAY_PUSH(&book->sheets, text_duplicate(xlsx_attribute(attributes, "name")));
        ARRAY_PUSH(&book->sheet_paths, text_duplicate(path));
    }
}

static void open_in_styles(void *context, const char *name, const char **attributes)
{
    struct xlsx *book = context;
    long id = number_of(attributes, "numFmtId");
    if (text_equal(name, "numFmt") && book->formats.count < FORMAT_LIMIT)
        ARRAY_PUSH(&book->formats,
                   (struct xlsx_format){
                       id, xlsx_format_shows(id, xlsx_attribute(attributes, "formatCode"))});
    if (text_ends_with(name, "Xfs"))
        book->in_cell_styles = text_equal(name, "cellXfs");
    if (!text_equal(name, "xf") || !book->in_cell_styles)
        return;
    unsigned shows = xlsx_format_shows(id, NULL);
    FOR_EACH (format, &book->formats)
        shows = format->id == id ? format->shows : shows;
    ARRAY_PUSH(&book->styles, shows);
}

/* A string is runs of text, and perhaps their pronunciation. */
static void open_in_strings(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    ((struct xlsx *)context)->in_phonetics |= text_equal(name, "rPh");
}

static void close_in_strings(void *context, const char *name, const char *text)
{
    struct xlsx *book = context;
    book->in_phonetics &= !text_equal(name, "rPh");
    if (text_equal(name, "t") && !book->in_phonetics)
        xlsx_add_text(&book->cell, text);
    if (text_equal(name, "si")) {
        ARRAY_PUSH(&book->string_offsets, book->strings.size);
        buffer_add(&book->strings, buffer_text(&book->cell), book->cell.size + 1);
        buffer_clear(&book->cell);
    }
}

static void open_cell(struct xlsx *book, const char **attributes)
{
    struct xlsx_cursor *cursor = &book->cursor;
    long column = 0;
    for (const char *letter = xlsx_attribute(attributes, "r");
         isupper((unsigned char)*letter) && column <= COLUMN_LIMIT; letter++)
        column = 26 * column + *letter - 'A' + 1;
    column = column ? column : cursor->column + 1;
    if (column <= cursor->column || column > COLUMN_LIMIT)
        xlsx_part_refuse(&book->part);
    cursor->column = column;
    size_t style = (size_t)number_of(attributes, "s");
    cursor->shows = style < book->styles.count ? book->styles.items[style] : 0;
    text_copy(cursor->type, sizeof cursor->type, xlsx_attribute(attributes, "t"));
    buffer_clear(&book->cell);
}

/* Rows that the file leaves out become empty lines, so that a line's number is its row's. */
static void open_row(struct xlsx *book, const char **attributes)
{
    struct xlsx_cursor *cursor = &book->cursor;
    long row = number_of(attributes, "r");
    row = row ? row : cursor->row + 1;
    if (row <= cursor->row || row > ROW_LIMIT)
        xlsx_part_refuse(&book->part);
    else
        while (++cursor->row < row)
            buffer_add_byte(cursor->out, '\n');
    cursor->column = cursor->tabs = 0;
    cursor->row_size = 0;
}

static void open_in_sheet(void *context, const char *name, const char **attributes)
{
    if (text_equal(name, "c"))
        open_cell(context, attributes);
    else if (text_equal(name, "row"))
        open_row(context, attributes);
    else
        open_in_strings(context, name, attributes);
}

static void take_value(struct xlsx *book, const char *text)
{
    const struct xlsx_cursor *cursor = &book->cursor;
    size_t index = strtoul(text, NULL, 10);
    if (!*cursor->type || text_equal(cursor->type, "n"))
        xlsx_add_number(&book->cell, text, cursor->shows, book->from_1904);
    else if (text_equal(cursor->type, "b"))
        buffer_add_text(&book->cell, index ? "TRUE" : "FALSE");
    else if (!text_equal(cursor->type, "s"))
        xlsx_add_text(&book->cell, text);
    else if (index < book->string_offsets.count)
        buffer_add_text(&book->cell, book->strings.data + book->string_offsets.items[index]);
    else
        xlsx_part_refuse(&book->part);
    if (book->cell.size > ROW_SIZE_LIMIT)
        xlsx_part_refuse(&book->part);
}

static void write_cell(struct xlsx *book)
{
    struct xlsx_cursor *cursor = &book->cursor;
    size_t before = cursor->out->size;
    for (; cursor->tabs + 1 < cursor->column; cursor->tabs++)
        buffer_add_byte(cursor->out, '\t');
    const char *quote = strchr(book->cell.data, '"') ? "\"" : "";
    buffer_add_text(cursor->out, quote);
    for (const char *at = book->cell.data; *at; at++)
        buffer_add(cursor->out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    buffer_add_text(cursor->out, quote);
    cursor->row_size += cursor->out->size - before;
    cursor->size += cursor->out->size - before;
    if (cursor->row_size > ROW_SIZE_LIMIT ||
        cursor->size > GROWTH_ALLOWANCE + GROWTH_LIMIT * book->part.bytes_read)
        xlsx_part_refuse(&book->part);
}

static void close_in_sheet(void *context, const char *name, const char *text)
{
    struct xlsx *book = context;
    if (text_equal(name, "v"))
        take_value(book, text);
    else if (text_equal(name, "c") && book->cell.size)
        write_cell(book);
    else if (text_equal(name, "row"))
        buffer_add_byte(book->cursor.out, '\n');
    else if (!text_equal(name, "si"))
        close_in_strings(book, name, text);
}

static bool start_part(struct xlsx *book, const char *path, int limit_mb,
                       struct xlsx_handlers handlers, struct error *error)
{
    xlsx_part_close(&book->part);
    handlers.context = book;
    book->part = (struct xlsx_part){.book = book->name, .handlers = handlers};
    return xlsx_part_open(&book->part, book->archive, path, limit_mb, error);
}

/* A workbook need not have strings or styles, so `path` may be NULL. */
static bool read_part(struct xlsx *book, const char *path, int limit_mb,
                      struct xlsx_handlers handlers, struct error *error)
{
    bool fine = !path || start_part(book, path, limit_mb, handlers, error);
    while (fine && path && !book->part.ended)
        fine = xlsx_part_read(&book->part, error);
    return fine;
}

static bool read_indexes(struct xlsx *book, struct error *error)
{
    static const char INDEX[] = "xl/workbook.xml";
    zip_source_t *source = zip_source_buffer_create(book->bytes.data, book->bytes.size, 0, NULL);
    if (!source || !(book->archive = zip_open_from_source(source, ZIP_RDONLY, NULL))) {
        zip_source_free(source);
        return FAIL(error, _("%s: the workbook is damaged; save it anew, or as CSV"), book->name);
    }
    if (zip_name_locate(book->archive, INDEX, ZIP_FL_NOCASE) < 0)
        return FAIL(error, _("%s: an archive, but no xlsx workbook; save the table as CSV or xlsx"),
                    book->name);
    return read_part(book, "xl/_rels/workbook.xml.rels", INDEX_LIMIT_MB,
                     (struct xlsx_handlers){.on_open = open_relation}, error) &&
           read_part(book, INDEX, INDEX_LIMIT_MB, (struct xlsx_handlers){.on_open = open_in_index},
                     error) &&
           read_part(book, related_path(book, "styles", NULL), INDEX_LIMIT_MB,
                     (struct xlsx_handlers){.on_open = open_in_styles}, error) &&
           read_part(
               book, related_path(book, "sharedStrings", NULL), STRINGS_LIMIT_MB,
               (struct xlsx_handlers){.on_open = open_in_strings, .on_close = close_in_strings},
               error) &&
           (book->sheets.count || FAIL(error, _("%s: the file is empty"), book->name));
}

struct xlsx *xlsx_open(struct buffer *bytes, const char *name, struct error *error)
{
    struct xlsx *book = NEW(struct xlsx);
    book->name = text_duplicate(name);
    book->bytes = *bytes;
    *bytes = (struct buffer){0};
    if (read_indexes(book, error))
        return book;
    xlsx_close(book);
    return NULL;
}

void xlsx_close(struct xlsx *book)
{
    if (!book)
        return;
    xlsx_part_close(&book->part);
    if (book->archive)
        zip_discard(book->archive);
    names_free(&book->sheets);
    names_free(&book->sheet_paths);
    buffer_free(&book->bytes);
    buffer_free(&book->strings);
    buffer_free(&book->cell);
    free(book->relations.items);
    free(book->formats.items);
    free(book->styles.items);
    free(book->string_offsets.items);
    free(book->name);
    free(book);
}

const struct names *xlsx_sheets(const struct xlsx *book)
{
    return &book->sheets;
}

bool xlsx_start_sheet(struct xlsx *book, size_t sheet, struct error *error)
{
    book->cursor = (struct xlsx_cursor){0};
    return start_part(book, book->sheet_paths.items[sheet], XLSX_SHEET_LIMIT_MB,
                      (struct xlsx_handlers){.on_open = open_in_sheet, .on_close = close_in_sheet},
                      error);
}

bool xlsx_read(struct xlsx *book, struct buffer *text, double *progress, struct error *error)
{
    struct xlsx_part *part = &book->part;
    book->cursor.out = text;
    bool fine = xlsx_part_read(part, error);
    *progress = part->ended ? 1 : (double)part->bytes_read / (double)(part->bytes_in_all + 1);
    return fine;
}
