#include "base/decimal_mark.h"

#include <ctype.h>

void decimal_mark_apply(char *text, const char *language)
{
    if (!text_equal(language, "ru"))
        return;
    int open_quotes = 0;
    for (char *at = text; *at; at++) {
        open_quotes += text_starts_with(at, "«") - text_starts_with(at, "»");
        if (*at == '.' && !open_quotes && at > text && isdigit((unsigned char)at[-1]) &&
            isdigit((unsigned char)at[1]))
            *at = ',';
    }
}

static struct number_text marked(struct number_text number)
{
    decimal_mark_apply(number.text, language_code());
    return number;
}

struct number_text decimal_fixed(double value, int decimals)
{
    return marked(number_fixed(value, decimals));
}

struct number_text decimal_short(double value, int decimals)
{
    return marked(number_short(value, decimals));
}
