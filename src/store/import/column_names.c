#include "store/import/column_names.h"

#include "table/header.h"

enum { LIST_SIZE = 200 }; /* of the headings in a message */

static const char *const USUAL_NAMES[COLUMN_COUNT] = {
    [COLUMN_TIME] =
        "time_s|time|elapsed time|elapsed|t|timestamp|time stamp|date time|"
        "time and date|date and time|clock time|clock|local time|unix time|epoch|timer|"
        "ts|seconds|second|secs|sec|milliseconds|millis|msec|ms|micros|minutes|"
        "время|дата и время|дата время|метка времени|секунды|сек|мс|" TERMINAL_TIME_HEADING,
    [COLUMN_DATE] = "date|дата",
    [COLUMN_OF(CHANNEL_PLETH)] =
        "pleth|ppg|plethysmogram|plethysmograph|photoplethysmogram|pleth wave|"
        "ppg signal|ppg wave|ppg raw|raw ppg|pulse wave|pulse waveform|spo2 wave|"
        "waveform|wave|bvp|ppg green|green|ppg1|pleth1|signal|фпг|плетизмограмма|"
        "фотоплетизмограмма|пульсовая волна|сигнал фпг|сигнал",
    [COLUMN_OF(CHANNEL_RED)] =
        "red|ppg red|red ppg|red led|led red|red raw|raw red|red channel|red value|red light|"
        "красный|красный канал|кр|к",
    [COLUMN_OF(CHANNEL_IR)] =
        "ir|infrared|ppg ir|ir ppg|ir led|led ir|ir raw|raw ir|ir channel|ir value|infrared light|"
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

static const char *const TELLING_WORDS[COLUMN_COUNT] = {
    [COLUMN_TIME] = "time|timestamp|время|времени|секунда",
    [COLUMN_OF(CHANNEL_PLETH)] = "pleth|ppg|bvp|фпг|value|amplitude|значение|амплитуда",
    [COLUMN_OF(CHANNEL_RED)] = "red|красный",
    [COLUMN_OF(CHANNEL_IR)] = "ir|infrared|ик|инфракрасный",
    [COLUMN_OF(CHANNEL_SPO2)] = "spo2|sao2|saturation|o2|спо2|сатурация|сатурации",
    [COLUMN_OF(CHANNEL_HR)] = "pulse|puls|pr|hr|heart|пульс|пульса|чсс",
};
/* These make it something about the quantity, and not the quantity. */
static const char OTHER_WORDS[] =
    "limit|alarm|low|high|delta|change|drop|quality|status|valid|flag|confidence|index|"
    "variability|pressure|transit|interval|flow|source|device|reminder|порог|тревога|источник|изменение|снижение|"
    "качество|индекс|вариабельность|давление|интервал";

int column_number(const char *given)
{
    bool is_number = given && strlen(given) <= 5 && !given[strspn(given, "0123456789")];
    return is_number ? (int)strtol(given, NULL, 10) : 0;
}

const char *column_usual_names(enum column column)
{
    return USUAL_NAMES[column];
}

bool column_is_suggested(enum column column, const char *heading)
{
    return TELLING_WORDS[column] && heading_has_word(heading, TELLING_WORDS[column]) &&
           !heading_has_word(heading, OTHER_WORDS);
}

const char *column_key(enum column column)
{
    if (column < COLUMN_CHANNELS)
        return column == COLUMN_TIME ? "time" : "date";
    return channel_info((enum channel)(column - COLUMN_CHANNELS), NULL)->key;
}

void column_note_guess(const struct feed *feed, enum column column, const char *heading)
{
    feed_note(feed, _("the column '%.60s' is read as if named with --%s-column"), heading,
              column_key(column));
}

int column_fit(const struct recording_options *options, enum column column, const char *heading,
               int index)
{
    const char *given = options->columns[column];
    if (given)
        return (column_number(given) ? column_number(given) == index + 1
                                     : heading_is_among(heading, given))
                   ? COLUMN_FIT_GIVEN
                   : 0;
    AUTO_FREE struct headings names = headings_parse(USUAL_NAMES[column]);
    struct heading parsed = heading_parse(heading);
    for (size_t i = 0; i < names.count; i++)
        if (heading_compare(&parsed, &names.items[i]) != HEADING_DIFFERS)
            return COLUMN_FIT_NAME + (int)(names.count - i);
    return column_is_suggested(column, heading) ? COLUMN_FIT_WORD : 0;
}

bool column_pulse_is_wave(const struct doubles *values, double period_s)
{
    static const double FASTEST_PULSE_CHANGE = 30; /* per minute in a second, on average */
    const struct channel_info *pulse = channel_info(CHANNEL_HR, NULL);
    double travel = 0, before = NAN;
    size_t changes = 0, impossible = 0;
    FOR_EACH (value, values) {
        bool is_valid = channel_is_valid(pulse, *value), is_new = fabs(*value - before) > 0;
        travel += is_valid && is_new && channel_is_valid(pulse, before) ? fabs(*value - before) : 0;
        changes += is_new;
        impossible += is_new && !is_valid;
        before = *value;
    }
    double span_s = fmax(period_s * (double)values->count, 1);
    return (wave_rate_is_usable(1 / period_s) && travel / span_s >= FASTEST_PULSE_CHANGE) ||
           (!(period_s * SLOWEST_WAVE_HZ > 1.1) && 2 * impossible > changes &&
            (double)changes > 3 * span_s);
}

void column_list_add(struct buffer *list, const char *heading)
{
    AUTO_FREE char *quoted = text_format("'%.60s'", heading);
    if (list->size < LIST_SIZE)
        buffer_add_item(list, ", ", quoted);
}
