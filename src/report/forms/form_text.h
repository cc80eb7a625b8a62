/* A verification form that is being written, and its words and figures in its own language. */
#pragma once

#include "document/document.h"
#include "metrology/verification/verification.h"
#include "report/forms/form_words.h"

enum { FORM_EXACT = 6 }; /* the decimals of a figure that is shown as it was given */

#define FORM_WRITING_ROOM "______________"

struct form {
    const char *language; /* "en", "ru" or "zh" */
    const struct verification *verification;
    bool is_record; /* the procedure's first form, which also says how the readings were taken */
};

const char *form_says(const struct form *form, const struct form_word *word);
const char *form_phrase(const struct form *form, struct localized_text phrase);

/* With the form's decimal mark and a true minus, and without trailing zeros. */
struct number_text form_number(const struct form *form, double value, int decimals);

/* An answer's stored text as a form shows it: a verdict, a number, a date, or the text itself. */
void form_add_answer(const struct form *form, const struct item *item, const char *text,
                     struct buffer *shown);

/* A paragraph "Name: value". */
struct block *form_add_named(const struct form *form, struct block *page, unsigned style,
                             const struct form_word *name, const char *value);

/* "1.9": an expanded uncertainty as a certificate states it. */
struct number_text form_uncertainty(const struct form *form, double expanded);

/* "Set, %" or "设定值（%）". `unit` may be "". */
struct block *form_add_heading(const struct form *form, struct block *row,
                               const struct form_word *word, const char *unit);
