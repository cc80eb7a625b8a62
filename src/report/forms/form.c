#include "report/forms/form.h"

#include "metrology/verification/coverage.h"
#include "report/forms/form_conclusion.h"
#include "report/forms/form_table.h"

/* Empty for an item without an answer. */
static struct buffer answer_to(const struct form *form, const struct item *item)
{
    const struct answer *answer = reading_log_find_answer(form->verification->readings, item);
    struct buffer shown = {0};
    if (answer)
        form_add_answer(form, item, answer->text, &shown);
    return shown;
}

static void add_question(const struct form *form, struct block *table, const struct item *item)
{
    const struct answer *answer = reading_log_find_answer(form->verification->readings, item);
    struct block *row = doc_row(table, 0, form_phrase(form, item->title), NULL);
    if (!isnan(item->low))
        doc_run(row->children.items[0], 0, " (%s…%s)",
                form_number(form, item->low, FORM_EXACT).text,
                form_number(form, item->high, FORM_EXACT).text);
    unsigned style = DOC_ANSWER | (answer && !answer->met ? DOC_FAILED : 0);
    AUTO_FREE struct buffer shown = answer_to(form, item);
    if (!answer && isnan(item->low))
        doc_cell(row, style, "☐ %s\u2003☐ %s", form_says(form, &WORD_MET),
                 form_says(form, &WORD_NOT_MET));
    else if (!answer)
        doc_block(row, BLOCK_CELL, style | DOC_EDITABLE);
    else
        doc_cell(row, style, "%s", buffer_text(&shown));
}

static void add_channel(const struct form *form, struct block *page, const struct part *part)
{
    const struct measurand *channel = part->step->channel;
    if (!isnan(channel->other_setting))
        form_add_named(form, page, DOC_NOTE,
                       channel->live_channel == LIVE_CHANNEL_SPO2 ? &WORD_SET_PULSE
                                                                  : &WORD_SET_SPO2,
                       form_number(form, channel->other_setting, 1).text);
    const struct reading_log *readings = form->verification->readings;
    if (readings->curve && channel->live_channel == LIVE_CHANNEL_SPO2)
        form_add_named(form, page, DOC_NOTE, &WORD_CURVE, readings->curve);
    form_add_points(form, page, part);
    size_t count = reading_log_count_points(readings, channel);
    if (readings->points.count && count < channel->fewest_points)
        doc_paragraph(page, DOC_FAILED, form_says(form, &WORD_FEW_POINTS), count,
                      channel->fewest_points);
    struct setpoint_span gap;
    if (coverage_is_bunched(readings, channel, &gap))
        doc_paragraph(page, DOC_FAILED, form_says(form, &WORD_BUNCHED),
                      form_number(form, gap.from, FORM_EXACT).text,
                      form_number(form, gap.to, FORM_EXACT).text);
    if (!isnan(channel->sd_limit))
        doc_run(form_add_named(form, page, DOC_NOTE, &WORD_REFERENCE_SD,
                               form_number(form, channel->sd_limit, FORM_EXACT).text),
                0, " %s", form_phrase(form, channel->unit));
}

static bool was_worked_on(const struct reading_log *readings, const struct step *step)
{
    FOR_EACH (item, &step->items)
        if (reading_log_find_answer(readings, item))
            return true;
    return step->channel && reading_log_count_points(readings, step->channel);
}

static void add_step(const struct form *form, struct block *page, const struct part *part)
{
    const struct step *step = part->step, *end = form->verification->ended_at;
    const struct reading_log *readings = form->verification->readings;
    bool is_question = step_has_questions(step);
    bool is_untouched = (step->channel || is_question) && !was_worked_on(readings, step);
    if (step->channel && is_untouched && readings->procedure->channels_alone &&
        readings->points.count && !readings->asks_all && readings->only != step->channel)
        return;
    struct block *section = doc_block(page, BLOCK_SECTION, DOC_TOGETHER);
    if (*form_phrase(form, step->title))
        doc_heading(section, step->channel || step->items.count ? 3 : 2, 0,
                    form_phrase(form, step->title));
    if (is_untouched && end && step > end) {
        doc_paragraph(section, 0, "%s", form_says(form, &WORD_NOT_DONE));
    } else if (step->channel) {
        add_channel(form, section, part);
    } else if (is_question) {
        struct block *table = doc_table(section, 0, NULL);
        FOR_EACH (item, &step->items)
            add_question(form, table, item);
    } else if (step->kind == STEP_NOTES) {
        FOR_EACH (item, &step->items)
            doc_paragraph(section, 0, "%s", form_phrase(form, item->title));
    } else {
        struct block *fields =
            doc_block(section, step->kind == STEP_BLANKS ? BLOCK_SIGNATURES : BLOCK_FIELDS, 0);
        FOR_EACH (item, &step->items) {
            AUTO_FREE struct buffer shown = answer_to(form, item);
            doc_field(fields, form_phrase(form, item->title), shown.data);
        }
    }
}

static const char *budget_title(const struct form *form, const struct measurand *channel)
{
    const char *own = form_phrase(form, channel->budget->title);
    return *own ? own : form_phrase(form, channel->title);
}

static void add_budget_row(const struct form *form, struct block *table,
                           const struct measurand *channel, double setpoint, struct budget budget)
{
    const double figures[] = {budget.resolution, budget.repeatability, budget.combined,
                              budget.expanded};
    struct block *row = doc_row(table, 0, form_number(form, setpoint, FORM_EXACT).text, NULL);
    FOR_EACH (item, &channel->budget->items)
        doc_number_cell(row, uncertainty_of_width(item->high - item->low), 3);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        doc_cell(row, 0, "%s", isnan(figures[i]) ? "" : doc_number(row, figures[i], 3).text);
}

static void add_budget(const struct form *form, struct block *page, const struct measurand *channel)
{
    static const struct form_word *const WORDS[] = {&WORD_RESOLUTION, &WORD_REPEATABILITY,
                                                    &WORD_COMBINED, &WORD_EXPANDED};
    doc_paragraph(page, DOC_WITH_NEXT, "%s", budget_title(form, channel));
    struct block *table = doc_table(page, DOC_CENTRED, NULL);
    struct block *row = doc_block(table, BLOCK_ROW, 0);
    form_add_heading(form, row, &WORD_SETPOINT, form_phrase(form, channel->unit));
    FOR_EACH (item, &channel->budget->items)
        doc_cell(row, DOC_HEADER, "%s", form_phrase(form, item->title));
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        doc_cell(row, DOC_HEADER, "%s", form_says(form, WORDS[i]));
    FOR_EACH (judged, &form->verification->points)
        if (judged->point->channel == channel)
            add_budget_row(form, table, channel, judged->point->setpoint, judged->budget);
    if (!reading_log_count_points(form->verification->readings, channel))
        FOR_EACH (listed, &channel->setpoints)
            add_budget_row(form, table, channel, *listed, uncertainty_budget(channel, NAN, 0));
}

/* The parts of the uncertainty at every point. */
static void add_budgets(const struct form *form, struct block *page)
{
    doc_heading(page, 3, 0, form_says(form, &WORD_BUDGET));
    FOR_EACH (step, &form->verification->readings->procedure->steps)
        if (step->channel && step->channel->budget)
            add_budget(form, page, step->channel);
    doc_paragraph(page, DOC_NOTE, "%s", form_says(form, &WORD_BUDGET_NOTE));
}

/* One figure for a channel: that of its worst point. */
static void add_uncertainties(const struct form *form, struct block *page)
{
    bool is_first = true;
    FOR_EACH (step, &form->verification->readings->procedure->steps) {
        if (!step->channel || !step->channel->budget)
            continue;
        double largest = NAN;
        FOR_EACH (judged, &form->verification->points)
            if (judged->point->channel == step->channel)
                largest = fmax(largest, judged->budget.expanded);
        if (is_first)
            doc_heading(page, 3, 0, form_says(form, &WORD_UNCERTAINTY));
        is_first = false;
        doc_paragraph(page, 0, "%s%sU = %s %s (k = %d)", budget_title(form, step->channel),
                      form_says(form, &WORD_COLON),
                      isnan(largest) ? FORM_WRITING_ROOM : form_uncertainty(form, largest).text,
                      form_phrase(form, step->channel->unit), COVERAGE_FACTOR);
    }
}

static void add_running_item(const struct form *form, struct block *head, const struct item *item)
{
    AUTO_FREE struct buffer known = answer_to(form, item);
    doc_run(head, DOC_EDITABLE, "%s%s%s", form_phrase(form, item->title),
            form_says(form, &WORD_COLON), known.size ? known.data : FORM_WRITING_ROOM);
}

/* The writers repeat it on every sheet that the page takes. */
static void add_page_head(const struct form *form, struct block *page,
                          const struct form_layout *layout, int number)
{
    const struct reading_log *readings = form->verification->readings;
    const struct step *step;
    const struct item *serial = procedure_find_item(readings->procedure, ITEM_SERIAL, &step);
    struct block *head = doc_block(page, BLOCK_PAGE_HEAD, 0);
    if (serial)
        add_running_item(form, head, serial);
    if (layout->running && layout->running != serial)
        add_running_item(form, head, layout->running);
    if (readings->is_simulated)
        doc_run(head, DOC_WARNING, "%s", form_says(form, &WORD_SIMULATED));
    if (layout->pages > 1 && page->document->numbers_own_pages)
        doc_run(head, 0, form_says(form, &WORD_PAGE), number, layout->pages);
}

static void add_page(const struct form *form, struct block *body, const struct form_layout *layout,
                     int number)
{
    static void (*const ADD_PART[])(const struct form *,
                                    struct block *) = {[PART_BUDGET] = add_budgets,
                                                       [PART_UNCERTAINTY] = add_uncertainties,
                                                       [PART_CONCLUSION] = form_add_conclusion,
                                                       [PART_REASONS] = form_add_reasons};
    const struct procedure *procedure = form->verification->readings->procedure;
    struct block *page = doc_block(body, BLOCK_SECTION, body->children.count ? DOC_NEW_PAGE : 0);
    add_page_head(form, page, layout, number);
    if (number == 1)
        doc_heading(page, 1, DOC_CENTRED, form_phrase(form, layout->title));
    if (number == 1 && layout->title.section != procedure->title.section)
        doc_paragraph(page, DOC_CENTRED, "%s", form_phrase(form, procedure->title));
    FOR_EACH (part, &layout->parts) {
        if (part->page == number && part->step)
            add_step(form, page, part);
        else if (part->page == number)
            ADD_PART[part->kind](form, page);
    }
}

static bool goes_with(const struct form_layout *layout, enum verdict verdict)
{
    return layout->occasion == FORM_ALWAYS ||
           verdict == (layout->occasion == FORM_ON_PASS ? VERDICT_PASS : VERDICT_FAIL);
}

/* By its name, a blank one can be had whatever verdict it is for. */
static bool is_wanted(const struct form_layout *layout, const struct verification *verification,
                      const char *name)
{
    bool is_blank = !verification->points.count && !verification->readings->answers.count;
    return name ? text_equal(name, layout->name) &&
                      (is_blank || goes_with(layout, verification->verdict))
                : goes_with(layout, verification->verdict);
}

bool form_write(const struct verification *verification, const char *name, const char *language,
                const char *path, struct error *error)
{
    const struct form_layouts *layouts = &verification->readings->procedure->forms;
    struct document *document = NULL;
    AUTO_FREE struct buffer others = {0};
    FOR_EACH (layout, layouts) {
        if (goes_with(layout, verification->verdict))
            buffer_add_item(&others, ", ", layout->name);
        if (!is_wanted(layout, verification, name))
            continue;
        if (!document) {
            document = document_new(language, localized_in(layout->title, language));
            document->is_form = true;
            document->numbers_own_pages = layout->pages > 1;
        }
        struct form form = {language, verification, .is_record = layout == layouts->items};
        for (int number = 1; number <= layout->pages; number++)
            add_page(&form, &document->body, layout, number);
    }
    if (!document)
        return FAIL(error, _("no form '%.60s' goes with this result; these do: %s"),
                    name ? name : "", buffer_text(&others));
    bool saved = document_save(document, path, error);
    document_free(document);
    return saved;
}
