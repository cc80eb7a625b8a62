#include "metrology/verification/verification.h"

#include "metrology/verification/coverage.h"

enum { DECIMALS = 4, FINDINGS_SHOWN_SIZE = 4096 };

static const char *const VERDICT_NAMES[] = {[VERDICT_NONE] = "",
                                            [VERDICT_PASS] = N_("pass"),
                                            [VERDICT_INCOMPLETE] = N_("incomplete"),
                                            [VERDICT_FAIL] = N_("fail")};

const char *verdict_label(enum verdict verdict)
{
    return verdict == VERDICT_NONE ? "" : _(VERDICT_NAMES[verdict]);
}

static bool is_within_limit(const struct judged_point *judged)
{
    return limit_holds(judged->judged, judged->limit, judged->point->setpoint);
}

static enum verdict verdict_of_point(const struct judged_point *judged, bool gives_verdict)
{
    const struct measurand *channel = judged->point->channel;
    if (!gives_verdict)
        return judged->summary.count < channel->repeats ? VERDICT_INCOMPLETE : VERDICT_NONE;
    if (!judged->range || !judged->summary.count)
        return VERDICT_INCOMPLETE;
    double sd = judged->summary.sd;
    bool is_repeatable = isnan(sd + channel->sd_limit) ||
                         limit_holds(sd, channel->sd_limit, judged->point->setpoint);
    if (judged->summary.count >= channel->repeats)
        return is_within_limit(judged) && is_repeatable ? VERDICT_PASS : VERDICT_FAIL;
    /* More readings could still bring a mean back, but never a largest deviation or a spread. */
    return is_within_limit(judged) || channel->statistic == STATISTIC_MEAN ? VERDICT_INCOMPLETE
                                                                           : VERDICT_FAIL;
}

struct judged_point verification_judge_point(const struct reading_log *readings,
                                             const struct point *point)
{
    const struct measurand *channel = point->channel;
    const struct tolerances *tolerances = reading_log_tolerances(readings);
    struct summary summary = stats_summary(point->values.items, point->values.count);
    double above = summary.max - point->setpoint, below = summary.min - point->setpoint;
    bool is_above = number_round(above + below, WRITTEN_DECIMALS) >= 0; /* also in a tie */
    struct judged_point judged = {.point = point,
                                  .summary = summary,
                                  .error = summary.mean - point->setpoint,
                                  .largest = is_above ? above : below,
                                  .range = tolerances_find(tolerances, channel, point->setpoint),
                                  .budget = uncertainty_budget(channel, summary.sd, summary.count)};
    const double statistics[] = {[STATISTIC_LARGEST] = judged.largest,
                                 [STATISTIC_MEAN] = judged.error,
                                 [STATISTIC_SPREAD] = summary.max - summary.min};
    judged.judged = statistics[channel->statistic];
    judged.limit = limit_at(judged.range, point->setpoint);
    judged.verdict = verdict_of_point(&judged, readings->procedure->gives_verdict);
    return judged;
}

static PRINTF_LIKE(4, 5) void note(struct verification *verification, const struct step *step,
                                   enum verdict verdict, const char *format, ...)
{
    if (verdict > verification->verdict)
        verification->verdict = verdict;
    if (verdict == VERDICT_FAIL && !verification->ended_at)
        verification->ended_at = step;
    if (verification->findings.size > FINDINGS_SHOWN_SIZE)
        return;
    buffer_printf(&verification->findings,
                  "  %s: ", step->channel ? step->name : localized(step->title));
    BUFFER_PRINTF_REST(&verification->findings, format);
    buffer_add_byte(&verification->findings, '\n');
}

static struct number_text shown(double value)
{
    return number_short(value, DECIMALS);
}

static void review_items(struct verification *verification, const struct step *step)
{
    bool can_fail = step->kind == STEP_CHECKS && verification->readings->procedure->gives_verdict;
    FOR_EACH (item, &step->items) {
        const struct answer *answer = reading_log_find_answer(verification->readings, item);
        verification->unanswered += !answer;
        if (!answer || answer->met)
            continue;
        if (step->kind == STEP_CONDITIONS && !verification->ended_at)
            verification->ended_at = step;
        enum verdict otherwise = step->kind == STEP_CONDITIONS ? VERDICT_INCOMPLETE : VERDICT_NONE;
        note(verification, step, can_fail ? VERDICT_FAIL : otherwise, _("not met: %s"),
             localized(item->title));
    }
}

static void note_missing_limit(struct verification *verification, const struct step *step,
                               const char *setpoint)
{
    struct setpoint_span span = tolerances_span(verification->tolerances, step->channel);
    if (isnan(span.from))
        note(verification, step, VERDICT_INCOMPLETE,
             _("no limit is stated at %s; give --limits, or a --device that has limits"), setpoint);
    else
        note(verification, step, VERDICT_INCOMPLETE,
             _("no limit is stated at %s; the limits reach from %s to %s %s"), setpoint,
             shown(span.from).text, shown(span.to).text, localized(step->channel->unit));
}

static void review_point(struct verification *verification, const struct step *step,
                         const struct judged_point *judged)
{
    bool gives_verdict = verification->readings->procedure->gives_verdict;
    struct number_text setpoint = shown(judged->point->setpoint);
    size_t count = judged->summary.count, repeats = step->channel->repeats;
    if (judged->verdict == VERDICT_FAIL && is_within_limit(judged))
        note(verification, step, VERDICT_FAIL, _("at %s the standard deviation is %s, over %s"),
             setpoint.text, shown(judged->summary.sd).text, shown(step->channel->sd_limit).text);
    else if (judged->verdict == VERDICT_FAIL)
        note(verification, step, VERDICT_FAIL, _("at %s the error is %s, and the limit %s"),
             setpoint.text, shown(judged->judged).text, shown(judged->limit).text);
    else if (gives_verdict && !judged->range)
        note_missing_limit(verification, step, setpoint.text);
    else if (count < repeats)
        note(verification, step, VERDICT_INCOMPLETE, _("readings at %s: %zu of %zu"), setpoint.text,
             count, repeats);
}

/* So that the table alone shows that a run is incomplete. NULL is any channel. */
static void mark_incomplete(struct verification *verification, const struct measurand *channel)
{
    FOR_EACH (judged, &verification->points)
        if (judged->verdict != VERDICT_FAIL && (!channel || judged->point->channel == channel))
            judged->verdict = VERDICT_INCOMPLETE;
}

static void review_channel(struct verification *verification, const struct step *step)
{
    const struct reading_log *readings = verification->readings;
    bool is_absent = !reading_log_count_points(readings, step->channel);
    if (is_absent && (readings->procedure->channels_alone || verification->ended_at))
        return;
    FOR_EACH (judged, &verification->points)
        if (judged->point->channel == step->channel)
            review_point(verification, step, judged);
    struct names missing = coverage_find_missing(readings, step->channel);
    FOR_EACH (text, &missing)
        note(verification, step, VERDICT_INCOMPLETE, "%s", *text);
    if (missing.count)
        mark_incomplete(verification, is_absent ? NULL : step->channel);
    names_free(&missing);
}

struct verification verification_judge(const struct reading_log *readings)
{
    const struct procedure *procedure = readings->procedure;
    struct verification verification = {.readings = readings,
                                        .tolerances = reading_log_tolerances(readings)};
    verification.verdict = !readings->points.count    ? VERDICT_INCOMPLETE
                           : procedure->gives_verdict ? VERDICT_PASS
                                                      : VERDICT_NONE;
    FOR_EACH (point, &readings->points)
        ARRAY_PUSH(&verification.points, verification_judge_point(readings, point));
    FOR_EACH (step, &procedure->steps) {
        if (step->channel)
            review_channel(&verification, step);
        else if (step->kind == STEP_CONDITIONS || step->kind == STEP_CHECKS)
            review_items(&verification, step);
    }
    const struct step *end = verification.ended_at;
    if (end && !end->channel)
        mark_incomplete(&verification, NULL);
    /* What is measured under the wrong conditions condemns no device. */
    if (end && end->kind == STEP_CONDITIONS)
        verification.verdict = VERDICT_INCOMPLETE;
    return verification;
}

void verification_free(struct verification *verification)
{
    free(verification->points.items);
    buffer_free(&verification->findings);
}

void verification_add_rows(const struct verification *verification, struct rows *rows)
{
    row_heading(rows, "channel,setpoint,n,mean,error,max_error,sd,limit,uncertainty,verdict");
    FOR_EACH (judged, &verification->points) {
        const struct measurand *channel = judged->point->channel;
        row_text(rows, channel->name);
        row_number(rows, judged->point->setpoint, WRITTEN_DECIMALS);
        row_number(rows, (double)judged->summary.count, 0);
        row_number(rows, judged->summary.mean, DECIMALS);
        row_number(rows, judged->error, DECIMALS);
        row_number(rows, channel->statistic == STATISTIC_SPREAD ? judged->judged : judged->largest,
                   DECIMALS);
        row_number(rows, judged->summary.sd, DECIMALS);
        row_number(rows, judged->limit, DECIMALS);
        row_fixed(rows, judged->budget.expanded, 3);
        row_text(rows, VERDICT_NAMES[judged->verdict]);
        row_end(rows);
    }
}

void verification_describe(const struct verification *verification, struct buffer *text)
{
    static const char *const SUMMARIES[] = {
        [VERDICT_NONE] = N_("Calibrated. The limits are for reference, so there is no verdict."),
        [VERDICT_PASS] = N_("Passed: every point is within its limit."),
        [VERDICT_INCOMPLETE] = N_("The run is incomplete."),
        [VERDICT_FAIL] = N_("Failed.")};
    buffer_printf(text, "%s\n%s", _(SUMMARIES[verification->verdict]),
                  buffer_text(&verification->findings));
    struct setpoint_span gap;
    FOR_EACH (step, &verification->readings->procedure->steps)
        if (step->channel && coverage_is_bunched(verification->readings, step->channel, &gap))
            buffer_printf(
                text,
                _("%s: no point lies between %s and %s, but the method wants them spread over the range.\n"),
                step->name, shown(gap.from).text, shown(gap.to).text);
    if (verification->verdict == VERDICT_PASS && verification->readings->procedure->channels_alone)
        buffer_printf(text, "%s\n", _("This covers only the channels that were measured."));
    if (verification->tolerances->source)
        buffer_printf(text, _("The limits are those of %s.\n"), verification->tolerances->source);
    if (verification->unanswered && !verification->ended_at)
        buffer_printf(text, _("Conditions and checks left to fill in on the form: %zu.\n"),
                      verification->unanswered);
    if (reading_log_has_origin(verification->readings, ORIGIN_SIMULATED))
        buffer_printf(text, "%s\n", _("The readings are simulated."));
}
