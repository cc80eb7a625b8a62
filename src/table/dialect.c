#include "table/dialect.h"

#include <ctype.h>

#include "table/log_line.h"

/* Of two that fit alike the earlier wins, since a comma may also stand within "Time, s". */
static const char DELIMITERS[] = ";\t,| ";

enum { TOP_SIZE = 48 * 1024, SURVEYED_LINES = 300, HEADINGS_COMPARED = 4096 };
enum { ALONE = sizeof DELIMITERS - 1 };

struct place {
    size_t at;
    long line;
};

struct search {
    const struct text_file *file;
    struct dialect *dialect;
    char delimiters[sizeof DELIMITERS]; /* those that the file may have */
    struct headings names;
    struct cells cells;
    size_t headings_left; /* bounds the work on a file that is no table */
    struct place best;

    /* The lines that begin with a value: by their delimiter, and last those of one value ALONE. */
    struct {
        long count;
        struct place first;
    } rows[ALONE + 1];
};

enum cells_outcome dialect_split(const struct dialect *dialect, const struct text_file *file,
                                 size_t at, struct cells *cells)
{
    const char *text = file->text.data + at, *line = text, *end = file->text.data + file->end;
    if (dialect_is_plain(dialect))
        return cells_split(cells, text, file->end - at, dialect->delimiter);
    const char *next = text + strcspn(text, "\n") + 1;
    if (next[-1] != '\n')
        return CELLS_NOT_TEXT;
    char delimiter = (char)(dialect->delimiter == ' ' ? '\t' : dialect->delimiter), time[48];
    AUTO_FREE struct buffer row = {0};
    if (dialect->has_terminal_time) {
        log_take_time(&line, time, sizeof time);
        for (char *comma = time; (comma = strchr(comma, ','));)
            *comma = '.';
        buffer_printf(&row, "%s%c", time, delimiter);
    }
    long lines = dialect->labels.count ? log_add_labelled(&row, &line, end, &dialect->labels) : 0;
    if (lines)
        next = line;
    else if (dialect->delimiter == ' ')
        log_add_spaced(&row, line);
    else
        buffer_add(&row, line, (size_t)(next - 1 - line));
    /* A sketch quotes nothing. */
    for (char *quote = row.data; quote && (quote = strchr(quote, '"'));)
        *quote = ' ';
    buffer_add_byte(&row, '\n');
    enum cells_outcome outcome = cells_split(cells, row.data, row.size, delimiter);
    cells->size = (size_t)(next - text);
    cells->lines = lines ? lines : 1;
    return outcome;
}

static bool split_at(struct search *search, size_t at, char delimiter)
{
    struct dialect trial = *search->dialect;
    trial.delimiter = delimiter;
    return dialect_split(&trial, search->file, at, &search->cells) == CELLS_SPLIT;
}

static struct place next_line(const struct text_file *file, struct place place)
{
    const char *end = memchr(file->text.data + place.at, '\n', file->end - place.at);
    return (struct place){(size_t)(end - file->text.data) + 1, place.line + 1};
}

#define FOR_TOP_LINES(place, file, limit)                                                   \
    for (struct place(place) = {0, 1}; (place).at < (file)->end && (place).line <= (limit); \
         (place) = next_line(file, place))

/* A label counts once it has come twice, since a title may look like a pair too. */
static void gather_labels(const char *line, struct names *seen, struct names *labels)
{
    for (struct log_pair pair; log_take_pair(&line, &pair);) {
        struct names *list = seen;
        FOR_EACH (label, seen)
            list = text_equal(*label, pair.label) ? labels : list;
        FOR_EACH (label, labels)
            list = text_equal(*label, pair.label) ? NULL : list;
        if (list && list->count < (list == seen ? SURVEYED_LINES : LOG_LABEL_LIMIT))
            ARRAY_PUSH(list, text_duplicate(pair.label));
    }
}

/* Tells a terminal's log by what most of its lines begin with. */
static void survey_log(const struct text_file *file, struct dialect *dialect)
{
    long filled = 0, timed = 0, labelled = 0, numeric = 0;
    struct names seen = {0};
    FOR_TOP_LINES (place, file, SURVEYED_LINES) {
        const char *line = file->text.data + place.at;
        char time[48];
        filled += *line != '\n';
        timed += log_take_time(&line, time, sizeof time);
        numeric += isdigit((unsigned char)line[strspn(line, " \t\"-")]) != 0;
        gather_labels(line, &seen, &dialect->labels);
        labelled += log_take_pair(&line, &(struct log_pair){0});
    }
    names_free(&seen);
    dialect->has_terminal_time = 2 * timed > filled;
    if (labelled <= numeric || 5 * labelled < filled)
        dialect_free(dialect);
}

/* The first cell must be a value; between spaces, which any sentence has, all must. */
static bool holds_values(const struct search *search, bool all)
{
    const struct cells *cells = &search->cells;
    size_t values = 0;
    for (size_t i = search->dialect->has_terminal_time; i < cells->filled && (all || !values);
         i++) {
        const char *text = cells->texts.items[i];
        if (cell_is_value(text) && !text_ends_with(text, ","))
            values++;
        else if (cell_is_text(text) || text_ends_with(text, ","))
            return false;
    }
    return values > (all ? 1 : 0);
}

static void count_row(struct search *search, size_t kind, struct place place)
{
    if (!search->rows[kind].count++)
        search->rows[kind].first = place;
}

static void survey_row(struct search *search, struct place place)
{
    const char *line = search->file->text.data + place.at;
    size_t length = strcspn(line, "\n"), alone = 1U + search->dialect->has_terminal_time;
    bool is_alone = split_at(search, place.at, '\t') && search->cells.filled == alone &&
                    holds_values(search, false);
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        bool is_spaced = *delimiter == ' ';
        if (!strchr(search->delimiters, *delimiter) || !memchr(line, *delimiter, length) ||
            (is_spaced && (is_alone || strcspn(line, ";\t|\n") < length)) ||
            !split_at(search, place.at, *delimiter) || !holds_values(search, is_spaced))
            continue;
        count_row(search, (size_t)(delimiter - DELIMITERS), place);
        is_alone |= search->cells.filled == alone;
    }
    if (is_alone)
        count_row(search, ALONE, place);
}

/* The kind that most rows are of. A rare line does not outweigh an earlier delimiter. */
static size_t commonest_rows(const struct search *search)
{
    size_t best = 0;
    for (size_t i = 1; i <= ALONE; i++)
        if (search->rows[i].count > 2 * search->rows[best].count)
            best = i;
    return best;
}

/* "Range=" and its values are a setting, whatever names they hold. */
static bool is_setting(const struct cells *cells)
{
    return text_ends_with(cells->texts.items[0], "=");
}

/* A title that holds a known name is no header unless it is divided as the rows are. */
static bool suits_rows(const struct search *search, char delimiter)
{
    if (is_setting(&search->cells))
        return false;
    const char *usual = strchr(DELIMITERS, delimiter);
    long count = usual ? search->rows[usual - DELIMITERS].count : 1;
    long most = search->rows[commonest_rows(search)].count;
    bool is_divided = search->cells.filled > 1U + search->dialect->has_terminal_time;
    if (delimiter == ' ')
        return is_divided && 2 * count > most;
    return (count && is_divided) || most < 3 || 2 * search->rows[ALONE].count > most;
}

/* Two for each known name, and one more for looking like a row rather than a title. */
static size_t score_names(struct search *search, char *const *texts, size_t count, bool with_units)
{
    size_t known = 0, words = 0;
    for (char *const *text = texts; count && text < texts + count; text++) {
        if (!**text || isdigit((unsigned char)**text) || !search->headings_left)
            continue;
        search->headings_left--;
        struct heading heading = heading_parse(*text);
        bool is_known = false, is_word = unit_parse(*text) == UNIT_UNKNOWN;
        FOR_EACH (name, &search->names)
            is_known = is_known || heading_compare(&heading, name) != HEADING_DIFFERS;
        known += is_known && (is_word || with_units);
        words += is_word;
    }
    return known ? 2 * known + (words > 1) : 0;
}

static void find_header(struct search *search)
{
    struct dialect *dialect = search->dialect;
    const struct cell_texts *texts = &search->cells.texts;
    FOR_TOP_LINES (place, search->file, DIALECT_TITLE_LIMIT + 1) {
        const char *text = search->file->text.data + place.at;
        if (dialect->score > 2 && isdigit((unsigned char)text[text[0] == '"']))
            break;
        for (const char *delimiter = search->delimiters; *delimiter; delimiter++) {
            size_t score = split_at(search, place.at, *delimiter) && suits_rows(search, *delimiter)
                               ? score_names(search, texts->items, texts->count, true)
                               : 0;
            if (score > dialect->score) {
                dialect->score = score;
                dialect->delimiter = *delimiter;
                dialect->has_header = true;
                search->best = place;
            }
        }
    }
}

static void find_first_values(struct search *search)
{
    size_t kind = commonest_rows(search);
    search->best = search->rows[kind].first;
    search->dialect->score = search->rows[kind].count > 0;
    search->dialect->delimiter = *(kind == ALONE ? search->delimiters : &DELIMITERS[kind]);
}

/* Above a lone column, "fs=100" and "100 samples/s" are as wide as a heading would be. */
static bool is_statement(const char *text)
{
    for (const char *at = text; *at; at++)
        if (isdigit((unsigned char)*at) && (at == text || strchr(" \t:=,;", at[-1])))
            return true;
    return *text == '#';
}

/* Moves to the line above if that is as wide, and holds words. */
static bool climb(struct search *search)
{
    const char *text = search->file->text.data;
    char delimiter = search->dialect->delimiter;
    if (!search->best.at || !split_at(search, search->best.at, delimiter))
        return false;
    size_t width = search->cells.filled, above = search->best.at - 1;
    while (above > 0 && text[above - 1] != '\n')
        above--;
    if (!split_at(search, above, delimiter) || search->cells.filled != width ||
        search->cells.lines > 1 || !cell_is_text(search->cells.texts.items[width - 1]))
        return false;
    if (is_setting(&search->cells) || (width == 1 && is_statement(search->cells.texts.items[0])))
        return false;
    search->best = (struct place){above, search->best.line - 1};
    return search->dialect->has_header = true;
}

/* "ms" and "bpm" may head columns, but more often stand under their headings. */
static bool header_is_units(struct search *search)
{
    const struct cells *cells = &search->cells;
    return split_at(search, search->best.at, search->dialect->delimiter) && cells->filled > 1 &&
           cells_are_units(cells) && !score_names(search, cells->texts.items, cells->filled, false);
}

static struct decimal_marks find_marks(struct search *search)
{
    struct decimal_marks marks = {.point = search->file->workbook != NULL};
    size_t at = search->best.at;
    while (at < search->file->end && split_at(search, at, search->dialect->delimiter)) {
        double value;
        FOR_EACH (text, &search->cells.texts)
            if (strpbrk(*text, ".,"))
                cell_number(*text, &marks, &value);
        at += search->cells.size;
    }
    /* Spreadsheets choose semicolons because the comma is taken. */
    if (!marks.point && search->dialect->delimiter == ';' && search->cells.texts.count > 1)
        marks.comma = true;
    return marks;
}

static void find_start(struct search *search, bool has_names)
{
    struct dialect *dialect = search->dialect;
    const char *text = buffer_text(&search->file->text);
    text += *text == '"';
    if (search->file->workbook)
        snprintf(search->delimiters, sizeof search->delimiters, "\t");
    else if (strncasecmp(text, "sep=", 4) == 0 && text[4] > 0 && text[4] != '\n' &&
             strchr("\"\n", text[5]))
        snprintf(search->delimiters, sizeof search->delimiters, "%c", text[4]);
    else
        survey_log(search->file, dialect);
    if (dialect->labels.count) {
        dialect->delimiter = '\t';
        dialect->score =
            has_names ? score_names(search, dialect->labels.items, dialect->labels.count, true) : 1;
        return;
    }
    FOR_TOP_LINES (place, search->file, SURVEYED_LINES)
        survey_row(search, place);
    if (has_names)
        find_header(search);
    else
        find_first_values(search);
    if (dialect->score && (has_names || climb(search)) && header_is_units(search))
        climb(search);
}

static bool explain_no_header(const struct text_file *file, const char *names, struct error *error)
{
    const char *text = buffer_text(&file->text);
    AUTO_FREE struct buffer checked = {0};
    if (!encoding_to_utf8(file->name, text, file->end, &checked, error))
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
    dialect_free(dialect);
    *dialect = (struct dialect){0};
    while (file->end < TOP_SIZE && !file->ended)
        if (!text_file_read_more(file, error))
            return false;
    struct search search = {file, dialect, .names = headings_parse(names),
                            .headings_left = HEADINGS_COMPARED, .best = {0, 1}};
    memcpy(search.delimiters, DELIMITERS, sizeof DELIMITERS);
    find_start(&search, names != NULL);
    if (dialect->score) {
        dialect->marks = find_marks(&search);
        file->at = search.best.at;
        file->line = search.best.line;
    }
    free(search.names.items);
    cells_free(&search.cells);
    return dialect->score || explain_no_header(file, names ? names : "1", error);
}

void dialect_free(struct dialect *dialect)
{
    names_free(&dialect->labels);
}
