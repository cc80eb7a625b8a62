/* The quantities that results are made of: their names, units and labels. */
#pragma once

#include "signal/variability.h"

#define WORD_NO_DROP N_("no drop")
#define WORD_NOT_RECOVERED N_("did not recover")
#define WORD_SIGNAL_LOST N_("signal lost")
#define WORD_STOPPED N_("stopped")
#define WORD_TOO_SHORT N_("stage too short")
#define WORD_NOT_ANSWERED N_("not answered")
#define WORD_NOT_REACHED N_("not reached")

/* Where the true value may lie, if it may have gone further unseen. */
enum bound { BOUND_AT_MOST = -1, BOUND_NONE, BOUND_AT_LEAST };

struct result {
    char quantity[96]; /* "spo2_rest", as in results.csv */
    double value;      /* rounded as it is shown; NaN where `word` answers instead */
    enum bound bound;
    char word[96];          /* one of the words above, a grade or an answer; in English */
    const char *unit;       /* static, in English */
    const char *shown_unit; /* static, translated */
    char label[192];        /* for people, translated: "SpO2 at rest" */
    char shown[192];        /* the same: "98 %", "≥ 101 /min" */
    bool headline;          /* among the few that a small screen shows */
};

struct results ARRAY_OF(struct result);

bool quantity_is_known(const char *quantity);
bool quantity_can_be_graded(const char *quantity);

/* `quantity` must be known. `word` stands in where there is no value; with neither, nothing is
 * added and the answer is NULL. The result is valid until the next is added. */
struct result *results_add(struct results *results, const char *quantity, double value,
                           const char *word);

/* These three take NULL. */
void result_set_bound(struct result *result, enum bound bound);
void result_rename(struct result *result, const char *quantity, const char *label);

/* For a phase: "sdnn" becomes "sdnn_rest", or, with another `stem`, "hr_mean" becomes "hr_lying".
 */
void result_name_after(struct result *result, const char *stem, const char *phase);

/* "≥ ", "≤ " or "". */
const char *result_sign(const struct result *result);

/* For comparing: no drop is 0, and no recovery takes for ever. NaN if it is not known. */
double result_number(const struct result *result);

/* `phase` may be NULL. */
void results_add_variability(struct results *results, struct variability variability,
                             const char *phase);

const struct result *results_find(const struct results *results, const char *quantity);
