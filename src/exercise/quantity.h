/* The quantities that results are made of: their names, units and labels. */
#pragma once

#include "signal/variability.h"

#define WORD_NO_DROP N_("no drop")
#define WORD_NOT_RECOVERED N_("did not recover")
#define WORD_SIGNAL_LOST N_("signal lost")
#define WORD_STOPPED N_("stopped")

struct result {
    char quantity[48]; /* "spo2_rest", as in results.csv */
    double value;      /* rounded as it is shown; NaN where `word` answers instead */
    char word[48];     /* one of the words above, or a grade; in English */
    const char *unit;  /* static, in English */
    char label[128];   /* for people, translated: "SpO2 at rest" */
    char shown[128];   /* the same: "98 %" */
    bool headline;     /* among the few that a small screen shows */
};

struct results ARRAY_OF(struct result);

bool quantity_is_known(const char *quantity);
bool quantity_can_be_graded(const char *quantity);

/* `quantity` must be known. `word` stands in where there is no value; with neither, nothing is
 * added and the answer is NULL. The result is valid until the next is added. */
struct result *results_add(struct results *results, const char *quantity, double value,
                           const char *word);

/* "≥ 101 /min", for a value that may have gone further unseen. */
void result_show_as_bound(struct result *result, bool at_least);

/* For comparing: no drop is 0, and no recovery takes for ever. NaN if it is not known. */
double result_number(const struct result *result);

/* With a `phase`, the quantities are named after it: "sdnn_rest". */
void results_add_variability(struct results *results, struct variability variability,
                             const char *phase);

const struct result *results_find(const struct results *results, const char *quantity);
