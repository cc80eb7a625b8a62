#include "store/import/columns.h"

#include "table/cell_number.h"
#include "table/text_file.h"

enum { LIST_SIZE = 200 }; /* of the headings in a message */

/* The earlier name wins, so that a pulse is taken before the ECG's rate. */
static const char *const USUAL_NAMES[COLUMN_COUNT] = {
    [COLUMN_TIME] = "time_s|time|elapsed time|elapsed|t|timestamp|time stamp|date time|"
                    "time and date|date and time|clock time|clock|local time|unix time|epoch|timer|"
                    "ts|seconds|second|secs|sec|milliseconds|millis|msec|ms|micros|minutes|"
                    "время|дата и время|дата время|метка времени|секунды|сек|мс",
    [COLUMN_DATE] = "date|дата",
    [COLUMN_OF(CHANNEL_PLETH)] =
        "pleth|ppg|plethysmogram|plethysmograph|photoplethysmogram|pleth wave|"
        "ppg signal|ppg wave|ppg raw|raw ppg|pulse wave|pulse waveform|spo2 wave|"
        "waveform|wave|bvp|ppg green|green|ppg1|pleth1|signal|фпг|плетизмограмма|"
        "фотоплетизмограмма|пульсовая волна|сигнал фпг|сигнал",
    [COLUMN_OF(CHANNEL_RED)] =
        "red|ppg red|red ppg|red led|led red|red raw|raw red|red channel|red value|"
        "красный|красный канал|кр|к",
    [COLUMN_OF(CHANNEL_IR)] =
        "ir|infrared|ppg ir|ir ppg|ir led|led ir|ir raw|raw ir|ir channel|ir value|"
        "ик|инфракрасный|ик канал|инфракрасный канал",
    [COLUMN_OF(CHANNEL_SPO2)] =
        "spo2|sp02|oxygen level|oxygen saturation|o2 saturation|saturation|o2 sat|"
        "blood oxygen|oxygen|sao2|sat|spo2 value|spo2 level|spo2 pct|spo2 percent|"
        "blood oxygen level|blood oxygen saturation|oxygen sat|ox sat|osat|"
        "сатурация|насыщение|сатурация кислорода|сатурация крови|сатурация spo2|"
        "уровень spo2|значение spo2|уровень кислорода|насыщение кислородом|"
        "насыщение крови кислородом|кислород",
    [COLUMN_OF(CHANNEL_HR)] =
        "pulse|pulse rate|pr|pr bpm|pulse bpm|pulse rate bpm|pr value|pulse value|"
        "pulse rate value|hr|heart rate|hr bpm|heart rate bpm|hr value|heart rate value|"
        "bpm|пульс|частота пульса|част пульса|значение пульса|чп|чсс|"
        "частота сердечных сокращений|частота сердцебиения",
    [COLUMN_OF(CHANNEL_PI)] = "pi|perfusion index|perfusion|perf|индекс перфузии|перфузия|ип",
    [COLUMN_STATUS] = "status",
};

/* Where the usual names are not enough, one of these in a longer heading tells what it holds.
 * The earlier kind wins: "PLETH_HR" is a pulse. */
static const struct {
    enum column column;
    const char *words;
} TELLING_WORDS[] = {
    {COLUMN_OF(CHANNEL_SPO2), "spo2|sao2|saturation|o2|спо2|сатурация|сатурации"},
    {COLUMN_OF(CHANNEL_HR), "pulse|puls|pr|hr|heart|пульс|пульса|чсс"},
    {COLUMN_TIME, "time|timestamp|время|времени|секунда"},
    {COLUMN_OF(CHANNEL_RED), "red|красный"},
    {COLUMN_OF(CHANNEL_IR), "ir|infrared|ик|инфракрасный"},
    {COLUMN_OF(CHANNEL_PLETH), "pleth|ppg|фпг|value|amplitude|значение|амплитуда"},
};
/* These make it something about the quantity, and not the quantity. */
static const char OTHER_WORDS[] =
    "limit|alarm|low|high|delta|change|drop|quality|status|valid|flag|confidence|index|"
    "variability|pressure|transit|interval|flow|source|device|reminder|порог|тревога|источник|изменение|снижение|"
    "качество|индекс|вариабельность|давление|интервал";

/* 0 if the text is a heading. */
static int column_number(const char *given)
{
    bool is_number = given && strlen(given) <= 5 && !given[strspn(given, "0123456789")];
    return is_number ? (int)strtol(given, NULL, 10) : 0;
}

/* Not text, nor a workbook, which has advice of its own. */
static bool may_be_raw_bytes(const char *path)
{
    struct error ignored;
    struct text_file file = {0};
    bool is_raw = text_file_open(&file, path, &ignored) && text_file_read_more(&file, &ignored) &&
                  strlen(buffer_text(&file.text)) < file.text.size &&
                  !text_starts_with(file.text.data, "PK\3\4");
    text_file_close(&file);
    return is_raw;
}

static struct table *open_by_position(const char *path, bool may_lack_header)
{
    struct error ignored;
    struct table *table = table_open(path, NULL, &ignored);
    if (!table || may_lack_header || (table_has_header(table) && table_width(table) > 1))
        return table;
    table_close(table);
    return NULL;
}

struct table *columns_open(const struct feed *feed, struct error *error)
{
    AUTO_FREE struct buffer names = {0};
    bool numbered = false;
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        const char *given = feed->options.columns[column];
        numbered |= column_number(given) > 0;
        buffer_printf(&names, "%s|", given && !column_number(given) ? given : USUAL_NAMES[column]);
    }
    struct table *table = table_open(feed->path, names.data, error);
    if (!table)
        table = open_by_position(feed->path, numbered || feed->options.rate_hz > 0);
    if (table)
        (feed->is_own ? table_allow_torn_end : table_allow_short_end)(table);
    else if (!feed->is_own && may_be_raw_bytes(feed->path))
        error_set(
            error,
            _("%s: not text, nor the bytes of a device that is recognised; name its profile with --device, or make one with 'oxibench learn'"),
            feed->path);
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

static void list_heading(struct buffer *list, const struct table *table, int column)
{
    AUTO_FREE char *quoted = text_format("'%.60s'", table_heading(table, column));
    if (list->size < LIST_SIZE)
        buffer_add_item(list, ", ", quoted);
}

static bool explain_no_values(const struct table *table, struct error *error)
{
    AUTO_FREE struct buffer headings = {0};
    for (int column = 0; column < table_width(table); column++)
        list_heading(&headings, table, column);
    table_error(table, error,
                _("no waveform, SpO2 or pulse among the columns %s; name one with "
                  "--pleth-column, --spo2-column or --hr-column"),
                buffer_text(&headings));
    return false;
}

static bool is_read(const struct columns *columns, int at)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (columns->at[column] == at)
            return true;
    return false;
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
        if (!table_choose(table, USUAL_NAMES[column], &columns->at[column], error))
            return false;
        if (is_taken(columns, feed, columns->at[column]))
            columns->at[column] = TABLE_NO_COLUMN;
    }
    if (!columns_have(columns, COLUMN_TIME))
        move_column(columns, COLUMN_DATE, COLUMN_TIME);
    return true;
}

/* TABLE_NO_COLUMN unless exactly one of the unread columns has such a word. */
static int find_by_word(const struct table *table, const struct columns *columns, const char *words)
{
    int found = TABLE_NO_COLUMN, count = 0;
    for (int at = 0; at < table_width(table); at++) {
        const char *heading = table_heading(table, at);
        if (!is_read(columns, at) && heading_has_word(heading, words) &&
            !heading_has_word(heading, OTHER_WORDS)) {
            found = at;
            count++;
        }
    }
    return count == 1 ? found : TABLE_NO_COLUMN;
}

/* Only those without which the table would be useless, or half read. */
static void guess_missing(const struct table *table, const struct feed *feed,
                          struct columns *columns)
{
    bool has_wave = have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_IR));
    bool has_values = have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR));
    for (size_t i = 0; i < COUNT_OF(TELLING_WORDS); i++) {
        enum column column = TELLING_WORDS[i].column;
        bool is_wanted = column == COLUMN_TIME               ? !(feed->options.rate_hz > 0)
                         : column >= COLUMN_OF(CHANNEL_SPO2) ? !has_wave
                                                             : !has_values;
        if (is_wanted && !columns_have(columns, column)) {
            columns->at[column] = find_by_word(table, columns, TELLING_WORDS[i].words);
            columns->guessed[column] = columns_have(columns, column);
        }
    }
}

bool columns_find(const struct table *table, const struct feed *feed, struct columns *columns,
                  struct error *error)
{
    if (!find_named(table, feed, columns, error))
        return false;
    guess_missing(table, feed, columns);
    /* One wavelength alone is a pulse wave like any other. */
    if (columns_have(columns, COLUMN_OF(CHANNEL_RED)) !=
        columns_have(columns, COLUMN_OF(CHANNEL_IR))) {
        move_column(columns, COLUMN_OF(CHANNEL_IR), COLUMN_OF(CHANNEL_PLETH));
        move_column(columns, COLUMN_OF(CHANNEL_RED), COLUMN_OF(CHANNEL_PLETH));
    }
    if (table_width(table) == 1 && !is_read(columns, 0))
        columns->at[COLUMN_OF(CHANNEL_PLETH)] = 0;
    return have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR)) ||
           explain_no_values(table, error);
}

bool columns_are_found(const struct feed *feed)
{
    struct error ignored;
    struct columns columns = {0};
    struct table *table = columns_open(feed, &ignored);
    bool found = table && find_named(table, feed, &columns, &ignored) &&
                 have_any(&columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR));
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
            feed_note(feed, _("the column '%.60s' is read as if named with --%s-column"),
                      table_heading(table, columns->at[column]),
                      column == COLUMN_TIME ? "time"
                                            : channel_info(column - COLUMN_CHANNELS, NULL)->key);
    AUTO_FREE struct buffer headings = {0};
    for (int at = 0; at < COLUMNS_WATCHED; at++)
        if (columns->ignored_numbers[at])
            list_heading(&headings, table, at);
    if (headings.size)
        feed_note(feed,
                  columns_have(columns, COLUMN_OF(CHANNEL_SPO2))
                      ? _("no column of pulse is recognised, and the numbers under %s are ignored; "
                          "--hr-column names it")
                      : _("no column of SpO2 is recognised, and the numbers under %s are ignored; "
                          "--spo2-column names it"),
                  headings.data);
}
