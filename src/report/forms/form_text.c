#include "report/forms/form_text.h"

#include "base/decimal_mark.h"
#include "document/markup.h"

const char *form_says(const struct form *form, const struct form_word *word)
{
    const char *language = form->language;
    return text_equal(language, "ru") ? word->ru : text_equal(language, "zh") ? word->zh : word->en;
}

const char *form_phrase(const struct form *form, struct localized_text phrase)
{
    return localized_in(phrase, form->language);
}

struct number_text form_number(const struct form *form, double value, int decimals)
{
    struct number_text size = number_short(fabs(value), decimals), number;
    decimal_mark_apply(size.text, form->language);
    bool is_negative = number_round(value, decimals) < 0;
    snprintf(number.text, sizeof number.text, "%s%.24s", is_negative ? "−" : "", size.text);
    return number;
}

void form_add_answer(const struct form *form, const struct item *item, const char *text,
                     struct buffer *shown)
{
    const struct step *step;
    double value;
    procedure_find_item(form->verification->readings->procedure, item->name, &step);
    if (item_is_date(item) && !isnan(date_parse(text)))
        buffer_add_text(shown, date_write(date_parse(text), form->language).text);
    else if (!step_has_questions(step))
        buffer_add_text(shown, text);
    else if (number_parse(text, &value))
        buffer_add_text(shown, form_number(form, value, FORM_EXACT).text);
    else
        buffer_add_text(shown, form_says(form, text_equal(text, "yes")  ? &WORD_MET
                                               : text_equal(text, "no") ? &WORD_NOT_MET
                                                                        : &WORD_NOT_APPLICABLE));
}

struct block *form_add_named(const struct form *form, struct block *page, unsigned style,
                             const struct form_word *name, const char *value)
{
    return doc_paragraph(page, style, "%s%s%s", form_says(form, name), form_says(form, &WORD_COLON),
                         value);
}

struct number_text form_uncertainty(const struct form *form, double expanded)
{
    int decimals;
    double stated = uncertainty_stated(expanded, &decimals);
    return markup_number(stated, decimals, form->language);
}

struct block *form_add_heading(const struct form *form, struct block *row,
                               const struct form_word *word, const char *unit)
{
    struct block *cell = doc_cell(row, DOC_HEADER, "%s", form_says(form, word));
    if (*unit)
        doc_run(cell, 0, text_equal(form->language, "zh") ? "（%s）" : ", %s", unit);
    return cell;
}
