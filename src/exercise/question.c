#include "exercise/question.h"

#include "table/heading.h"

static const double LARGEST = 1e6;

bool question_read(struct exercise_question *question, const struct ini_file *file,
                   const struct ini_section *section, struct error *error)
{
    question->label = ini_local_text(section, "label", question->name);
    question->answers = text_split_list(ini_text(section, "answers"));
    question->labels = text_split_list(ini_local_text(section, "answers", NULL));
    if (question->labels.count != question->answers.count)
        return INI_FAIL(file, section->line, error,
                        _("'answers' and its translation must list the same answers"));
    if (question->answers.count)
        return true;
    if (!ini_number(file, section, "from", -LARGEST, LARGEST, &question->low, error) ||
        !ini_number(file, section, "to", -LARGEST, LARGEST, &question->high, error))
        return false;
    return question->low < question->high ||
           INI_FAIL(file, section->line, error,
                    _("[%s] needs 'answers', or 'from' and 'to' for a number"), section->name);
}

void question_free(struct exercise_question *question)
{
    names_free(&question->answers);
    names_free(&question->labels);
}

/* The count if it is none of them. An exact match wins, since "A+" and "A-" fold alike. */
static size_t choice_index(const struct exercise_question *question, const char *typed)
{
    size_t count = question->answers.count, found = count;
    for (size_t i = 0; i < count; i++) {
        const char *answer = question->answers.items[i], *label = question->labels.items[i];
        if (text_equal(typed, answer) || text_equal(typed, label))
            return i;
        if (*typed && (heading_is_among(typed, answer) || heading_is_among(typed, label)))
            found = i;
    }
    return found;
}

const char *question_choice(const struct exercise_question *question, const char *typed)
{
    size_t index = choice_index(question, typed);
    return index < question->answers.count ? question->answers.items[index] : NULL;
}

static double number_of(const struct exercise_question *question, const char *typed)
{
    double value;
    return !question->answers.count && number_parse(typed, &value) && value >= question->low &&
                   value <= question->high
               ? value
               : NAN;
}

char *question_answer(const struct exercise_question *question, const char *typed,
                      struct error *error)
{
    const char *choice = question_choice(question, typed);
    double value = number_of(question, typed);
    if (choice || !isnan(value))
        return text_format("%s=%s", question->name, choice ? choice : number_short(value, 3).text);
    AUTO_FREE struct buffer choices = {0};
    FOR_EACH (label, &question->labels)
        buffer_add_item(&choices, ", ", *label);
    if (choices.size)
        error_set(error, _("%s: '%s' is not one of: %s"), question->label, typed, choices.data);
    else
        error_set(error, _("%s: '%s' is not a number from %g to %g"), question->label, typed,
                  question->low, question->high);
    return NULL;
}

const char *question_find_answer(const struct exercise_question *question,
                                 const struct names *answers)
{
    const char *found = NULL;
    size_t length = strlen(question->name);
    FOR_EACH (answer, answers)
        if (text_starts_with(*answer, question->name) && (*answer)[length] == '=')
            found = *answer + length + 1;
    return found;
}

void question_add_result(const struct exercise_question *question, const struct names *answers,
                         struct results *results)
{
    const char *answer = question_find_answer(question, answers);
    size_t index = choice_index(question, answer ? answer : "");
    bool is_chosen = index < question->answers.count;
    struct result *result =
        results_add(results, "answer", answer ? number_of(question, answer) : NAN,
                    is_chosen ? question->answers.items[index] : WORD_NOT_ANSWERED);
    result_rename(result, question->name, question->label);
    if (is_chosen)
        text_copy(result->shown, sizeof result->shown, question->labels.items[index]);
}
