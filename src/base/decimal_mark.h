/* Numbers as people read them: with a decimal comma in Russian. What is stored or typed, and the
 * users' own text, never comes through here. */
#pragma once

#include "base/core/core.h"

/* In place: in Russian, a point between two digits becomes a comma, except in «quoted» text. */
void decimal_mark_apply(char *text, const char *language);

/* number_fixed() and number_short() in the language of the interface. */
struct number_text decimal_fixed(double value, int decimals);
struct number_text decimal_short(double value, int decimals);
