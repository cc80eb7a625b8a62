#include "store/import/columns.h"

#include "table/cell_number.h"
#include "table/header.h"
#include "table/timestamp.h"

static bool may_be_raw_bytes(const char *path)
{
    struct error ignored;
    struct text_file file = {0};
    bool is_raw =
        text_file_open(&file, path, &ignored) && strlen(buffer_text(&file.text)) < file.text.size;
    text_file_close(&file);
    return is_raw;
}

struct table *columns_open(const struct feed *feed, struct columns *columns, struct error *error)
{
    AUTO_FREE struct buffer names = {0};
    *columns = (struct columns){0};
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        const char *given = feed->options.columns[column];
        buffer_printf(&names, "%s|",
                      given && !column_number(given) ? given : column_usual_names(column));
        columns->at[column] = TABLE_NO_COLUMN;
    }
    struct table *table = table_open_sheet(feed->path, feed->options.sheet, names.data, error);
    if (!table && may_be_raw_bytes(feed->path) && !feed->is_own)
        error_set(
            error,
            _("%s: not text, nor the bytes of a device that is recognised; name its profile with --device, or make one with 'oxibench learn'"),
            feed->path);
    else if (!table && !feed->is_own)
        table = table_open_sheet(feed->path, feed->options.sheet, NULL, &(struct error){""});
    if (!table)
        return NULL;
    (feed->is_own ? table_allow_torn_end : table_allow_short_end)(table);
    table_allow_formula_errors(table);
    columns->preamble = preamble_read(table, feed->options.rate_hz);
    return table;
}

static bool find_given(const struct table *table, const char *given, int *column,
                       struct error *error)
{
    int number = column_number(given);
    if (!number)
        return table_require(table, given, column, error);
    *column = number - 1;
    return number <= table_width(table) ||
           TABLE_FAIL(table, error, _("the table has no column %d"), number);
}

static bool is_taken(const struct columns *columns, const struct feed *feed, int at)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (feed->options.columns[column] && columns->at[column] == at)
            return true;
    return false;
}

static void move_column(struct columns *columns, enum column from, enum column to)
{
    if (!columns_have(columns, to)) {
        columns->at[to] = columns->at[from];
        columns->guessed[to] = columns->guessed[from];
    }
    columns->at[from] = TABLE_NO_COLUMN;
}

struct buffer columns_list(struct table *table)
{
    struct buffer list = {0};
    bool by_example = !table_has_header(table) && table_look_ahead(table, &(size_t){0});
    for (int at = 0; at < table_width(table); at++) {
        AUTO_FREE char *example =
            text_format("%s (%s)", table_heading(table, at), table_text(table, at));
        column_list_add(&list, by_example ? example : table_heading(table, at));
    }
    return list;
}

enum column columns_holding(const struct columns *columns, int at)
{
    enum column column = 0;
    while (column < COLUMN_COUNT && columns->at[column] != at)
        column++;
    return column;
}

static bool is_read(const struct columns *columns, int at)
{
    return columns_holding(columns, at) < COLUMN_COUNT;
}

static bool have_any(const struct columns *columns, enum column first, enum column last)
{
    while (first <= last && !columns_have(columns, first))
        first++;
    return first <= last;
}

static bool find_named(const struct table *table, const struct feed *feed, struct columns *columns,
                       struct error *error)
{
    const char *const *given = feed->options.columns;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (given[column] && !find_given(table, given[column], &columns->at[column], error))
            return false;
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        if (given[column])
            continue;
        if (!table_choose(table, column_usual_names(column), &columns->at[column], error))
            return column != COLUMN_STATUS &&
                   FAIL(error, _("%s, or give the number of one with --%s-column"), error->text,
                        column_key(column));
        if (is_taken(columns, feed, columns->at[column]))
            columns->at[column] = TABLE_NO_COLUMN;
    }
    if (!columns_have(columns, COLUMN_TIME))
        move_column(columns, COLUMN_DATE, COLUMN_TIME);
    return true;
}

/* TABLE_NO_COLUMN unless exactly one of the unread columns has a telling word. Without a header,
 * clock times tell their column. */
static int find_suggested(struct table *table, const struct columns *columns, enum column column)
{
    bool by_example =
        column == COLUMN_TIME && !table_has_header(table) && table_look_ahead(table, &(size_t){0});
    int found = TABLE_NO_COLUMN, count = 0;
    for (int at = 0; at < table_width(table); at++) {
        struct timestamp stamp;
        bool is_clock =
            by_example && timestamp_parse(table_text(table, at), &stamp) && !isnan(stamp.clock_s);
        if (!is_read(columns, at) &&
            (is_clock || column_is_suggested(column, table_heading(table, at)))) {
            found = at;
            count++;
        }
    }
    return count == 1 ? found : TABLE_NO_COLUMN;
}

/* Only those without which the table would be useless, or half read. */
static void guess_missing(struct table *table, const struct feed *feed, struct columns *columns)
{
    /* The earlier wins: "PLETH_HR" is a pulse. */
    static const enum column ORDER[] = {
        COLUMN_OF(CHANNEL_SPO2), COLUMN_OF(CHANNEL_HR), COLUMN_TIME,
        COLUMN_OF(CHANNEL_RED),  COLUMN_OF(CHANNEL_IR), COLUMN_OF(CHANNEL_PLETH)};
    bool has_wave = have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_IR));
    bool has_values = have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR));
    bool has_rate = feed->options.rate_hz > 0 || columns->preamble.rate_hz > 0;
    for (const enum column *column = ORDER; column < ORDER + COUNT_OF(ORDER); column++) {
        bool is_wanted = *column == COLUMN_TIME               ? !has_rate
                         : *column >= COLUMN_OF(CHANNEL_SPO2) ? !has_wave
                                                              : !has_values;
        if (is_wanted && !columns_have(columns, *column)) {
            columns->at[*column] = find_suggested(table, columns, *column);
            columns->guessed[*column] = columns_have(columns, *column);
        }
    }
}

/* In a sketch's log "R" is red and no ratio, and its own SpO2 and pulse are often far off. */
static void prefer_light(const struct table *table, const struct feed *feed,
                         struct columns *columns)
{
    if (!table_is_labelled(table) || !columns_have(columns, COLUMN_OF(CHANNEL_IR)))
        return;
    int red = table_find(table, "r");
    if (!columns_have(columns, COLUMN_OF(CHANNEL_RED)) && !is_read(columns, red))
        columns->at[COLUMN_OF(CHANNEL_RED)] = red;
    for (enum column column = COLUMN_OF(CHANNEL_SPO2); column <= COLUMN_OF(CHANNEL_HR); column++) {
        if (!columns_have(columns, column) || feed->options.columns[column])
            continue;
        feed_note(
            feed,
            _("the sketch's own '%.60s' is ignored in favour of its waveform; --%s-column takes it"),
            table_heading(table, columns->at[column]), column_key(column));
        columns->at[column] = TABLE_NO_COLUMN;
    }
}

/* A lone column, also beside a terminal's time, can only be the samples. */
static void take_lone_column(const struct table *table, struct columns *columns)
{
    int last = table_width(table) - 1;
    bool has_bare_time =
        !table_has_header(table) || text_equal(table_heading(table, 0), TERMINAL_TIME_HEADING);
    bool is_lone = last == 0 || (last == 1 && has_bare_time && !table_is_labelled(table) &&
                                 columns->at[COLUMN_TIME] == 0);
    if (is_lone && !is_read(columns, last))
        columns->at[COLUMN_OF(CHANNEL_PLETH)] = last;
}

bool columns_find(struct table *table, const struct feed *feed, struct columns *columns,
                  struct error *error)
{
    if (!find_named(table, feed, columns, error))
        return false;
    prefer_light(table, feed, columns);
    guess_missing(table, feed, columns);
    /* One wavelength alone is a pulse wave like any other. */
    if (columns_have(columns, COLUMN_OF(CHANNEL_RED)) !=
        columns_have(columns, COLUMN_OF(CHANNEL_IR))) {
        move_column(columns, COLUMN_OF(CHANNEL_IR), COLUMN_OF(CHANNEL_PLETH));
        move_column(columns, COLUMN_OF(CHANNEL_RED), COLUMN_OF(CHANNEL_PLETH));
    }
    take_lone_column(table, columns);
    if (have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR)))
        return true;
    AUTO_FREE struct buffer list = columns_list(table);
    return TABLE_FAIL(table, error,
                      _("no waveform, SpO2 or pulse among the columns %s; name one with "
                        "--pleth-column, --spo2-column or --hr-column"),
                      buffer_text(&list));
}

void columns_take_pulse_for_wave(struct columns *columns)
{
    columns->guessed[COLUMN_OF(CHANNEL_HR)] = true;
    memset(columns->ignored_numbers, 0, sizeof columns->ignored_numbers);
    move_column(columns, COLUMN_OF(CHANNEL_HR), COLUMN_OF(CHANNEL_PLETH));
}

bool columns_are_named(const struct recording_options *options)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (options->columns[column])
            return true;
    return options->sheet != NULL;
}

bool columns_are_found(const struct feed *feed)
{
    struct error ignored;
    struct columns columns;
    struct table *table = columns_open(feed, &columns, &ignored);
    bool found = table && find_named(table, feed, &columns, &ignored) &&
                 have_any(&columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR)) &&
                 (!(table_is_labelled(table) || table_is_spaced(table)) ||
                  columns_are_named(&feed->options));
    table_close(table);
    return found;
}

void columns_watch_ignored(struct columns *columns, const struct table *table)
{
    if (columns_have(columns, COLUMN_OF(CHANNEL_SPO2)) ==
        columns_have(columns, COLUMN_OF(CHANNEL_HR)))
        return;
    for (int at = 0; at < table_width(table) && at < COLUMNS_WATCHED; at++) {
        double value;
        if (!columns->ignored_numbers[at] && !is_read(columns, at))
            columns->ignored_numbers[at] =
                cell_number(table_text(table, at), &(struct decimal_marks){0}, &value) ==
                CELL_NUMBER;
    }
}

void columns_note_doubts(const struct columns *columns, const struct table *table,
                         const struct feed *feed)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (columns->guessed[column] && columns_have(columns, column))
            column_note_guess(feed, column, table_heading(table, columns->at[column]));
    AUTO_FREE struct buffer headings = {0};
    for (int at = 0; at < COLUMNS_WATCHED; at++)
        if (columns->ignored_numbers[at])
            column_list_add(&headings, table_heading(table, at));
    if (headings.size)
        feed_note(feed,
                  columns_have(columns, COLUMN_OF(CHANNEL_SPO2))
                      ? _("no column of pulse is recognised, and the numbers under %s are ignored; "
                          "--hr-column names it")
                      : _("no column of SpO2 is recognised, and the numbers under %s are ignored; "
                          "--spo2-column names it"),
                  headings.data);
}
