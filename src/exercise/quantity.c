#include "exercise/quantity.h"

#include <assert.h>

#include "base/decimal_mark.h"
#include "model/events.h"

enum {
    HEADLINE = 1,
    CHANGE = 2,   /* shown with its sign */
    GRADED = 4,   /* a number of a test, on which an index or a grade may rest */
    LONG = 8,     /* seconds that may run to hours */
    BREATHS = 16, /* "/min" is otherwise translated as beats a minute */
};

enum { MINUTE_S = 60, HOUR_MINUTES = 60, LONG_S = 600 };

static const struct quantity {
    const char *name, *label, *unit;
    int decimals;
    unsigned traits;
} QUANTITIES[] = {
    {"status", N_("Outcome"), "", 0, 0},
    {"spo2_rest", N_("SpO2 at rest"), "%", 1, HEADLINE | GRADED},
    {"hr_rest", N_("Pulse at rest"), N_("/min"), 1, HEADLINE | GRADED},
    {"amplitude_rest", N_("Wave amplitude at rest"), "", 2, GRADED},
    {"baseline", N_("Return to the rest of the first attempt"), "", 0, HEADLINE},
    {"hr_baseline", N_("Pulse at rest in the first attempt"), N_("/min"), 1, HEADLINE},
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
    {"spo2_recovery_time", N_("Recovery time of SpO2"), N_("s"), 0, HEADLINE | GRADED},
    {"hr_recovery_time", N_("Recovery time of the pulse"), N_("s"), 0, HEADLINE | GRADED},
    {"recovery_time", N_("Recovery time"), N_("s"), 0, GRADED},
    {"answer", N_("Answer"), "", 3, HEADLINE},
    {"index", N_("Index"), "", 1, HEADLINE | GRADED},
    {"grade", N_("Grade"), "", 0, HEADLINE},
    {"duration", N_("Duration"), N_("s"), 0, HEADLINE | LONG},
    {"good_signal", N_("Good signal"), "%", 0, HEADLINE},
    {"spo2_mean", N_("Mean SpO2"), "%", 1, HEADLINE},
    {"spo2_max", N_("Highest SpO2"), "%", 1, 0},
    {"hr_mean", N_("Mean pulse"), N_("/min"), 1, HEADLINE},
    {"hr_min", N_("Lowest pulse"), N_("/min"), 1, HEADLINE},
    {"hr_max", N_("Highest pulse"), N_("/min"), 1, HEADLINE},
    {"pi_mean", N_("Mean perfusion index"), "%", 2, 0},
    {"breathing_rate", N_("Breathing rate"), N_("/min"), 1, BREATHS},
    {"desaturations", N_("Desaturations"), "", 0, HEADLINE},
    {"odi3", N_("Desaturations of 3 points or more"), N_("an hour"), 1, HEADLINE},
    {"odi4", N_("Desaturations of 4 points or more"), N_("an hour"), 1, HEADLINE},
    {"time_below_90", N_("Time below 90 %"), N_("s"), 0, HEADLINE | LONG},
    {"sdnn", "SDNN", N_("ms"), 1, 0},
    {"rmssd", "RMSSD", N_("ms"), 1, 0},
    {"pnn50", "pNN50", "%", 1, 0},
    {"stress_index", N_("Baevsky's index over 5 min"), "", 0, 0},
    {"variability", N_("Pulse variability"), "", 0, 0},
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

static const char *translated_unit(const struct quantity *known)
{
    return known->traits & BREATHS ? _("breaths/min") : *known->unit ? _(known->unit) : "";
}

/* "No drop" answers the drop itself; beside another label it must say of what. */
static const char *translated_word(const char *word, const struct quantity *known)
{
    if (text_equal(word, WORD_NO_DROP) && !text_equal(known->name, "spo2_drop"))
        return _("SpO2 did not drop");
    return word && *word ? _(word) : ""; /* gettext gives its header for "" */
}

static void show_number(struct result *result, const struct quantity *known)
{
    long minutes = lround(result->value / MINUTE_S);
    if (!(known->traits & LONG) || result->value < LONG_S)
        snprintf(result->shown, sizeof result->shown, "%s%s%s%s",
                 known->traits & CHANGE && result->value > 0 ? "+" : "",
                 decimal_short(result->value, known->decimals).text, *known->unit ? " " : "",
                 result->shown_unit);
    else if (minutes < HOUR_MINUTES)
        snprintf(result->shown, sizeof result->shown, _("%ld min %ld s"),
                 (long)result->value / MINUTE_S, (long)result->value % MINUTE_S);
    else
        snprintf(result->shown, sizeof result->shown, _("%ld h %ld min"), minutes / HOUR_MINUTES,
                 minutes % HOUR_MINUTES);
}

struct result *results_add(struct results *results, const char *quantity, double value,
                           const char *word)
{
    const struct quantity *known = find_quantity(quantity);
    assert(known);
    bool is_word = isnan(value);
    if (is_word && !word)
        return NULL;
    struct result result = {.value = number_round(value, known->decimals),
                            .unit = is_word ? "" : known->unit,
                            .shown_unit = is_word ? "" : translated_unit(known),
                            .headline = known->traits & HEADLINE};
    result_rename(&result, quantity, _(known->label));
    if (is_word) {
        text_copy(result.word, sizeof result.word, word);
        text_copy(result.shown, sizeof result.shown, translated_word(word, known));
    } else {
        show_number(&result, known);
    }
    ARRAY_PUSH(results, result);
    return &results->items[results->count - 1];
}

const char *result_sign(const struct result *result)
{
    return result->bound == BOUND_AT_LEAST ? "≥ " : result->bound == BOUND_AT_MOST ? "≤ " : "";
}

void result_set_bound(struct result *result, enum bound bound)
{
    if (!result || isnan(result->value))
        return;
    result->bound = bound;
    AUTO_FREE char *shown = text_format("%s%s", result_sign(result), result->shown);
    text_copy(result->shown, sizeof result->shown, shown);
}

void result_rename(struct result *result, const char *quantity, const char *label)
{
    if (!result)
        return;
    text_copy(result->quantity, sizeof result->quantity, quantity);
    text_copy(result->label, sizeof result->label, label);
}

void result_name_after(struct result *result, const char *stem, const char *phase)
{
    if (!result || !phase)
        return;
    AUTO_FREE char *quantity = text_format("%s_%s", stem, phase);
    AUTO_FREE char *label = text_format("%s, %s", result->label, phase_label(phase));
    result_rename(result, quantity, label);
    result->headline = false;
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
    result_name_after(results_add(results, "variability", NAN, variability.doubt), "variability",
                      phase);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        result_name_after(results_add(results, figures[i].name, figures[i].value, NULL),
                          figures[i].name, phase);
}

const struct result *results_find(const struct results *results, const char *quantity)
{
    FOR_EACH (result, results)
        if (text_equal(result->quantity, quantity))
            return result;
    return NULL;
}
