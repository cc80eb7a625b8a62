#include "base/core/number.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double POWERS_OF_TEN[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
static const double LARGEST_EXACT_INTEGER = 9e15;

bool number_parse(const char *text, double *value)
{
    char plain[64];
    size_t length = strlen(text);
    if (length >= sizeof plain || text[strspn(text, "0123456789+-.,eE ")])
        return false;
    memcpy(plain, text, length + 1);
    char *comma = strchr(plain, ',');
    if (comma)
        *comma = '.';
    char *end;
    double parsed = strtod(plain, &end);
    if (end == plain || end[strspn(end, " ")] || !isfinite(parsed))
        return false;
    *value = parsed;
    return true;
}

double number_round(double value, int decimals)
{
    return round(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
}

/* By hand, because printf("%f") would be most of the cost of recording a waveform. */
struct number_text number_fixed(double value, int decimals)
{
    struct number_text result = {""};
    if (!isfinite(value))
        return result;
    double scaled = round(fabs(value) * POWERS_OF_TEN[decimals]);
    if (scaled > LARGEST_EXACT_INTEGER) {
        snprintf(result.text, sizeof result.text, "%.15g", value);
        return result;
    }
    char backwards[sizeof result.text];
    int length = 0;
    for (uint64_t rest = (uint64_t)scaled; rest > 0 || length <= decimals; rest /= 10)
        backwards[length++] = (char)('0' + rest % 10);
    char *out = result.text;
    if (value < 0 && scaled > 0)
        *out++ = '-';
    while (length > 0) {
        if (length == decimals)
            *out++ = '.';
        *out++ = backwards[--length];
    }
    return result;
}

struct number_text number_short(double value, int decimals)
{
    struct number_text result = number_fixed(value, decimals);
    if (!strchr(result.text, '.') || strchr(result.text, 'e'))
        return result;
    char *last = strchr(result.text, '\0') - 1;
    while (*last == '0')
        *last-- = '\0';
    if (*last == '.')
        *last = '\0';
    return result;
}

struct number_text number_clock(double seconds)
{
    struct number_text result;
    int whole = seconds > 0 ? (int)fmin(seconds, 1e9) : 0;
    int hours = whole / 3600, minutes = whole / 60 % 60;
    if (hours)
        snprintf(result.text, sizeof result.text, "%d:%02d:%02d", hours, minutes, whole % 60);
    else
        snprintf(result.text, sizeof result.text, "%02d:%02d", minutes, whole % 60);
    return result;
}
