/* A column's heading, reduced to what matters: "Время, с" and "ВРЕМЯ [сек]" come out alike. */
#pragma once

#include "base/core/core.h"

enum unit {
    UNIT_NONE,
    UNIT_SECONDS,
    UNIT_MILLISECONDS,
    UNIT_MICROSECONDS,
    UNIT_NANOSECONDS,
    UNIT_MINUTES,
    UNIT_HOURS,
    UNIT_HOURS_MINUTES, /* "hh:mm" */
    UNIT_CLOCK,         /* any other pattern of a time or a date */
    UNIT_PERCENT,
    UNIT_PER_MINUTE,
    UNIT_PHYSICAL, /* of a simulator or the room: ohms, hertz, kilopascals */
    UNIT_ARBITRARY,
    UNIT_UNKNOWN /* something else in brackets */
};

struct heading {
    char whole[96];   /* letters and digits, folded */
    size_t name_size; /* how much of it comes before the unit */
    enum unit unit;
};

struct headings ARRAY_OF(struct heading);

struct heading heading_parse(const char *text);

/* From alternatives, "hr|pulse|чсс". The caller frees `items`. */
struct headings headings_parse(const char *names);

/* From worst to best. A name with a unit, "time_s", does not fit a heading with another. */
enum heading_fit { HEADING_DIFFERS, HEADING_SAME_NAME, HEADING_SAME };
enum heading_fit heading_compare(const struct heading *heading, const struct heading *name);

/* Whether `text`, or one of its words, has the letters and digits of one of `names`. */
bool heading_is_among(const char *text, const char *names);
bool heading_has_word(const char *text, const char *names);

/* The unit that a text such as "мс" names alone; UNIT_UNKNOWN if none. */
enum unit unit_parse(const char *text);

static inline bool unit_is_known(enum unit unit)
{
    return unit != UNIT_NONE && unit != UNIT_UNKNOWN;
}

/* 0 for what is no unit of time. */
double unit_seconds(enum unit unit);

/* The ASCII character for a full-width one, as Chinese keyboards type them; others stay. */
static inline uint32_t character_narrow(uint32_t character)
{
    if (character >= U'！' && character <= U'～')
        return character - (U'！' - '!');
    return character == 0x3000 ? ' ' : character;
}
