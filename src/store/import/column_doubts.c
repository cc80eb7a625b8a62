#include "store/import/column_doubts.h"

#include "table/cell_number.h"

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

/* TABLE_NO_COLUMN unless exactly one of the unread columns has such a word. */
static int find_by_word(const struct table *table, const struct columns *columns, const char *words)
{
    int found = TABLE_NO_COLUMN, count = 0;
    for (int at = 0; at < table_width(table); at++) {
        const char *heading = table_heading(table, at);
        if (!columns_read(columns, at) && heading_has_word(heading, words) &&
            !heading_has_word(heading, OTHER_WORDS)) {
            found = at;
            count++;
        }
    }
    return count == 1 ? found : TABLE_NO_COLUMN;
}

void columns_guess_missing(const struct table *table, const struct feed *feed,
                           struct columns *columns)
{
    bool has_wave = columns_have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_IR));
    bool has_values = columns_have_any(columns, COLUMN_OF(CHANNEL_PLETH), COLUMN_OF(CHANNEL_HR));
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

void columns_watch_ignored(struct columns *columns, const struct table *table)
{
    if (columns_have(columns, COLUMN_OF(CHANNEL_SPO2)) ==
        columns_have(columns, COLUMN_OF(CHANNEL_HR)))
        return;
    for (int at = 0; at < table_width(table) && at < COLUMNS_WATCHED; at++) {
        double value;
        if (!columns->ignored_numbers[at] && !columns_read(columns, at))
            columns->ignored_numbers[at] =
                cell_number(table_text(table, at), &(struct decimal_marks){0}, &value) ==
                CELL_NUMBER;
    }
}

static void note_guessed(const struct columns *columns, const struct table *table,
                         const struct feed *feed)
{
    static const char *const OPTIONS[COLUMN_COUNT] = {[COLUMN_TIME] = "time",
                                                      [COLUMN_OF(CHANNEL_PLETH)] = "pleth",
                                                      [COLUMN_OF(CHANNEL_RED)] = "red",
                                                      [COLUMN_OF(CHANNEL_IR)] = "ir",
                                                      [COLUMN_OF(CHANNEL_SPO2)] = "spo2",
                                                      [COLUMN_OF(CHANNEL_HR)] = "hr"};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (columns->guessed[column] && columns_have(columns, column))
            feed_note(feed, _("the column '%.60s' is read as if named with --%s-column"),
                      table_heading(table, columns->at[column]), OPTIONS[column]);
}

void columns_note_doubts(const struct columns *columns, const struct table *table,
                         const struct feed *feed)
{
    note_guessed(columns, table, feed);
    AUTO_FREE struct buffer headings = {0};
    for (int at = 0; at < COLUMNS_WATCHED; at++)
        if (columns->ignored_numbers[at])
            columns_list_heading(&headings, table, at);
    if (headings.size)
        feed_note(feed,
                  columns_have(columns, COLUMN_OF(CHANNEL_SPO2))
                      ? _("no column of pulse is recognised, and the numbers under %s are ignored; "
                          "--hr-column names it")
                      : _("no column of SpO2 is recognised, and the numbers under %s are ignored; "
                          "--spo2-column names it"),
                  headings.data);
}
