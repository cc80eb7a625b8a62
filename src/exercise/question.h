/* What an exercise asks of the subject, because its grade depends on it: a choice or a number. */
#pragma once

#include "base/ini_file.h"
#include "exercise/quantity.h"

struct exercise_question {
    const char *name, *label;     /* "sex", and translated "Sex" */
    struct names answers, labels; /* the same for each choice; none where a number is asked for */
    double low, high;
};

/* All but the name. Free it even if this fails. */
bool question_read(struct exercise_question *question, const struct ini_file *file,
                   const struct ini_section *section, struct error *error);
void question_free(struct exercise_question *question);

/* The one of `answers` that was typed, as it is or as its label; else NULL. */
const char *question_choice(const struct exercise_question *question, const char *typed);

/* What was typed as it is stored, "sex=female"; NULL if it is no answer. The caller frees it. */
char *question_answer(const struct exercise_question *question, const char *typed,
                      struct error *error);

/* "female" from the last of the stored `answers` that belongs to the question; else NULL. */
const char *question_find_answer(const struct exercise_question *question,
                                 const struct names *answers);

void question_add_result(const struct exercise_question *question, const struct names *answers,
                         struct results *results);
