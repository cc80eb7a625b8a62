#include "table/dialect.h"

#include <ctype.h>

#include "table/cells.h"
#include "table/heading.h"

/* Of two that fit alike the earlier wins, since a comma may also stand within "Time, s". */
static const char DELIMITERS[] = ";\t,|";

enum { TOP_SIZE = 48 * 1024, HEADINGS_COMPARED = 4096 };

struct search {
    const struct text_file *file;
    struct headings names;
    struct cells cells;
    size_t headings_left; /* bounds the work on a file that is no table */
    struct candidate {
        size_t score, at;
        long line;
        char delimiter;
    } best;
};

static bool split_at(struct search *search, size_t at, char delimiter)
{
    const struct text_file *file = search->file;
    return cells_split(&search->cells, file->text.data + at, file->end - at, delimiter) ==
           CELLS_SPLIT;
}

/* Two for each known name, and one more for looking like a row rather than a title. */
static size_t score_cells(struct search *search)
{
    size_t known = 0, words = 0;
    FOR_EACH (text, &search->cells.texts) {
        if (!**text || isdigit((unsigned char)**text) || !search->headings_left)
            continue;
        search->headings_left--;
        struct heading heading = heading_parse(*text);
        bool is_known = false;
        FOR_EACH (name, &search->names)
            is_known = is_known || heading_compare(&heading, name) != HEADING_DIFFERS;
        known += is_known;
        words += unit_parse(*text) == UNIT_UNKNOWN;
    }
    return known ? 2 * known + (words > 1) : 0;
}

static void find_header(struct search *search)
{
    const struct text_file *file = search->file;
    char declared[2] = "";
    long line = 1;
    for (size_t at = 0; at < file->end && line <= DIALECT_TITLE_LIMIT + 1; line++) {
        const char *text = file->text.data + at;
        if (search->best.score > 2 && isdigit((unsigned char)text[text[0] == '"']))
            break;
        if (line == 1 && strncasecmp(text, "sep=", 4) == 0 && text[4] != '\n' && text[5] == '\n')
            declared[0] = text[4];
        for (const char *delimiter = *declared ? declared : DELIMITERS; *delimiter; delimiter++) {
            size_t score = split_at(search, at, *delimiter) ? score_cells(search) : 0;
            if (score > search->best.score)
                search->best = (struct candidate){score, at, line, *delimiter};
        }
        at += (size_t)((const char *)memchr(text, '\n', file->end - at) - text) + 1;
    }
}

static void find_first_numbers(struct search *search)
{
    const char *text = buffer_text(&search->file->text), *row = text;
    for (long line = 1; *row && line <= DIALECT_TITLE_LIMIT + 1; line++) {
        size_t length = strcspn(row, "\n");
        if (!row[length])
            return;
        if (isdigit((unsigned char)row[strspn(row, " \"+-.")])) {
            const char *delimiter = DELIMITERS;
            while (*delimiter && !memchr(row, *delimiter, length))
                delimiter++;
            search->best = (struct candidate){1, (size_t)(row - text), line,
                                              *(*delimiter ? delimiter : DELIMITERS)};
            return;
        }
        row += length + 1;
    }
}

static struct decimal_marks find_marks(struct search *search)
{
    struct decimal_marks marks = {0};
    size_t at = search->best.at;
    while (at < search->file->end && split_at(search, at, search->best.delimiter)) {
        double value;
        FOR_EACH (text, &search->cells.texts)
            if (strpbrk(*text, ".,"))
                cell_number(*text, &marks, &value);
        at += search->cells.size;
    }
    /* Spreadsheets choose semicolons because the comma is taken. */
    if (!marks.point && search->best.delimiter == ';' && search->cells.texts.count > 1)
        marks.comma = true;
    return marks;
}

static bool explain_no_header(const struct text_file *file, const char *names, struct error *error)
{
    const char *text = buffer_text(&file->text);
    if (text_starts_with(text, "PK\3\4"))
        return FAIL(error, _("%s: a workbook or an archive; save the table as CSV"), file->name);
    AUTO_FREE struct buffer checked = {0};
    bool is_text = encoding_to_utf8(file->name, text, file->end, &checked, error);
    if (!is_text)
        return false;
    text += strspn(text, " \t\n,;");
    if (!*text)
        return FAIL(error, _("%s: the file is empty"), file->name);
    char first[100];
    text_copy(first, sizeof first, text);
    first[strcspn(first, "\n")] = '\0';
    return FAIL(error, _("%s: no header with a column such as '%.*s'; the file begins '%s'"),
                file->name, (int)strcspn(names, "|"), names, first);
}

bool dialect_find(struct text_file *file, const char *names, struct dialect *dialect,
                  struct error *error)
{
    while (file->end < TOP_SIZE && !file->ended)
        if (!text_file_read_more(file, error))
            return false;
    struct search search = {
        .file = file, .names = headings_parse(names), .headings_left = HEADINGS_COMPARED};
    if (names)
        find_header(&search);
    else
        find_first_numbers(&search);
    if (search.best.score) {
        *dialect = (struct dialect){search.best.delimiter, find_marks(&search)};
        file->at = search.best.at;
        file->line = search.best.line;
    }
    free(search.names.items);
    cells_free(&search.cells);
    return search.best.score || explain_no_header(file, names ? names : "1", error);
}
