#include "metrology/verification/verification.h"

#include "base/decimal_mark.h"
#include "metrology/procedure/model_name.h"
#include "metrology/verification/coverage.h"

enum { DECIMALS = 4, FINDINGS_SHOWN_SIZE = 4096 };

static const char *const VERDICT_NAMES[] = {[VERDICT_NONE] = "",
                                            [VERDICT_PASS] = N_("pass"),
                                            [VERDICT_INCOMPLETE] = N_("incomplete"),
                                            [VERDICT_FAIL] = N_("fail")};

const char *verdict_name(enum verdict verdict)
{
    return VERDICT_NAMES[verdict];
}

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
    if (judged->summary.count >= channel->repeats)
        return judged->is_beyond ? VERDICT_FAIL : VERDICT_PASS;
    /* More readings could still bring a mean back, but never a largest deviation or a spread. */
    return is_within_limit(judged) || channel->statistic == STATISTIC_MEAN ? VERDICT_INCOMPLETE
                                                                           : VERDICT_FAIL;
}

/* A value in another range than its setpoint is held to the stricter of the two. */
static void hold_to_limit(struct judged_point *judged, const struct tolerances *tolerances,
                          double error)
{
    const struct measurand *channel = judged->point->channel;
    double setpoint = judged->point->setpoint;
    const struct limit *own = tolerances_find(tolerances, channel, setpoint);
    const struct limit *other =
        channel->limit_by_setpoint || channel->statistic == STATISTIC_SPREAD
            ? own
            : tolerances_find(tolerances, channel,
                              number_round(setpoint + error, WRITTEN_DECIMALS));
    judged->judged = error;
    judged->range = limit_at(other, setpoint) < limit_at(own, setpoint) ? other : own;
    judged->limit = limit_at(judged->range, setpoint);
}

/* The largest deviation may pass where a smaller one, in a stricter range, does not. */
static void hold_each_to_limit(struct judged_point *judged, const struct tolerances *tolerances)
{
    FOR_EACH (value, &judged->point->values) {
        struct judged_point each = *judged;
        hold_to_limit(&each, tolerances, *value - judged->point->setpoint);
        if (is_within_limit(judged) && !is_within_limit(&each))
            *judged = each;
    }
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
                                  .budget = uncertainty_budget(channel, summary.sd, summary.count)};
    const double statistics[] = {[STATISTIC_LARGEST] = judged.largest,
                                 [STATISTIC_MEAN] = judged.error,
                                 [STATISTIC_SPREAD] = summary.max - summary.min};
    hold_to_limit(&judged, tolerances, statistics[channel->statistic]);
    if (channel->statistic == STATISTIC_LARGEST)
        hold_each_to_limit(&judged, tolerances);
    bool is_scattered = !isnan(summary.sd + channel->sd_limit) &&
                        !limit_holds(summary.sd, channel->sd_limit, point->setpoint);
    judged.is_beyond = is_scattered || (judged.range && summary.count && !is_within_limit(&judged));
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
    return decimal_short(value, DECIMALS);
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

enum standard_state verification_standard(const struct reading_log *readings)
{
    const char *valid = reading_log_text(readings, ITEM_STANDARD_VALID);
    double day = reading_log_days(readings).last;
    if (*valid && isnan(date_parse(valid)))
        return STANDARD_UNREADABLE;
    return date_parse(valid) < (isnan(day) ? date_today() : day) ? STANDARD_EXPIRED
                                                                 : STANDARD_VALID;
}

/* An unfit standard voids the run, as a condition that is not met does. */
static void review_standard(struct verification *verification)
{
    const struct reading_log *readings = verification->readings;
    const char *valid = reading_log_text(readings, ITEM_STANDARD_VALID);
    enum standard_state state = verification_standard(readings);
    if (state == STANDARD_VALID)
        return;
    const struct step *step;
    procedure_find_item(readings->procedure, ITEM_STANDARD_VALID, &step);
    verification->ended_at = step;
    note(
        verification, step, VERDICT_INCOMPLETE,
        state == STANDARD_UNREADABLE ? _("'%.60s' is no date; write it like 2027-03-01")
        : isnan(reading_log_days(readings).last)
            ? _("its certificate expired on %s, and no row 'date' gives an earlier day for the work")
            : _("its certificate expired on %s, before the day of the work"),
        valid);
}

static void review_point(struct verification *verification, const struct step *step,
                         const struct judged_point *judged)
{
    bool gives_verdict = verification->readings->procedure->gives_verdict;
    struct number_text setpoint = shown(judged->point->setpoint);
    size_t count = judged->summary.count, repeats = step->channel->repeats;
    struct setpoint_span span = tolerances_span(verification->tolerances, step->channel);
    enum verdict excess = gives_verdict ? VERDICT_FAIL : VERDICT_NONE;
    bool is_beyond = gives_verdict ? judged->verdict == VERDICT_FAIL : judged->is_beyond;
    FOR_EACH (taken, &judged->point->provenances)
        verification->flagged += taken->is_flagged;
    if (is_beyond && (!judged->range || is_within_limit(judged)))
        note(verification, step, excess, _("at %s the standard deviation is %s, over %s"),
             setpoint.text, shown(judged->summary.sd).text, shown(step->channel->sd_limit).text);
    else if (is_beyond)
        note(verification, step, excess,
             gives_verdict ? _("at %s the error is %s, and the limit %s")
                           : _("at %s the error is %s, beyond the reference limit of %s"),
             setpoint.text, shown(judged->judged).text, shown(judged->limit).text);
    else if (gives_verdict && !judged->range && !isnan(span.from))
        note(verification, step, VERDICT_INCOMPLETE,
             _("no limit is stated at %s; the limits reach from %s to %s %s"), setpoint.text,
             shown(span.from).text, shown(span.to).text, localized(step->channel->unit));
    if (count < repeats && judged->verdict != VERDICT_FAIL)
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

static void review_limits(struct verification *verification, const struct step *step)
{
    const struct reading_log *readings = verification->readings;
    if (!readings->procedure->gives_verdict ||
        !isnan(tolerances_span(verification->tolerances, step->channel).from))
        return;
    const char *name = readings->device ? readings->device : reading_log_text(readings, ITEM_MODEL);
    note(verification, step, VERDICT_INCOMPLETE,
         _("no limits are known for %.60s; give --limits, or a --device that has limits"),
         *name ? name : _("this device"));
}

static void review_channel(struct verification *verification, const struct step *step)
{
    const struct reading_log *readings = verification->readings;
    bool is_absent = !reading_log_count_points(readings, step->channel);
    bool is_wanted = !readings->procedure->channels_alone || readings->asks_all ||
                     readings->only == step->channel;
    if (is_absent && (!is_wanted || verification->ended_at))
        return;
    review_limits(verification, step);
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
    review_standard(&verification);
    FOR_EACH (step, &procedure->steps) {
        if (step->channel)
            review_channel(&verification, step);
        else if (step_has_questions(step))
            review_items(&verification, step);
    }
    const struct step *end = verification.ended_at;
    if (end && !end->channel)
        mark_incomplete(&verification, NULL);
    /* What is measured under the wrong conditions condemns no device. */
    if (end && !end->channel && end->kind != STEP_CHECKS)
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

static void describe_limits(const struct verification *verification, struct buffer *text)
{
    const struct reading_log *readings = verification->readings;
    const char *source = verification->tolerances->source,
               *model = reading_log_text(readings, ITEM_MODEL);
    if (!source)
        return;
    buffer_printf(text, _("The limits are those of %s.\n"), source);
    AUTO_FREE char *named = *model ? model_name_find_profile(model) : NULL;
    if (*model && !text_equal(named, source) && !strchr(source, '.'))
        buffer_printf(text, _("Check that they apply to the record's model, %.60s.\n"), model);
    else if (!*model && !readings->device && !readings->is_given && !readings->saved_were_given)
        buffer_add_text(text,
                        _("No model is named; for another one, give --device or --limits.\n"));
}

/* What leaves the verdict as it is, but the signer must know. */
static void describe_cautions(const struct verification *verification, struct buffer *text)
{
    const struct reading_log *readings = verification->readings;
    struct day_span days = reading_log_days(readings);
    if (verification->flagged)
        buffer_printf(text, _("Readings that the oximeter itself flagged as doubtful: %zu.\n"),
                      verification->flagged);
    if (readings->superseded.count)
        buffer_printf(text,
                      _("Readings and answers that were taken again: %zu. The form lists them.\n"),
                      readings->superseded.count);
    if (days.first < days.last)
        buffer_printf(
            text,
            _("Warning: the record mixes days, from %s to %s, under one set of conditions.\n"),
            date_write(days.first, language_code()).text,
            date_write(days.last, language_code()).text);
    if (readings->is_simulated)
        buffer_printf(text, "%s\n", _("The readings are simulated."));
    buffer_add_text(text, buffer_text(&readings->notes));
}

void verification_describe(const struct verification *verification, struct buffer *text)
{
    static const char *const SUMMARIES[] = {
        [VERDICT_NONE] = N_("Calibrated. The limits are for reference, so there is no verdict."),
        [VERDICT_PASS] = N_("Passed: every point is within its limit."),
        [VERDICT_INCOMPLETE] = N_("The run is incomplete."),
        [VERDICT_FAIL] = N_("Failed.")};
    bool is_provisional = verification->verdict == VERDICT_PASS && verification->unanswered;
    if (is_provisional)
        buffer_printf(text, _("The readings pass; conditions and checks left to answer: %zu.\n"),
                      verification->unanswered);
    else
        buffer_printf(text, "%s\n", _(SUMMARIES[verification->verdict]));
    buffer_add_text(text, buffer_text(&verification->findings));
    if (verification->verdict == VERDICT_PASS && verification->readings->procedure->channels_alone)
        buffer_printf(text, "%s\n", _("This covers only the channels that were measured."));
    describe_limits(verification, text);
    if (verification->unanswered && !verification->ended_at && !is_provisional)
        buffer_printf(text, _("Conditions and checks left to fill in on the form: %zu.\n"),
                      verification->unanswered);
    describe_cautions(verification, text);
}
