#include "table/heading.h"

#include <ctype.h>

static const char *const UNIT_NAMES[UNIT_UNKNOWN] = {
    [UNIT_NONE] = "",
    [UNIT_SECONDS] = "s|sec|secs|second|seconds|с|сек|секунд|секунды|秒",
    [UNIT_MILLISECONDS] = "ms|msec|millis|millisec|milliseconds|мс|мсек",
    [UNIT_MICROSECONDS] = "us|µs|μs|usec|micros|microseconds|мкс",
    [UNIT_NANOSECONDS] = "ns|nanoseconds|нс",
    [UNIT_MINUTES] = "min|mins|minutes|мин|минут|минуты",
    [UNIT_HOURS] = "h|hours|ч|часы",
    [UNIT_HOURS_MINUTES] = "hh:mm|h:mm|h:min|чч:мм|ч:мм|ч:мин|час:мин",
    [UNIT_CLOCK] = ("min:s|min:sec|mm:ss|h:min:s|hh:mm:ss|yyyymmddhhmmss|"
                    "мин:с|мин:сек|мм:сс|ч:мин:с|чч:мм:сс|час:мин:сек"),
    [UNIT_PERCENT] = "pct|percent|проц",
    [UNIT_PER_MINUTE] = ("bpm|1/min|beats/min|per min|min-1|уд/мин|уд в мин|1/мин|мин-1|в мин|"
                         "次/min|次/分"),
    [UNIT_PHYSICAL] = "ohm|ohms|Ω|Ω|ом|hz|гц|kpa|кпа|degc",
    [UNIT_ARBITRARY] = "au|arb units|nu|mv|counts|adc|отн ед|усл ед|у е|ед|мв",
};

/* Lower case, with one code for letters that look alike, as "SрO2" is often typed; 0 for what is
 * neither letter nor digit. */
static uint32_t fold(uint32_t character)
{
    static const uint32_t ALIKE[][2] = {{U'а', 'a'}, {U'е', 'e'}, {U'ё', 'e'}, {U'о', 'o'},
                                        {U'р', 'p'}, {U'с', 'c'}, {U'х', 'x'}, {U'й', U'и'},
                                        {U'Ё', 'e'}, {U'₂', '2'}, {U'²', '2'}, {U'¹', '1'}};
    character = character_narrow(character);
    if (character < 0x80)
        return isalnum((int)character) ? (uint32_t)tolower((int)character) : 0;
    if (character >= U'А' && character <= U'Я')
        character += U'а' - U'А';
    for (size_t i = 0; i < COUNT_OF(ALIKE); i++)
        if (character == ALIKE[i][0])
            return ALIKE[i][1];
    bool is_accent = character >= 0x300 && character < 0x370;
    bool is_sign = (character < 0xC0 && character != U'µ') || character == 0xFEFF ||
                   (character >= 0x2000 && character < 0x3040 && character != U'№');
    return is_accent || is_sign ? 0 : character;
}

static bool opens_bracket(uint32_t character)
{
    return character == '(' || character == '[' || character == U'（' || character == U'［';
}

/* The next letter or digit before `stop` or the end, or 0. */
static inline uint32_t next_folded(const char **text, char stop)
{
    uint32_t folded = 0;
    while (!folded && **text && **text != stop)
        folded = **text >= 'a' && **text <= 'z' ? (uint32_t) * (*text)++
                                                : fold(text_next_character(text));
    return folded;
}

/* Most names differ in their first letter, so that of the text is folded only once. */
bool heading_is_among(const char *text, const char *names)
{
    uint32_t first = next_folded(&text, '\0');
    for (const char *name = names; name; name = (name = strchr(name, '|')) ? name + 1 : NULL) {
        const char *rest = text;
        for (uint32_t character = first; character == next_folded(&name, '|');
             character = next_folded(&rest, '\0'))
            if (!character)
                return true;
    }
    return false;
}

/* Such as "hh:mm:ss.fff" or "дд.мм.гггг". */
static bool is_clock_pattern(const char *text)
{
    static const char LETTERS[] = "ymdhsfгмдчс";
    if (!strpbrk(text, ":./-"))
        return false;
    for (uint32_t character; (character = next_folded(&text, '\0'));) {
        uint32_t letter;
        for (const char *letters = LETTERS; (letter = next_folded(&letters, '\0')) != character;)
            if (!letter)
                return false;
    }
    return true;
}

enum unit unit_parse(const char *text)
{
    enum unit unit = UNIT_NONE;
    while (unit < UNIT_UNKNOWN && !heading_is_among(text, UNIT_NAMES[unit]))
        unit++;
    if (unit == UNIT_UNKNOWN && is_clock_pattern(text))
        return UNIT_CLOCK;
    /* "Pulse, /min", but not "Time/min"; and degrees Celsius are no Russian seconds. */
    const char *slash = strchr(text, '/');
    if (unit == UNIT_MINUTES && slash && slash > text && slash[1] != ' ')
        return UNIT_PER_MINUTE;
    if (unit == UNIT_SECONDS && strstr(text, "°"))
        return UNIT_PHYSICAL;
    return unit == UNIT_NONE && (strchr(text, '%') || strstr(text, "％")) ? UNIT_PERCENT : unit;
}

double unit_seconds(enum unit unit)
{
    static const double SECONDS[UNIT_UNKNOWN + 1] = {
        [UNIT_SECONDS] = 1,        [UNIT_MILLISECONDS] = 1e-3, [UNIT_MICROSECONDS] = 1e-6,
        [UNIT_NANOSECONDS] = 1e-9, [UNIT_MINUTES] = 60,        [UNIT_HOURS] = 3600};
    return SECONDS[unit];
}

struct heading heading_parse(const char *text)
{
    struct heading heading = {.unit = UNIT_NONE};
    char start[2 * sizeof heading.whole];
    text_copy(start, sizeof start, text);
    AUTO_FREE struct buffer letters = {0};
    bool in_word = false;
    for (const char *at = start; *at;) {
        const char *rest = at;
        uint32_t character = text_next_character(&at), folded = fold(character);
        if (folded) {
            text_add_character(&letters, folded);
        } else if (letters.size && !heading.unit && (in_word || opens_bracket(character))) {
            enum unit unit = unit_parse(rest);
            if (unit != UNIT_UNKNOWN || opens_bracket(character))
                heading.unit = unit;
            heading.name_size = letters.size;
        }
        in_word = folded != 0;
    }
    text_copy(heading.whole, sizeof heading.whole, buffer_text(&letters));
    size_t size = strlen(heading.whole);
    if (!heading.unit || heading.name_size > size)
        heading.name_size = size;
    return heading;
}

struct headings headings_parse(const char *names)
{
    struct headings headings = {0};
    AUTO_FREE char *copy = names ? text_duplicate(names) : NULL;
    for (char *rest = copy; rest;) {
        struct heading heading = heading_parse(strsep(&rest, "|"));
        ARRAY_PUSH(&headings, heading);
    }
    return headings;
}

enum heading_fit heading_compare(const struct heading *heading, const struct heading *name)
{
    if (!name->name_size)
        return HEADING_DIFFERS;
    if (text_equal(heading->whole, name->whole))
        return HEADING_SAME;
    bool units_agree = !name->unit || !heading->unit ||
                       (name->unit == heading->unit && name->unit != UNIT_UNKNOWN);
    bool names_agree = heading->name_size == name->name_size &&
                       memcmp(heading->whole, name->whole, name->name_size) == 0;
    return units_agree && names_agree ? HEADING_SAME_NAME : HEADING_DIFFERS;
}

/* As in "TimestampSync" and "PPG100". */
static bool starts_part(uint32_t before, uint32_t character)
{
    return before < 0x80 && character < 0x80 &&
           ((islower((int)before) && isupper((int)character)) ||
            (isalpha((int)before) && isdigit((int)character)));
}

bool heading_has_word(const char *text, const char *names)
{
    enum { SHORTEST_PART = 3 }; /* "FiO2" does not have the word "O2" */
    AUTO_FREE struct buffer word = {0};
    bool found = false;
    size_t part = 0;
    for (uint32_t character = ' ', before; character && !found;) {
        before = character;
        character = *text ? text_next_character(&text) : 0;
        bool ends_word = !fold(character);
        if (word.size && (ends_word || starts_part(before, character))) {
            found =
                (ends_word && heading_is_among(word.data, names)) ||
                (word.size - part >= SHORTEST_PART && heading_is_among(word.data + part, names));
            part = ends_word ? 0 : word.size;
        }
        if (ends_word)
            buffer_clear(&word);
        else
            text_add_character(&word, character);
    }
    return found;
}
