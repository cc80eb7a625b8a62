#include "table/xlsx_value.h"

#include <ctype.h>

#include "table/timestamp.h"

enum { DAYS_FROM_1900_TO_1904 = 1462, LAST_DAY = 2958465 };

/* ECMA-376, part 1, 18.8.30. Those from 27 to 36 and from 50 to 58 are East Asian. */
static const char *built_in_code(long id)
{
    if (id == 9 || id == 10)
        return "0%";
    if (id == 18 || id == 20 || id == 32)
        return "h:mm";
    if (id == 19 || id == 21 || id == 33 || (id >= 45 && id <= 47))
        return "h:mm:ss";
    if (id == 22)
        return "d h:mm";
    return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d" : "";
}

unsigned xlsx_format_shows(long id, const char *code)
{
    unsigned shows = 0;
    for (const char *at = code ? code : built_in_code(id); *at && *at != ';'; at++) {
        int letter = tolower((unsigned char)*at);
        /* Quoted text, a colour or a locale says nothing, but "[h]" does. */
        if (letter == '"' || (letter == '[' && !strchr("hms", at[1])))
            at = strchr(at + 1, letter == '"' ? '"' : ']');
        else if (strchr("\\_*", letter) && at[1])
            at++;
        if (!at)
            break;
        shows |= letter == 'y' || letter == 'd' ? SHOWS_DATE
                 : letter == 'h'                ? SHOWS_TIME
                 : letter == 's'                ? SHOWS_TIME | SHOWS_SECONDS
                 : letter == '%'                ? SHOWS_PERCENT
                                                : 0U;
    }
    return shows;
}

/* "1:30" stays so: whoever typed it may have meant minutes and seconds. */
static void add_clock(struct buffer *cell, long long ms, bool with_seconds)
{
    buffer_printf(cell, "%lld:%02lld", ms / 3600000, ms / 60000 % 60);
    if (with_seconds || ms % 60000)
        buffer_printf(cell, ":%02lld", ms / 1000 % 60);
    if (ms % 1000)
        buffer_printf(cell, ".%03lld", ms % 1000);
}

void xlsx_add_number(struct buffer *cell, const char *stored, unsigned shows, bool from_1904)
{
    double value;
    if (!number_parse(stored, &value)) {
        xlsx_add_text(cell, stored);
        return;
    }
    if (!(shows & (SHOWS_DATE | SHOWS_TIME)) || value < 0 || value > LAST_DAY) {
        bool is_percent = shows & SHOWS_PERCENT;
        buffer_printf(cell, "%.15g%s", is_percent ? 100 * value : value, is_percent ? "%" : "");
        return;
    }
    long long ms = llround(value * DAY_S * 1000), day = ms / (1000LL * DAY_S);
    /* A format may hide the date, but a duration is never that long. */
    if (day < (shows & SHOWS_DATE ? 1 : 366)) {
        add_clock(cell, ms, shows & (SHOWS_SECONDS | SHOWS_DATE));
        return;
    }
    ms -= day * DAY_S * 1000;
    day += (from_1904 ? DAYS_FROM_1900_TO_1904 : 0) - SPREADSHEET_DAYS_TO_1970;
    char date[40];
    timestamp_format(date, sizeof date, (double)day * DAY_S, NAN);
    buffer_add(cell, date, strcspn(date, "T"));
    if (ms || shows & SHOWS_TIME) {
        buffer_add_byte(cell, ' ');
        add_clock(cell, ms, true);
    }
}

void xlsx_add_text(struct buffer *cell, const char *stored)
{
    while (*stored) {
        uint32_t character;
        if (text_starts_with(stored, "_x") && strspn(stored + 2, "0123456789ABCDEFabcdef") == 4 &&
            stored[6] == '_') {
            character = (uint32_t)strtoul(stored + 2, NULL, 16);
            stored += strlen("_x000D_");
        } else {
            character = text_next_character(&stored);
        }
        bool is_surrogate = character >= 0xD800 && character < 0xE000;
        text_add_character(cell, character < ' ' || is_surrogate ? ' ' : character);
    }
}
