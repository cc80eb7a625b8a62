#include "metrology/run/plan.h"

#include <time.h>

#include "base/os/file.h"

/* Where the procedure leaves the other setting free. */
static const double USUAL_SPO2 = 95, USUAL_HR = 70;

/* What is wanted next: an item, or else a reading; nothing if there is no step. */
struct plan_position {
    const struct step *step;
    const struct item *item;
    double setpoint;
    struct point *point; /* NULL before its first reading */
    size_t point_number;
    bool ends_run;
};

struct verify_run {
    struct reading_log *readings;
    const struct measurand *only;
    struct skipped_items ARRAY_OF(const struct item *) skipped;
    struct plan_position position; /* of the present prompt */
};

static struct number_text shown(double value)
{
    return number_short(value, WRITTEN_DECIMALS);
}

static bool is_asked(const struct step *step)
{
    return step_takes_answers(step) && step->kind != STEP_BLANKS;
}

static bool is_skipped(const struct verify_run *run, const struct item *item)
{
    FOR_EACH (each, &run->skipped)
        if (*each == item)
            return true;
    return false;
}

static bool find_question(const struct verify_run *run, struct plan_position *position)
{
    const struct step *step = position->step;
    bool can_end = step->kind == STEP_CONDITIONS || run->readings->procedure->gives_verdict;
    FOR_EACH (item, &step->items) {
        const struct answer *answer = reading_log_find_answer(run->readings, item);
        position->item = item;
        position->ends_run = answer && !answer->met && can_end;
        if (position->ends_run || (!answer && !is_skipped(run, item)))
            return true;
    }
    return false;
}

/* A setpoint that the operator has moved stands in for the listed one of the same number. */
static bool find_new_point(const struct reading_log *readings, struct plan_position *position)
{
    const struct measurand *channel = position->step->channel;
    size_t listed = channel->setpoints.count, taken = position->point_number++;
    if (taken >= listed && channel->coverage != COVERAGE_LISTED)
        return false;
    for (size_t i = 0; i < listed; i++) {
        position->setpoint = channel->setpoints.items[(taken + i) % listed];
        if (!reading_log_find_point(readings, channel, position->setpoint))
            return true;
    }
    return false;
}

/* A channel is measured to its end even after a point has failed: the protocol needs them all. */
static bool find_reading(const struct verify_run *run, struct plan_position *position)
{
    const struct reading_log *readings = run->readings;
    const struct measurand *channel = position->step->channel;
    bool has_failed = false;
    FOR_EACH (point, &readings->points) {
        if (point->channel != channel)
            continue;
        position->point_number++;
        if (point->values.count < channel->repeats) {
            position->point = point;
            position->setpoint = point->setpoint;
            return true;
        }
        has_failed |= verification_judge_point(readings, point).verdict == VERDICT_FAIL;
    }
    if (find_new_point(readings, position))
        return true;
    return position->ends_run = has_failed;
}

static struct plan_position find_position(const struct verify_run *run)
{
    FOR_EACH (step, &run->readings->procedure->steps) {
        struct plan_position position = {.step = step};
        bool found = step->channel ? (!run->only || run->only == step->channel) &&
                                         find_reading(run, &position)
                                   : is_asked(step) && find_question(run, &position);
        if (found)
            return position.ends_run ? (struct plan_position){0} : position;
    }
    return (struct plan_position){0};
}

static void prompt_question(const struct plan_position *position, struct prompt *prompt)
{
    const struct item *item = position->item;
    const struct items *items = &position->step->items;
    snprintf(prompt->heading, sizeof prompt->heading, "%s  %td/%zu",
             localized(position->step->title), item - items->items + 1, items->count);
    text_copy(prompt->text, sizeof prompt->text, localized(item->title));
    prompt->kind = position->step->kind == STEP_FACTS ? PROMPT_TEXT : PROMPT_YES_NO;
    if (isnan(item->low))
        return;
    prompt->kind = PROMPT_NUMBER;
    snprintf(prompt->text, sizeof prompt->text, _("%s (from %s to %s)"), localized(item->title),
             shown(item->low).text, shown(item->high).text);
}

static void describe_setting(const struct reading_log *readings,
                             const struct plan_position *position, const struct prompt *prompt,
                             struct buffer *text)
{
    const struct measurand *channel = position->step->channel;
    if (channel->live_channel)
        buffer_printf(text, _("Set the simulator to SpO2 %s %% and a pulse of %s per minute."),
                      shown(prompt->spo2).text, shown(prompt->hr).text);
    else
        buffer_printf(text, _("Setpoint: %s %s."), shown(position->setpoint).text,
                      localized(channel->unit));
    if (*localized(channel->instruction))
        buffer_printf(text, " %s", localized(channel->instruction));
    const struct tolerances *tolerances = reading_log_tolerances(readings);
    if (readings->procedure->gives_verdict &&
        !tolerances_find(tolerances, channel, position->setpoint))
        buffer_printf(text, "\n%s", _("No limit is stated at this setpoint: choose another."));
    else if (tolerances->source)
        buffer_printf(text, _("\nLimits: %s"), tolerances->source);
}

static void prompt_reading(const struct reading_log *readings, const struct plan_position *position,
                           struct prompt *prompt)
{
    const struct measurand *channel = position->step->channel;
    bool is_pulse = channel->live_channel == LIVE_CHANNEL_HR;
    double usual = is_pulse ? USUAL_SPO2 : USUAL_HR;
    double other = isnan(channel->other_setting) ? usual : channel->other_setting;
    *prompt = (struct prompt){.kind = PROMPT_READING,
                              .live_channel = channel->live_channel,
                              .spo2 = is_pulse ? other : position->setpoint,
                              .ratio = NAN,
                              .hr = is_pulse ? position->setpoint : other,
                              .reinserts = true,
                              .settling_s = readings->settling_s};
    snprintf(prompt->heading, sizeof prompt->heading, _("Point %zu/%zu, reading %zu/%zu. %s"),
             position->point_number, channel->setpoints.count,
             position->point ? position->point->values.count + 1 : 1, channel->repeats,
             localized(channel->title));
    AUTO_FREE struct buffer text = {0};
    describe_setting(readings, position, prompt, &text);
    text_copy(prompt->text, sizeof prompt->text, buffer_text(&text));
}

static bool check_limits(const struct reading_log *readings, struct error *error)
{
    FOR_EACH (step, &readings->procedure->steps)
        if (step->channel && readings->procedure->gives_verdict &&
            isnan(tolerances_span(reading_log_tolerances(readings), step->channel).from))
            return FAIL(error,
                        _("no limits are known for %s; add them to the device's profile, or give "
                          "'oxibench verify' a table of them with --limits"),
                        step->name);
    return true;
}

/* Questions that were left open before a reading was taken are not asked over again. */
static bool resume(void *state, const char *path, struct error *error)
{
    struct verify_run *run = state;
    reading_log_clear(run->readings);
    if ((file_exists(path) && !reading_log_load(run->readings, path, true, error)) ||
        !check_limits(run->readings, error))
        return false;
    const struct steps *steps = &run->readings->procedure->steps;
    bool has_points_after = false;
    for (size_t i = steps->count; i-- > 0;) {
        has_points_after |= reading_log_count_points(run->readings, steps->items[i].channel) > 0;
        FOR_EACH (item, &steps->items[i].items)
            if (has_points_after)
                ARRAY_PUSH(&run->skipped, item);
    }
    return true;
}

static void next(void *state, struct prompt *prompt)
{
    struct verify_run *run = state;
    struct plan_position position = run->position = find_position(run);
    *prompt = (struct prompt){.kind = PROMPT_NONE};
    if (position.item)
        prompt_question(&position, prompt);
    else if (position.step)
        prompt_reading(run->readings, &position, prompt);
}

static bool answer(void *state, const char *text, struct error *error)
{
    struct verify_run *run = state;
    struct plan_position position = run->position;
    if (*text)
        return reading_log_answer(run->readings, position.step, position.item, text, error);
    ARRAY_PUSH(&run->skipped, position.item);
    return true;
}

static void note_date(struct reading_log *readings)
{
    const struct step *step;
    const struct item *item = procedure_find_item(readings->procedure, "date", &step);
    char today[32];
    struct tm local;
    struct error no_date;
    if (item && localtime_r(&(time_t){time(NULL)}, &local) &&
        strftime(today, sizeof today, "%Y-%m-%d", &local))
        reading_log_answer(readings, step, item, today, &no_date);
}

static void record(void *state, double value, enum origin origin)
{
    struct verify_run *run = state;
    struct reading_log *readings = run->readings;
    struct plan_position position = run->position;
    point_add_value(reading_log_add_point(readings, position.step->channel, position.setpoint),
                    value, origin);
    note_date(readings);
}

static bool move(void *state, double setpoint, struct error *error)
{
    struct verify_run *run = state;
    struct reading_log *readings = run->readings;
    struct plan_position position = run->position;
    const struct measurand *channel = position.step->channel;
    if (channel->coverage == COVERAGE_LISTED)
        return FAIL(error, _("the procedure fixes the setpoints of this channel"));
    if ((position.point && position.point->values.count) ||
        reading_log_find_point(readings, channel, setpoint))
        return FAIL(error, _("a point that has readings cannot be changed; redo it first"));
    (position.point ? position.point : reading_log_add_point(readings, channel, setpoint))
        ->setpoint = setpoint;
    return true;
}

static struct plan_line line_of_point(const struct reading_log *readings, const struct point *point)
{
    struct judged_point judged = verification_judge_point(readings, point);
    struct plan_line line = {.verdict = judged.verdict};
    snprintf(line.key, sizeof line.key, "%s %s", point->channel->name, shown(point->setpoint).text);
    text_copy(line.label, sizeof line.label, line.key);
    AUTO_FREE struct buffer figures = {0};
    FOR_EACH (value, &point->values)
        buffer_printf(&figures, "%s ", shown(*value).text);
    if (point->values.count && judged.range)
        buffer_printf(&figures, _(" error %s, limit %s"), number_short(judged.judged, 4).text,
                      number_short(judged.limit, 4).text);
    text_copy(line.figures, sizeof line.figures, buffer_text(&figures));
    return line;
}

/* `answer` is NULL for a question that was skipped. */
static struct plan_line line_of_item(const struct step *step, const struct item *item,
                                     const struct answer *answer)
{
    struct plan_line line = {.verdict = !answer || answer->met ? VERDICT_NONE : VERDICT_FAIL};
    const char *figures = answer ? answer->text : _("skipped");
    if (answer && step->kind != STEP_FACTS && isnan(item->low))
        figures = answer->met ? _("yes") : _("no");
    text_copy(line.key, sizeof line.key, item->name);
    text_copy(line.label, sizeof line.label, localized(item->title));
    text_copy(line.figures, sizeof line.figures, figures);
    return line;
}

static void list(const void *state, struct plan_lines *lines)
{
    const struct verify_run *run = state;
    FOR_EACH (step, &run->readings->procedure->steps) {
        FOR_EACH (item, &step->items) {
            const struct answer *given = reading_log_find_answer(run->readings, item);
            if (is_asked(step) && (given || is_skipped(run, item)))
                ARRAY_PUSH(lines, line_of_item(step, item, given));
        }
        FOR_EACH (point, &run->readings->points)
            if (point->channel == step->channel && point->values.count)
                ARRAY_PUSH(lines, line_of_point(run->readings, point));
    }
}

/* From a channel's name and a setpoint: "spo2 95". */
static struct point *find_point_by_key(const struct reading_log *readings, const char *key)
{
    const char *space = strrchr(key, ' ');
    double setpoint;
    if (!space || !number_parse(space, &setpoint))
        return NULL;
    AUTO_FREE char *name = text_format("%.*s", (int)(space - key), key);
    const struct measurand *channel = procedure_find_channel(readings->procedure, name);
    return reading_log_find_point(readings, channel, setpoint);
}

static bool redo(void *state, const char *key)
{
    struct verify_run *run = state;
    struct point *point = find_point_by_key(run->readings, key);
    if (point) {
        point->values.count = point->origins.count = 0;
        return true;
    }
    const struct step *step;
    const struct item *item = procedure_find_item(run->readings->procedure, key, &step);
    reading_log_drop_answer(run->readings, item);
    FOR_EACH (each, &run->skipped)
        if (*each == item)
            *each = NULL;
    return item != NULL;
}

static void conclude(const void *state, struct buffer *text)
{
    const struct reading_log *readings = ((const struct verify_run *)state)->readings;
    struct verification verification = verification_judge(readings);
    verification_describe(&verification, text);
    verification_free(&verification);
}

static bool has_origin(const void *state, enum origin origin)
{
    return reading_log_has_origin(((const struct verify_run *)state)->readings, origin);
}

static bool save(const void *state, const char *path, struct error *error)
{
    return reading_log_save(((const struct verify_run *)state)->readings, path, error);
}

static void close_run(void *state)
{
    free(((struct verify_run *)state)->skipped.items);
    free(state);
}

struct plan plan_verify(struct reading_log *readings, const struct measurand *only)
{
    static const struct plan_actions ACTIONS = {.resume = resume,
                                                .next = next,
                                                .answer = answer,
                                                .record = record,
                                                .move = move,
                                                .redo = redo,
                                                .list = list,
                                                .conclude = conclude,
                                                .has_origin = has_origin,
                                                .save = save,
                                                .close = close_run};
    struct verify_run *run = NEW(struct verify_run);
    *run = (struct verify_run){.readings = readings, .only = only};
    return (struct plan){&ACTIONS, run, localized(readings->procedure->title)};
}
