/* Numbers to and from text, the same in every locale. NaN stands for "no value" throughout. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* A whole string as one finite number, with a decimal point or a decimal comma. */
bool number_parse(const char *text, double *value);

/* Returned by value, so that it can be an argument: printf("%s", number_fixed(x, 1).text). */
struct number_text {
    char text[32];
};

/* Exactly `decimals` (0 to 9) decimals. No value gives "", and "-0" is never written. */
struct number_text number_fixed(double value, int decimals);

/* The same without trailing zeros: 97, 3.6. */
struct number_text number_short(double value, int decimals);

/* "02:14", or "1:02:14" from an hour up. */
struct number_text number_clock(double seconds);

/* The value that number_fixed() writes. */
double number_round(double value, int decimals);

static inline double number_clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}
