#include "exercise/quantity.h"

#include <assert.h>

#include "model/events.h"

enum {
    HEADLINE = 1,
    CHANGE = 2, /* shown with its sign */
    GRADED = 4, /* a number of a test, on which an index or a grade may rest */
};

static const struct quantity {
    const char *name, *label, *unit;
    int decimals;
    unsigned traits;
} QUANTITIES[] = {
    {"status", N_("Test"), "", 0, 0},
    {"spo2_rest", N_("SpO2 at rest"), "%", 1, HEADLINE | GRADED},
    {"hr_rest", N_("Pulse at rest"), N_("/min"), 1, HEADLINE | GRADED},
    {"amplitude_rest", N_("Wave amplitude at rest"), "", 2, GRADED},
    {"hold_time", N_("Hold time"), N_("s"), 1, HEADLINE | GRADED},
    {"load_time", N_("Load time"), N_("s"), 1, GRADED},
    {"spo2_min", N_("Lowest SpO2"), "%", 1, HEADLINE | GRADED},
    {"spo2_drop", N_("SpO2 drop"), "%", 1, HEADLINE | GRADED},
    {"spo2_delay", N_("Delay of the lowest SpO2"), N_("s"), 0, HEADLINE | GRADED},
    {"spo2_hidden", N_("Poor signal beside the lowest SpO2"), N_("s"), 0, HEADLINE},
    {"hr_extreme", N_("Pulse extreme"), N_("/min"), 1, HEADLINE | GRADED},
    {"hr_change", N_("Pulse change"), "%", 1, HEADLINE | CHANGE | GRADED},
    {"hr_hidden", N_("Poor signal beside the pulse extreme"), N_("s"), 0, HEADLINE},
    {"hr_rebound", N_("Highest pulse after the hold"), N_("/min"), 1, HEADLINE | GRADED},
    {"amplitude_change", N_("Wave amplitude change"), "%", 0, HEADLINE | CHANGE | GRADED},
    {"recovery_time", N_("Recovery time"), N_("s"), 0, HEADLINE | GRADED},
    {"index", N_("Index"), "", 1, HEADLINE | GRADED},
    {"grade", N_("Grade"), "", 0, HEADLINE},
    {"duration", N_("Duration"), N_("s"), 0, HEADLINE},
    {"good_signal", N_("Good signal"), "%", 0, HEADLINE},
    {"spo2_mean", N_("Mean SpO2"), "%", 1, HEADLINE},
    {"spo2_max", N_("Highest SpO2"), "%", 1, 0},
    {"hr_mean", N_("Mean pulse"), N_("/min"), 1, HEADLINE},
    {"hr_min", N_("Lowest pulse"), N_("/min"), 1, HEADLINE},
    {"hr_max", N_("Highest pulse"), N_("/min"), 1, HEADLINE},
    {"pi_mean", N_("Mean perfusion index"), "%", 2, 0},
    {"breathing_rate", N_("Breathing rate"), N_("/min"), 1, 0},
    {"desaturations", N_("Desaturations"), "", 0, HEADLINE},
    {"time_below_90", N_("Time below 90 %"), N_("s"), 0, HEADLINE},
    {"sdnn", "SDNN", N_("ms"), 1, 0},
    {"rmssd", "RMSSD", N_("ms"), 1, 0},
    {"pnn50", "pNN50", "%", 1, 0},
    {"stress_index", N_("Baevsky's index"), "", 0, 0},
};

static const struct quantity *find_quantity(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(QUANTITIES); i++)
        if (text_equal(name, QUANTITIES[i].name))
            return &QUANTITIES[i];
    return NULL;
}

bool quantity_is_known(const char *quantity)
{
    return find_quantity(quantity) != NULL;
}

bool quantity_can_be_graded(const char *quantity)
{
    return quantity_is_known(quantity) && find_quantity(quantity)->traits & GRADED;
}

struct result *results_add(struct results *results, const char *quantity, double value,
                           const char *word)
{
    const struct quantity *known = find_quantity(quantity);
    assert(known);
    if (isnan(value) && !word)
        return NULL;
    struct result result = {.value = number_round(value, known->decimals),
                            .unit = isnan(value) ? "" : known->unit,
                            .headline = known->traits & HEADLINE};
    text_copy(result.quantity, sizeof result.quantity, quantity);
    text_copy(result.label, sizeof result.label, _(known->label));
    if (isnan(value)) {
        text_copy(result.word, sizeof result.word, word);
        text_copy(result.shown, sizeof result.shown, _(word));
    } else {
        snprintf(result.shown, sizeof result.shown, "%s%s%s%s",
                 known->traits & CHANGE && result.value > 0 ? "+" : "",
                 number_short(value, known->decimals).text, *known->unit ? " " : "",
                 *known->unit ? _(known->unit) : "");
    }
    ARRAY_PUSH(results, result);
    return &results->items[results->count - 1];
}

void result_show_as_bound(struct result *result, bool at_least)
{
    AUTO_FREE char *shown = text_format("%s %s", at_least ? "≥" : "≤", result->shown);
    if (!isnan(result->value))
        text_copy(result->shown, sizeof result->shown, shown);
}

double result_number(const struct result *result)
{
    return text_equal(result->word, WORD_NO_DROP)         ? 0
           : text_equal(result->word, WORD_NOT_RECOVERED) ? INFINITY
                                                          : result->value;
}

void results_add_variability(struct results *results, struct variability variability,
                             const char *phase)
{
    const struct {
        const char *name;
        double value;
    } figures[] = {{"sdnn", variability.sdnn_ms},
                   {"rmssd", variability.rmssd_ms},
                   {"pnn50", variability.pnn50_percent},
                   {"stress_index", variability.stress_index}};
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        const char *name = figures[i].name;
        struct result *result = results_add(results, name, figures[i].value, NULL);
        if (result && phase) {
            snprintf(result->quantity, sizeof result->quantity, "%s_%s", name, phase);
            snprintf(result->label, sizeof result->label, "%s, %s", _(find_quantity(name)->label),
                     phase_label(phase));
        }
    }
}

const struct result *results_find(const struct results *results, const char *quantity)
{
    FOR_EACH (result, results)
        if (text_equal(result->quantity, quantity))
            return result;
    return NULL;
}
