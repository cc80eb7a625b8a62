#include "report/lab/test_tables.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "exercise/exercise.h"
#include "report/common/describe.h"
#include "report/common/trend_chart.h"

static const char CHANGE[] = "_change"; /* ends the name of a quantity's change from rest */

static const struct {
    const char *quantity, *label;
    int decimals;
} VARIABILITY[] = {{"sdnn", N_("SDNN, ms"), 1},
                   {"rmssd", N_("RMSSD, ms"), 1},
                   {"pnn50", N_("pNN50, %"), 1},
                   {"stress_index", N_("Baevsky's index"), 0}};

static struct description change_of(const struct test_outcome *test, enum channel channel)
{
    const char *quantity = channel == CHANNEL_SPO2 ? "spo2_drop"
                           : channel == CHANNEL_HR ? "hr_change"
                                                   : "amplitude_change";
    const struct result *change = results_find(&test->results, quantity);
    if (change && channel == CHANNEL_SPO2 && !isnan(change->value))
        return describe_figure(_("-%s points"), number_fixed(change->value, 1).text);
    return describe_figure("%s", change ? change->shown : "–");
}

void test_table_of_response(struct paper *paper, const struct test_outcome *test)
{
    struct html *page = paper->page;
    paper_begin_table(paper, _("Rest, response and recovery"));
    html_row(page, "th", _("Quantity"), _("Rest"), _("Response"), _("Change"), _("Reached at, s"),
             _("End of recovery"), NULL);
    for (size_t i = 0; i < COUNT_OF(RESPONSE_CHANNELS); i++) {
        enum channel channel = RESPONSE_CHANNELS[i];
        struct response response = test_response(test, channel);
        if (channel == CHANNEL_AMPLITUDE && isnan(response.rest))
            continue;
        int decimals = channel == CHANNEL_AMPLITUDE ? describe_decimals(response.rest) : 1;
        html_open(page, "tr");
        html_element(page, "td", "%s", describe_channel(channel));
        paper_number(paper, response.rest, decimals);
        html_element(page, "td", "%s%s", test_response_bound(test, channel),
                     html_number(page, response.extreme, decimals).text);
        html_element(page, "td", "%s", change_of(test, channel).text);
        paper_number(paper, response.extreme_s - test->effort_from_s, 0);
        paper_number(paper, response.recovered, decimals);
        html_close(page);
    }
    html_close(page);
}

static bool is_shown_elsewhere(const char *quantity)
{
    static const char *const SHOWN[] = {"status",   "spo2_rest", "hr_rest",   "amplitude_rest",
                                        "spo2_min", "spo2_drop", "hr_extreme"};
    for (size_t i = 0; i < COUNT_OF(SHOWN); i++)
        if (text_equal(quantity, SHOWN[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(VARIABILITY); i++)
        if (text_starts_with(quantity, VARIABILITY[i].quantity))
            return true;
    return text_ends_with(quantity, CHANGE);
}

static struct description shown_with_change(const struct test_outcome *test,
                                            const struct result *result)
{
    char *quantity = text_format("%s%s", result->quantity, CHANGE);
    const struct result *change = results_find(&test->results, quantity);
    free(quantity);
    return change && !isnan(change->value)
               ? describe_figure("%s (%s)", result->shown, change->shown)
               : describe_figure("%s", result->shown);
}

void test_table_of_figures(struct paper *paper, const struct test_outcome *test)
{
    if (isnan(test->effort_from_s))
        return;
    paper_begin_table(paper, _("Results of the test"));
    FOR_EACH (result, &test->results) {
        bool repeats_no_drop = text_equal(result->word, WORD_NO_DROP);
        if (is_shown_elsewhere(result->quantity) || repeats_no_drop)
            continue;
        html_open(paper->page, "tr");
        html_element(paper->page, "td", "%s", result->label);
        html_element(paper->page, isnan(result->value) ? "td" : "td class='unbroken'", "%s",
                     shown_with_change(test, result).text);
        html_close(paper->page);
    }
    html_close(paper->page);
}

static double variability_in(const struct test_outcome *test, size_t figure, const char *phase)
{
    char *quantity = text_format("%s_%s", VARIABILITY[figure].quantity, phase);
    const struct result *result = results_find(&test->results, quantity);
    free(quantity);
    return result ? result->value : NAN;
}

void test_table_of_variability(struct paper *paper, const struct test_outcome *test)
{
    struct html *page = paper->page;
    const char *phases[PHASE_KINDS];
    size_t count = 0;
    for (enum phase_kind kind = PHASE_REST; kind < PHASE_KINDS; kind++)
        if (!isnan(variability_in(test, 0, phase_kind_name(kind))))
            phases[count++] = phase_kind_name(kind);
    if (!count)
        return;
    paper_begin_table(paper, _("Pulse variability"));
    html_open(page, "tr");
    html_element(page, "th", "%s", _("Phase"));
    for (size_t i = 0; i < count; i++)
        html_element(page, "th", "%s", phase_label(phases[i]));
    html_close(page);
    for (size_t figure = 0; figure < COUNT_OF(VARIABILITY); figure++) {
        html_open(page, "tr");
        html_element(page, "td", "%s", _(VARIABILITY[figure].label));
        for (size_t i = 0; i < count; i++)
            paper_number(paper, variability_in(test, figure, phases[i]),
                         VARIABILITY[figure].decimals);
        html_close(page);
    }
    html_close(page);
}
