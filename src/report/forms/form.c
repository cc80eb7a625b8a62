#include "report/forms/form.h"

#include "base/core/text.h"
#include "metrology/coverage.h"
#include "report/forms/form_budget.h"
#include "report/forms/form_table.h"

/* Closer than a report's, so that a page of the form is one sheet of paper. */
static const char STYLE[] =
    "html { font-size: 9.5pt; line-height: 1.25 }\n"
    "h1 { font-size: 15pt; margin: 2mm 0 1mm } h2 { font-size: 12pt; margin: 2mm 0 }\n"
    "h3 { font-size: 10pt; margin: 3mm 0 1mm }\n"
    "table { margin: 1mm 0 } th, td { padding: .4mm 1.2mm } p { margin: 1mm 0 }\n"
    ".facts th { width: 46% } .facts th, .facts td { vertical-align: bottom }\n"
    ".running { display: flex; justify-content: space-between; font-size: 8.5pt }\n"
    ".points td, .answer { text-align: center } .points th { font-weight: normal }\n"
    ".repeat { white-space: pre; min-width: 5mm } .answer { width: 30%; white-space: nowrap }\n"
    ".blank { height: 6mm; min-width: 7mm }\n"
    ".signing th, .signing td { padding-top: 2mm }\n";

/* For forms that number their own pages. */
static const char NO_FOOTER[] = "@page { @bottom-center { content: none } }\n";

static const char *answer_to(const struct form *form, const struct item *item)
{
    const struct answer *answer = logbook_find_answer(form->verification->logbook, item);
    return answer ? answer->text : NULL;
}

static void add_named(const struct form *form, const char *tag, enum form_word name,
                      const char *value)
{
    html_element(form->page, tag, "%s%s%s", form_says(form, name), form_says(form, WORD_COLON),
                 value);
}

static void add_facts(const struct form *form, const struct step *step)
{
    html_open(form->page,
              step->kind == STEP_BLANKS ? "table class='facts signing'" : "table class='facts'");
    FOR_EACH (item, &step->items)
        html_fact(form->page, form_phrase(form, item->title), answer_to(form, item));
    html_close(form->page);
}

static void add_question(const struct form *form, const struct item *item)
{
    struct html *page = form->page;
    const struct answer *answer = logbook_find_answer(form->verification->logbook, item);
    const char *tag = answer && !answer->met ? "td class='answer fail'" : "td class='answer'";
    double value;
    html_open(page, "tr");
    html_open(page, "td");
    html_text(page, "%s", form_phrase(form, item->title));
    if (!isnan(item->low))
        html_text(page, " (%s…%s)", form_number(form, item->low, FORM_EXACT).text,
                  form_number(form, item->high, FORM_EXACT).text);
    html_close(page);
    if (!answer && isnan(item->low))
        html_element(page, tag, "☐ %s\u2003☐ %s", form_says(form, WORD_MET),
                     form_says(form, WORD_NOT_MET));
    else if (!answer)
        html_element(page, "td class='answer' contenteditable", "%s", "");
    else if (number_parse(answer->text, &value))
        html_element(page, tag, "%s", form_number(form, value, FORM_EXACT).text);
    else
        html_element(page, tag, "%s", form_says(form, answer->met ? WORD_MET : WORD_NOT_MET));
    html_close(page);
}

static void add_questions(const struct form *form, const struct step *step)
{
    html_open(form->page, "table");
    FOR_EACH (item, &step->items)
        add_question(form, item);
    html_close(form->page);
}

static void add_notes(const struct form *form, const struct step *step)
{
    FOR_EACH (item, &step->items)
        html_element(form->page, "p", "%s", form_phrase(form, item->title));
}

static void add_channel(const struct form *form, const struct part *part)
{
    const struct measurand *channel = part->step->channel;
    if (!isnan(channel->other_setting))
        add_named(form, "p class='note'",
                  channel->watched == WATCHED_SPO2 ? WORD_SET_PULSE : WORD_SET_SPO2,
                  form_number(form, channel->other_setting, 1).text);
    form_add_points(form, part);
    const struct logbook *logbook = form->verification->logbook;
    size_t count = logbook_count_points(logbook, channel);
    if (logbook->points.count && count < channel->fewest_points)
        html_element(form->page, "p class='fail'", form_says(form, WORD_FEW_POINTS), count,
                     channel->fewest_points);
    struct setpoint_span gap;
    if (coverage_is_bunched(logbook, channel, &gap))
        html_element(form->page, "p class='warning'", form_says(form, WORD_BUNCHED),
                     form_number(form, gap.from, FORM_EXACT).text,
                     form_number(form, gap.to, FORM_EXACT).text);
    if (!isnan(channel->sd_limit))
        html_element(form->page, "p class='note'", "%s%s%s %s", form_says(form, WORD_REFERENCE_SD),
                     form_says(form, WORD_COLON),
                     form_number(form, channel->sd_limit, FORM_EXACT).text,
                     form_phrase(form, channel->unit));
}

static bool was_worked_on(const struct logbook *logbook, const struct step *step)
{
    FOR_EACH (item, &step->items)
        if (logbook_find_answer(logbook, item))
            return true;
    return step->channel && logbook_count_points(logbook, step->channel);
}

static void add_step(const struct form *form, const struct part *part)
{
    const struct step *step = part->step, *end = form->verification->ended_at;
    const struct logbook *logbook = form->verification->logbook;
    bool is_question = step->kind == STEP_CONDITIONS || step->kind == STEP_CHECKS;
    bool is_untouched = (step->channel || is_question) && !was_worked_on(logbook, step);
    if (step->channel && is_untouched && logbook->procedure->channels_alone &&
        logbook->points.count)
        return;
    html_open(form->page, "section class='together'");
    if (*form_phrase(form, step->title))
        html_element(form->page, step->channel || step->items.count ? "h3" : "h2", "%s",
                     form_phrase(form, step->title));
    if (is_untouched && end && step > end)
        html_element(form->page, "p", "%s", form_says(form, WORD_NOT_DONE));
    else if (step->channel)
        add_channel(form, part);
    else if (is_question)
        add_questions(form, step);
    else if (step->kind == STEP_NOTES)
        add_notes(form, step);
    else
        add_facts(form, step);
    html_close(form->page);
}

static void add_conclusion(const struct form *form)
{
    static const enum form_word CONCLUSIONS[] = {[VERDICT_PASS] = WORD_PASSED,
                                                 [VERDICT_INCOMPLETE] = WORD_UNFINISHED,
                                                 [VERDICT_FAIL] = WORD_FAILED};
    const struct verification *verification = form->verification;
    const struct procedure *procedure = verification->logbook->procedure;
    struct html *page = form->page;
    bool is_blank = !verification->points.count && !verification->ended_at;
    html_open(page, "section class='together'");
    html_element(page, "h3", "%s", form_says(form, WORD_CONCLUSION));
    if (!procedure->gives_verdict)
        html_element(page, "p", "%s", form_says(form, WORD_CALIBRATED));
    if (is_blank)
        html_writing_room(page, 2);
    else if (verification->verdict != VERDICT_NONE)
        html_element(page, verification->verdict >= VERDICT_INCOMPLETE ? "p class='fail'" : "p",
                     "%s", form_says(form, CONCLUSIONS[verification->verdict]));
    if (verification->ended_at)
        add_named(form, "p", WORD_ENDED_AT, form_phrase(form, verification->ended_at->title));
    if (procedure->channels_alone && verification->verdict == VERDICT_PASS)
        html_element(page, "p", "%s", form_says(form, WORD_ONLY_CHANNELS));
    if (verification->unanswered && !verification->ended_at && !is_blank)
        html_element(page, "p", "%s", form_says(form, WORD_UNANSWERED));
    if (verification->tolerances->source)
        add_named(form, "p", WORD_LIMITS_SOURCE, verification->tolerances->source);
    html_element(page, "p class='note'", "%s", form_says(form, WORD_UNSIGNED));
    html_close(page);
}

static void add_part(const struct form *form, const struct part *part)
{
    switch (part->kind) {
    case PART_STEP:
        add_step(form, part);
        break;
    case PART_BUDGET:
        form_add_budgets(form);
        break;
    case PART_UNCERTAINTY:
        form_add_uncertainties(form);
        break;
    case PART_CONCLUSION:
        add_conclusion(form);
    }
}

static void warn_if_simulated(const struct form *form)
{
    if (logbook_has_origin(form->verification->logbook, ORIGIN_SIMULATED))
        html_element(form->page, "p class='warning'", "%s", form_says(form, WORD_SIMULATED));
}

static void add_page_head(const struct form *form, const struct layout *layout, int number)
{
    struct html *page = form->page;
    const struct logbook *logbook = form->verification->logbook;
    html_open(page, "div class='running'");
    html_open(page, "span contenteditable");
    if (layout->running) {
        const char *known = answer_to(form, layout->running);
        html_text(page, "%s%s%s", form_phrase(form, layout->running->title),
                  form_says(form, WORD_COLON), known ? known : FORM_WRITING_ROOM);
    }
    html_close(page);
    if (layout->pages > 1)
        html_element(page, "span", form_says(form, WORD_PAGE), number, layout->pages);
    html_close(page);
    warn_if_simulated(form);
    if (number > 1)
        return;
    html_element(page, "h1 class='centre'", "%s", form_phrase(form, layout->title));
    if (layout->title.section != logbook->procedure->title.section)
        html_element(page, "p class='centre'", "%s", form_phrase(form, logbook->procedure->title));
}

static void add_page(const struct form *form, const struct layout *layout, int number,
                     bool is_first)
{
    html_open(form->page, is_first ? "section" : "section class='page'");
    add_page_head(form, layout, number);
    FOR_EACH (part, &layout->parts)
        if (part->page == number)
            add_part(form, part);
    /* A form of one page may run over several sheets. */
    if (layout->pages == 1)
        warn_if_simulated(form);
    html_close(form->page);
}

bool form_write(const struct verification *verification, const char *language, const char *path,
                struct error *error)
{
    const struct layouts *layouts = &verification->logbook->procedure->forms;
    const struct layout *first = layouts->items;
    struct form form = {html_new(language, phrase_in(first->title, language)), language,
                        verification};
    html_element(form.page, "style", "%s%s", STYLE, first->pages > 1 ? NO_FOOTER : "");
    FOR_EACH (layout, layouts)
        for (int number = 1; number <= layout->pages; number++)
            add_page(&form, layout, number, layout == first && number == 1);
    bool saved = html_save(form.page, path, error);
    html_free(form.page);
    return saved;
}
