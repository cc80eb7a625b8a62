#include "metrology/run/questions.h"

#include "base/decimal_mark.h"

void questions_free(struct questions *questions)
{
    record_journal_free(&questions->journal);
    free(questions->skipped.items);
}

bool questions_is_open(const struct questions *questions, const struct item *item)
{
    FOR_EACH (each, &questions->skipped)
        if (*each == item)
            return false;
    return !reading_log_find_answer(questions->readings, item);
}

void questions_skip(struct questions *questions, const struct item *item)
{
    ARRAY_PUSH(&questions->skipped, item);
}

void questions_reopen(struct questions *questions, const struct step *step, const struct item *item)
{
    reading_log_supersede_answer(questions->readings, item);
    questions->declined = step;
    FOR_EACH (each, &questions->skipped)
        if (*each == item)
            *each = NULL;
}

const char *questions_label(const struct step *step, const char *text)
{
    if (!step_has_questions(step))
        return text;
    return text_equal(text, "yes")                   ? _("yes")
           : text_equal(text, "no")                  ? _("no")
           : text_equal(text, ANSWER_NOT_APPLICABLE) ? _("not applicable")
                                                     : text;
}

/* NULL for none. What would void the run is asked afresh. */
static const char *offer(const struct questions *questions, const struct step *step,
                         const struct item *item)
{
    if (step == questions->declined || !questions_is_open(questions, item))
        return NULL;
    const char *kept = record_journal_kept(&questions->journal, questions->readings, step, item);
    struct answer answer;
    struct error ignored;
    if (!*kept || !answer_parse(step, item, kept, &answer, &ignored))
        return NULL;
    free(answer.text);
    return answer.met && (!item_is_date(item) || date_parse(kept) >= date_today()) ? kept : NULL;
}

static void prompt_offer(const struct questions *questions, const struct step *step,
                         struct prompt *prompt, struct buffer *text)
{
    prompt->kind = PROMPT_TEXT;
    prompt->instruction = _("Enter confirms them. Type n to give others.");
    buffer_add_text(text, _("The same as for the last device?"));
    FOR_EACH (item, &step->items) {
        const char *kept = offer(questions, step, item);
        if (kept)
            buffer_printf(text, "\n  %s: %s", localized(item->title), questions_label(step, kept));
    }
}

static void prompt_check(const struct questions *questions, const struct step *step,
                         const struct item *item, struct prompt *prompt, struct buffer *text)
{
    prompt->kind = PROMPT_YES_NO;
    prompt->instruction = _("Type y, n or n/a. Enter alone skips it.");
    buffer_add_text(text, localized(item->title));
    FOR_EACH (later, &step->items) {
        if (step->kind == STEP_CHECKS && later > item && questions_is_open(questions, later)) {
            buffer_printf(text, _("\n  Then: %s"), localized(later->title));
            prompt->instruction =
                _("Type y, n or n/a, or 'all' if all of these hold. Enter alone skips it.");
        }
    }
}

void questions_prompt(const struct questions *questions, const struct step *step,
                      const struct item *item, struct prompt *prompt)
{
    AUTO_FREE struct buffer text = {0};
    *prompt =
        (struct prompt){.kind = PROMPT_TEXT, .instruction = _("Type it. Enter alone skips it.")};
    snprintf(prompt->heading, sizeof prompt->heading, "%s  %td/%zu", localized(step->title),
             item - step->items.items + 1, step->items.count);
    if (offer(questions, step, item)) {
        prompt_offer(questions, step, prompt, &text);
    } else if (!step_has_questions(step)) {
        buffer_add_text(&text, localized(item->title));
    } else if (isnan(item->low)) {
        prompt_check(questions, step, item, prompt, &text);
    } else {
        prompt->kind = PROMPT_NUMBER;
        prompt->instruction = _("Type the number, or n/a. Enter alone skips it.");
        buffer_printf(&text, _("%s (from %s to %s)"), localized(item->title),
                      decimal_short(item->low, WRITTEN_DECIMALS).text,
                      decimal_short(item->high, WRITTEN_DECIMALS).text);
    }
    text_copy(prompt->text, sizeof prompt->text, buffer_text(&text));
}

bool questions_write(struct questions *questions, const struct step *step, const struct item *item,
                     const char *text, struct error *error)
{
    struct answer answer;
    if (!answer_parse(step, item, text, &answer, error))
        return false;
    answer.time = date_now();
    reading_log_add_answer(questions->readings, answer);
    return true;
}

/* A slipped digit or a wrong unit lands farther from the range than any room does. */
static bool check_plausible(struct questions *questions, const struct item *item, const char *text,
                            struct error *error)
{
    double value, margin = fmax(item->high - item->low, fabs(item->low + item->high) / 4);
    if (item_is_date(item) && isnan(date_parse(text)))
        return FAIL(error, _("'%.60s' is no date; write it like 2027-03-01"), text);
    if (!number_parse(text, &value) ||
        !(value < item->low - margin || value > item->high + margin) ||
        (item == questions->doubted_item && value == questions->doubted))
        return true;
    questions->doubted_item = item;
    questions->doubted = value;
    return FAIL(error,
                _("%.60s looks like a typo. Type the right value, or the same one to confirm it."),
                text);
}

bool questions_answer(struct questions *questions, const struct step *step, const struct item *item,
                      const char *text, struct error *error)
{
    bool is_offered = text && offer(questions, step, item), agrees = true;
    struct error other; /* any other text is a new answer to the first of them */
    if (is_offered && (!*text || parse_yes_or_no(text, &agrees, &other))) {
        FOR_EACH (each, &step->items)
            if (agrees && offer(questions, step, each))
                questions_write(questions, step, each, offer(questions, step, each), error);
        questions->declined = step;
        return true;
    }
    questions->declined = is_offered ? step : questions->declined;
    if (!text || !*text) {
        questions_skip(questions, item);
        return true;
    }
    if (step->kind != STEP_CHECKS || !heading_is_among(text, "all|все"))
        return check_plausible(questions, item, text, error) &&
               questions_write(questions, step, item, text, error);
    FOR_EACH (each, &step->items)
        if (questions_is_open(questions, each))
            questions_write(questions, step, each, "yes", error);
    return true;
}
