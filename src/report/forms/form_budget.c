#include "report/forms/form_budget.h"

static const char *title_of(const struct form *form, const struct measurand *channel)
{
    const char *own = form_phrase(form, channel->budget->title);
    return *own ? own : form_phrase(form, channel->title);
}

static void add_budget_row(const struct form *form, const struct measurand *channel,
                           double setpoint, struct budget budget)
{
    struct html *page = form->page;
    const double figures[] = {budget.resolution, budget.repeatability, budget.combined,
                              budget.expanded};
    html_open(page, "tr");
    html_element(page, "td", "%s", form_number(form, setpoint, FORM_EXACT).text);
    FOR_EACH (item, &channel->budget->items)
        html_element(page, "td", "%s",
                     html_number(page, uncertainty_of_width(item->high - item->low), 3).text);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        html_element(page, "td", "%s",
                     isnan(figures[i]) ? "" : html_number(page, figures[i], 3).text);
    html_close(page);
}

static void add_budget(const struct form *form, const struct measurand *channel)
{
    static const enum form_word WORDS[] = {WORD_RESOLUTION, WORD_REPEATABILITY, WORD_COMBINED,
                                           WORD_EXPANDED};
    html_element(form->page, "p class='lead'", "%s", title_of(form, channel));
    html_open(form->page, "table class='points'");
    html_open(form->page, "tr");
    form_add_heading(form, "th", WORD_SETPOINT, form_phrase(form, channel->unit));
    FOR_EACH (item, &channel->budget->items)
        html_element(form->page, "th", "%s", form_phrase(form, item->title));
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        html_element(form->page, "th", "%s", form_says(form, WORDS[i]));
    html_close(form->page);
    FOR_EACH (judged, &form->verification->points)
        if (judged->point->channel == channel)
            add_budget_row(form, channel, judged->point->setpoint, judged->budget);
    if (!logbook_count_points(form->verification->logbook, channel))
        FOR_EACH (listed, &channel->setpoints)
            add_budget_row(form, channel, *listed, uncertainty_budget(channel, NAN, 0));
    html_close(form->page);
}

void form_add_budgets(const struct form *form)
{
    html_element(form->page, "h3", "%s", form_says(form, WORD_BUDGET));
    FOR_EACH (step, &form->verification->logbook->procedure->steps)
        if (step->channel && step->channel->budget)
            add_budget(form, step->channel);
    html_element(form->page, "p class='note'", "%s", form_says(form, WORD_BUDGET_NOTE));
}

void form_add_uncertainties(const struct form *form)
{
    bool is_first = true;
    FOR_EACH (step, &form->verification->logbook->procedure->steps) {
        if (!step->channel || !step->channel->budget)
            continue;
        double largest = NAN;
        FOR_EACH (judged, &form->verification->points)
            if (judged->point->channel == step->channel)
                largest = fmax(largest, judged->budget.expanded);
        if (is_first)
            html_element(form->page, "h3", "%s", form_says(form, WORD_UNCERTAINTY));
        is_first = false;
        html_element(form->page, "p", "%s%sU = %s %s (k = %d)", title_of(form, step->channel),
                     form_says(form, WORD_COLON),
                     isnan(largest) ? FORM_WRITING_ROOM : form_uncertainty(form, largest).text,
                     form_phrase(form, step->channel->unit), COVERAGE_FACTOR);
    }
}
