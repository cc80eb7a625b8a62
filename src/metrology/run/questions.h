/* The questions of a guided verification: how each is put, and what is made of its answer. */
#pragma once

#include "metrology/run/prompt.h"
#include "metrology/verification/record_journal.h"

/* Start with only the readings set, which are borrowed. */
struct questions {
    struct reading_log *readings;
    struct record_journal journal; /* for the answers that are kept from one device to the next */
    struct skipped_items ARRAY_OF(const struct item *) skipped;
    const struct step *declined; /* its kept answers are not wanted */
    double doubted;              /* the last number that was asked again */
    const struct item *doubted_item;
};

void questions_free(struct questions *questions);

/* An open question is neither answered nor skipped. */
bool questions_is_open(const struct questions *questions, const struct item *item);
void questions_skip(struct questions *questions, const struct item *item);

/* Its answer, if any, is kept as superseded. */
void questions_reopen(struct questions *questions, const struct step *step,
                      const struct item *item);

/* `item` is the first open one of `step`. One answer may serve several: those that are kept and
 * confirmed, or all of the step's checks. A NULL text skips the item. */
void questions_prompt(const struct questions *questions, const struct step *step,
                      const struct item *item, struct prompt *prompt);
bool questions_answer(struct questions *questions, const struct step *step, const struct item *item,
                      const char *text, struct error *error);

/* Writes down an answer with the present time. */
bool questions_write(struct questions *questions, const struct step *step, const struct item *item,
                     const char *text, struct error *error);

/* An answer's stored text as the operator sees it. */
const char *questions_label(const struct step *step, const char *text);
