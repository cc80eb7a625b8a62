#include "report/forms/form_conclusion.h"

static bool is_blank(const struct verification *verification)
{
    return !verification->points.count && !verification->ended_at;
}

static void add_origins(const struct form *form, struct block *page)
{
    static const struct form_word *const ORIGINS[] = {[ORIGIN_TYPED] = &WORD_TYPED,
                                                      [ORIGIN_PORT] = &WORD_FROM_PORT,
                                                      [ORIGIN_SIMULATED] = &WORD_FROM_SIMULATION};
    const struct reading_log *readings = form->verification->readings;
    AUTO_FREE struct buffer origins = {0};
    for (enum origin origin = ORIGIN_TYPED; origin <= ORIGIN_SIMULATED; origin++) {
        if (!reading_log_has_origin(readings, origin))
            continue;
        buffer_add_item(&origins, "; ", form_says(form, ORIGINS[origin]));
        if (origin == ORIGIN_PORT && readings->device)
            buffer_printf(&origins, " (%s)", readings->device);
    }
    bool is_computed = false, has_settled = !readings->points.count;
    FOR_EACH (point, &readings->points) {
        has_settled |= point->channel->live_channel != LIVE_CHANNEL_NONE;
        FOR_EACH (taken, &point->provenances)
            is_computed |= taken->is_computed;
    }
    if (is_computed)
        buffer_add_item(&origins, "; ", form_says(form, &WORD_COMPUTED));
    if (origins.size)
        form_add_named(form, page, 0, &WORD_ORIGIN, origins.data);
    if (has_settled && (readings->points.count || is_blank(form->verification)))
        form_add_named(form, page, isnan(readings->settled_s) ? DOC_EDITABLE : 0, &WORD_SETTLING,
                       isnan(readings->settled_s) ? FORM_WRITING_ROOM
                                                  : form_number(form, readings->settled_s, 1).text);
}

static void add_superseded_row(const struct form *form, struct block *table,
                               const struct superseded *old)
{
    struct block *row = doc_block(table, BLOCK_ROW, 0);
    AUTO_FREE struct buffer value = {0};
    if (old->item) {
        doc_cell(row, 0, "%s", form_phrase(form, old->item->title));
        form_add_answer(form, old->item, old->text, &value);
    } else {
        doc_cell(row, 0, "%s%s%s %s", form_phrase(form, old->channel->title),
                 form_says(form, &WORD_COLON), form_number(form, old->setpoint, FORM_EXACT).text,
                 form_phrase(form, old->channel->unit));
        buffer_printf(&value, "%s%s", form_number(form, old->value, FORM_EXACT).text,
                      old->provenance.is_flagged ? "!" : "");
    }
    doc_cell(row, 0, "%s", buffer_text(&value));
    const char *time = old->provenance.time.text, *colon = strchr(time, ':');
    const char *clock = colon && colon - time >= 2 ? colon - 2 : "";
    doc_cell(row, DOC_NO_WRAP, "%s %.8s", date_write(date_parse(time), form->language).text, clock);
}

static void add_superseded(const struct form *form, struct block *page)
{
    const struct superseded_list *superseded = &form->verification->readings->superseded;
    if (!superseded->count)
        return;
    doc_heading(page, 3, 0, form_says(form, &WORD_SUPERSEDED));
    struct block *table = doc_table(page, DOC_LABELLED, NULL);
    doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, form_says(form, &WORD_WHAT),
            form_says(form, &WORD_EARLIER), form_says(form, &WORD_TAKEN_AT), NULL);
    FOR_EACH (old, superseded)
        add_superseded_row(form, table, old);
}

static void add_verdict(const struct form *form, struct block *page)
{
    static const struct form_word *const CONCLUSIONS[] = {[VERDICT_PASS] = &WORD_PASSED,
                                                          [VERDICT_INCOMPLETE] = &WORD_UNFINISHED,
                                                          [VERDICT_FAIL] = &WORD_FAILED};
    const struct verification *verification = form->verification;
    enum verdict verdict = verification->verdict;
    enum standard_state standard = verification_standard(verification->readings);
    if (verdict != VERDICT_NONE)
        doc_paragraph(page, verdict >= VERDICT_INCOMPLETE ? DOC_FAILED : 0, "%s",
                      form_says(form, verdict == VERDICT_PASS && verification->unanswered
                                          ? &WORD_READINGS_PASS
                                          : CONCLUSIONS[verdict]));
    if (standard != STANDARD_VALID)
        doc_paragraph(page, DOC_FAILED, "%s",
                      form_says(form, standard == STANDARD_EXPIRED ? &WORD_STANDARD_EXPIRED
                                                                   : &WORD_STANDARD_UNREADABLE));
    else if (verification->ended_at)
        form_add_named(form, page, 0, &WORD_ENDED_AT,
                       form_phrase(form, verification->ended_at->title));
    if (verification->readings->procedure->channels_alone && verdict == VERDICT_PASS)
        doc_paragraph(page, 0, "%s", form_says(form, &WORD_ONLY_CHANNELS));
    if (verification->unanswered && !verification->ended_at)
        doc_paragraph(page, DOC_BOLD, form_says(form, &WORD_UNANSWERED), verification->unanswered);
}

void form_add_conclusion(const struct form *form, struct block *page)
{
    const struct verification *verification = form->verification;
    if (form->is_record)
        add_superseded(form, page);
    struct block *section = doc_block(page, BLOCK_SECTION, DOC_TOGETHER);
    doc_heading(section, 3, 0, form_says(form, &WORD_CONCLUSION));
    if (!verification->readings->procedure->gives_verdict)
        doc_paragraph(section, 0, "%s", form_says(form, &WORD_CALIBRATED));
    if (is_blank(verification))
        doc_writing_room(section, 2);
    else
        add_verdict(form, section);
    if (verification->tolerances->source)
        form_add_named(form, section, 0, &WORD_LIMITS_SOURCE, verification->tolerances->source);
    if (form->is_record)
        add_origins(form, section);
    struct day_span days = reading_log_days(verification->readings);
    if (days.first < days.last)
        doc_paragraph(section, DOC_WARNING, form_says(form, &WORD_MIXED_DAYS),
                      date_write(days.first, form->language).text,
                      date_write(days.last, form->language).text);
    doc_paragraph(section, DOC_NOTE, "%s", form_says(form, &WORD_UNSIGNED));
}

static void add_failed_point(const struct form *form, struct block *list,
                             const struct judged_point *judged)
{
    const struct measurand *channel = judged->point->channel;
    const char *colon = form_says(form, &WORD_COLON);
    struct block *item = doc_block(list, BLOCK_ITEM, 0);
    doc_run(item, 0, "%s%s", form_phrase(form, channel->title), colon);
    doc_run(item, 0, form_says(form, &WORD_ERROR_BEYOND),
            form_number(form, judged->point->setpoint, FORM_EXACT).text,
            form_number(form, judged->judged, 4).text, form_number(form, judged->limit, 4).text);
    if (judged->summary.sd > channel->sd_limit)
        doc_run(item, 0, " %s%s%s > %s", form_says(form, &WORD_REPEATABILITY), colon,
                form_number(form, judged->summary.sd, 4).text,
                form_number(form, channel->sd_limit, 4).text);
}

void form_add_reasons(const struct form *form, struct block *page)
{
    const struct verification *verification = form->verification;
    doc_heading(page, 3, 0, form_says(form, &WORD_REASONS));
    if (verification->verdict != VERDICT_FAIL) {
        doc_writing_room(page, 4);
        return;
    }
    struct block *list = doc_block(page, BLOCK_LIST, DOC_NUMBERED);
    FOR_EACH (step, &verification->readings->procedure->steps) {
        FOR_EACH (item, &step->items) {
            const struct answer *answer = reading_log_find_answer(verification->readings, item);
            if (answer && !answer->met)
                doc_run(doc_block(list, BLOCK_ITEM, 0), 0, "%s. %s%s%s",
                        form_phrase(form, step->title), form_says(form, &WORD_CHECK_FAILED),
                        form_says(form, &WORD_COLON), form_phrase(form, item->title));
        }
    }
    FOR_EACH (judged, &verification->points)
        if (judged->verdict == VERDICT_FAIL)
            add_failed_point(form, list, judged);
}
