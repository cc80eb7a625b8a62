#include "metrology/run/plan.h"

#include "base/decimal_mark.h"
#include "base/os/file.h"
#include "metrology/run/questions.h"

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
    struct verify_method method;
    struct curve *saved_curve; /* that the record names, unless the method has one */
    struct questions questions;
    struct plan_position position; /* of the present prompt */
};

static struct number_text shown(double value)
{
    return decimal_short(value, WRITTEN_DECIMALS);
}

static bool find_question(const struct verify_run *run, struct plan_position *position)
{
    const struct step *step = position->step;
    bool can_end = step->kind == STEP_CONDITIONS || run->readings->procedure->gives_verdict;
    FOR_EACH (item, &step->items) {
        const struct answer *answer = reading_log_find_answer(run->readings, item);
        position->item = item;
        position->ends_run = answer && !answer->met && can_end;
        if (position->ends_run || questions_is_open(&run->questions, item))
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

/* A device that has failed still needs its papers; a run that is void does not. */
static struct plan_position find_position(const struct verify_run *run)
{
    const struct measurand *only = run->readings->only;
    bool is_void = verification_standard(run->readings) != STANDARD_VALID, has_failed = false;
    FOR_EACH (step, &run->readings->procedure->steps) {
        struct plan_position position = {.step = step};
        bool found = step->channel
                         ? (!only || only == step->channel) && find_reading(run, &position)
                         : step_takes_answers(step) && find_question(run, &position);
        bool is_paperwork = step->kind <= STEP_BLANKS && !is_void;
        if (found && !position.ends_run && (is_paperwork || (!has_failed && !is_void)))
            return position;
        has_failed |= position.ends_run;
        is_void |= position.ends_run && step->kind == STEP_CONDITIONS;
    }
    return (struct plan_position){0};
}

/* A point keeps the R of its first reading. */
static double ratio_to_set(const struct verify_run *run)
{
    const struct plan_position *position = &run->position;
    return position->point && position->point->values.count
               ? position->point->ratio
               : ratio_of_setpoint(run->method.curve, position->step->channel, position->setpoint);
}

static double settling_s(const struct verify_run *run)
{
    const struct reading_log *readings = run->readings;
    return isnan(run->method.settling_s)
               ? (readings->is_given ? readings->given : readings->inferred).settling_s
               : run->method.settling_s;
}

static void describe_cautions(const struct verify_run *run, struct buffer *text)
{
    const struct reading_log *readings = run->readings;
    const struct measurand *channel = run->position.step->channel;
    const struct tolerances *tolerances = reading_log_tolerances(readings);
    double day = reading_log_days(readings).first;
    if (readings->procedure->gives_verdict && isnan(tolerances_span(tolerances, channel).from))
        buffer_printf(
            text, "\n%s",
            _("No limits are known for this device: there will be no verdict without --limits."));
    else if (readings->procedure->gives_verdict &&
             !tolerances_find(tolerances, channel, run->position.setpoint))
        buffer_printf(text, "\n%s", _("No limit is stated at this setpoint: choose another."));
    else if (tolerances->source)
        buffer_printf(text, _("\nLimits: %s"), tolerances->source);
    if (run->method.curve && channel->live_channel == LIVE_CHANNEL_SPO2 && isnan(ratio_to_set(run)))
        buffer_printf(text, _("\nThe curve %s gives no R for this point."),
                      run->method.curve->name);
    if (day < date_today())
        buffer_printf(text, _("\nWarning: this record is of %s, and will mix days."),
                      date_write(day, language_code()).text);
}

static void describe_setting(const struct verify_run *run, const struct prompt *prompt,
                             struct buffer *text)
{
    const struct plan_position *position = &run->position;
    const struct measurand *channel = position->step->channel;
    if (!isnan(ratio_to_set(run)))
        buffer_printf(
            text, _("Set the simulator to R = %s (SpO2 %s %%) and a pulse of %s per minute."),
            shown(ratio_to_set(run)).text, shown(prompt->spo2).text, shown(prompt->hr).text);
    else if (channel->live_channel)
        buffer_printf(text, _("Set the simulator to SpO2 %s %% and a pulse of %s per minute."),
                      shown(prompt->spo2).text, shown(prompt->hr).text);
    else
        buffer_printf(text, _("Setpoint: %s %s."), shown(position->setpoint).text,
                      localized(channel->unit));
    if (*localized(channel->instruction))
        buffer_printf(text, " %s", localized(channel->instruction));
    describe_cautions(run, text);
}

static void prompt_reading(const struct verify_run *run, struct prompt *prompt)
{
    const struct plan_position *position = &run->position;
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
                              .settling_s = settling_s(run)};
    snprintf(prompt->heading, sizeof prompt->heading, _("Point %zu/%zu, reading %zu/%zu. %s"),
             position->point_number, channel->setpoints.count,
             position->point ? position->point->values.count + 1 : 1, channel->repeats,
             localized(channel->title));
    AUTO_FREE struct buffer text = {0};
    describe_setting(run, prompt, &text);
    text_copy(prompt->text, sizeof prompt->text, buffer_text(&text));
}

static bool check_limits(const struct reading_log *readings, struct error *error)
{
    FOR_EACH (step, &readings->procedure->steps)
        if (step->channel && readings->procedure->gives_verdict && readings->is_given &&
            isnan(tolerances_span(reading_log_tolerances(readings), step->channel).from))
            return FAIL(error,
                        _("no limits are known for %s; add them to the device's profile, or give "
                          "'oxibench verify' a table of them with --limits"),
                        step->name);
    return true;
}

static bool choose_curve(struct verify_run *run, const char *path, struct error *error)
{
    const char *saved = run->readings->curve;
    if (saved && !run->method.curve)
        run->method.curve = run->saved_curve = curve_load(saved, error);
    return !saved || (run->method.curve && text_equal(saved, run->method.curve->name)) ||
           FAIL(error, _("%s was begun with the curve %s; give that with --curve"), path, saved);
}

/* Blanks are left to the form, and so are questions that were open when a later reading was taken.
 */
static void skip_past_questions(struct verify_run *run)
{
    const struct steps *steps = &run->readings->procedure->steps;
    bool has_points_after = false;
    for (size_t i = steps->count; i-- > 0;) {
        has_points_after |= reading_log_count_points(run->readings, steps->items[i].channel) > 0;
        FOR_EACH (item, &steps->items[i].items)
            if (has_points_after || steps->items[i].kind == STEP_BLANKS)
                questions_skip(&run->questions, item);
    }
}

static bool resume(void *state, const char *path, struct error *error)
{
    struct verify_run *run = state;
    struct reading_log *readings = run->readings;
    reading_log_clear(readings);
    if ((file_exists(path) && !reading_log_load(readings, path, true, error)) ||
        !check_limits(readings, error) || !choose_curve(run, path, error))
        return false;
    if (readings->is_journal_copy)
        return FAIL(error, _("%s is the journal's copy; correct the record in its own file"), path);
    if (run->method.only || !run->method.corrects) {
        readings->only = run->method.only;
        readings->asks_all = !readings->only;
    }
    skip_past_questions(run);
    AUTO_FREE struct buffer left_out = {0}; /* `oxibench journal` tells of them */
    run->questions.journal = record_journal_load(&left_out);
    return true;
}

/* Whether nothing but facts is left to ask. Those are then skipped. */
static bool close_if_finished(struct verify_run *run)
{
    struct skipped_items *skipped = &run->questions.skipped;
    size_t before = skipped->count;
    FOR_EACH (step, &run->readings->procedure->steps)
        FOR_EACH (item, &step->items)
            if (step->kind == STEP_FACTS)
                questions_skip(&run->questions, item);
    bool is_finished = !find_position(run).step;
    skipped->count = is_finished ? skipped->count : before;
    return is_finished;
}

static bool recall(void *state, struct error *note)
{
    struct verify_run *run = state;
    if (!run->readings->points.count && !run->readings->answers.count)
        return true;
    AUTO_FREE char *whose = reading_log_describe(run->readings);
    if (close_if_finished(run) && !run->method.corrects)
        return FAIL(
            note,
            _("this is the finished record of %s. For the next device, name a new file; to correct this one, give --redo"),
            whose);
    error_set(note, _("Going on with the record of %s."), whose);
    return true;
}

/* The simulator stands in for whatever model is named. Readings from two kinds of device fit the
 * limits of neither, so the record then names both, which is no profile. */
static bool identify(void *state, const struct device *device)
{
    struct reading_log *readings = ((struct verify_run *)state)->readings;
    const struct receiver *receiver = device_receiver(device);
    readings->is_simulated |= device_is_simulated(device) &&
                              !reading_log_has_origin(readings, ORIGIN_TYPED) &&
                              !reading_log_has_origin(readings, ORIGIN_PORT);
    if (!receiver || !receiver->profile || device_is_simulated(device))
        return false;
    const char *name = receiver->profile->name, *earlier = readings->device;
    if (earlier && heading_is_among(name, earlier))
        return false;
    bool is_second = earlier && reading_log_has_origin(readings, ORIGIN_PORT);
    AUTO_FREE char *names =
        is_second ? text_format("%s | %s", earlier, name) : text_duplicate(name);
    reading_log_set_device(readings, names);
    return true;
}

static void next(void *state, struct prompt *prompt)
{
    struct verify_run *run = state;
    struct plan_position position = run->position = find_position(run);
    *prompt = (struct prompt){.kind = PROMPT_NONE};
    if (position.item)
        questions_prompt(&run->questions, position.step, position.item, prompt);
    else if (position.step)
        prompt_reading(run, prompt);
}

static bool answer(void *state, const char *text, struct error *error)
{
    struct verify_run *run = state;
    return questions_answer(&run->questions, run->position.step, run->position.item, text, error);
}

/* A record has the date of its first reading. */
static void note_date(struct verify_run *run)
{
    const struct step *step;
    const struct item *item = procedure_find_item(run->readings->procedure, ITEM_DATE, &step);
    struct error no_date;
    if (item && !reading_log_find_answer(run->readings, item))
        questions_write(&run->questions, step, item,
                        date_write(reading_log_days(run->readings).first, NULL).text, &no_date);
}

static void record(void *state, double value, struct provenance provenance)
{
    struct verify_run *run = state;
    struct reading_log *readings = run->readings;
    const struct measurand *channel = run->position.step->channel;
    double ratio = ratio_to_set(run);
    struct point *point = reading_log_add_point(readings, channel, run->position.setpoint);
    point->ratio = ratio;
    point_add_value(point, value, provenance);
    if (!isnan(ratio) && !readings->curve && run->method.curve)
        readings->curve = text_duplicate(run->method.curve->name);
    if (channel->live_channel)
        readings->settled_s = fmin(readings->settled_s, settling_s(run));
    note_date(run);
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
    struct plan_line line = {.verdict = judged.verdict,
                             .readings = {point->values.count, point->values.items}};
    snprintf(line.key, sizeof line.key, "%s %s", point->channel->name,
             number_short(point->setpoint, WRITTEN_DECIMALS).text);
    text_copy(line.label, sizeof line.label, line.key);
    AUTO_FREE struct buffer figures = {0};
    FOR_EACH (value, &point->values)
        buffer_printf(&figures, "%s ", shown(*value).text);
    if (point->values.count && judged.range)
        buffer_printf(&figures, _(" error %s, limit %s"), decimal_short(judged.judged, 4).text,
                      decimal_short(judged.limit, 4).text);
    text_copy(line.figures, sizeof line.figures, buffer_text(&figures));
    return line;
}

/* `answer` is NULL for a question that was skipped. */
static struct plan_line line_of_item(const struct step *step, const struct item *item,
                                     const struct answer *answer)
{
    struct plan_line line = {.verdict = !answer || answer->met ? VERDICT_NONE : VERDICT_FAIL};
    const char *figures = answer ? questions_label(step, answer->text) : _("skipped");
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
            bool was_asked = step_takes_answers(step) && step->kind != STEP_BLANKS &&
                             !questions_is_open(&run->questions, item);
            if (was_asked || (given && !text_equal(item->name, ITEM_DATE)))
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

/* "spo2 95", or with the number of one reading: "spo2 95 #2". */
static bool redo_readings(struct reading_log *readings, const char *key)
{
    AUTO_FREE char *name = text_duplicate(key);
    char *mark = strchr(name, '#');
    double number = NAN;
    if (mark)
        *mark++ = '\0';
    struct point *point = find_point_by_key(readings, text_trim(name));
    if (!point || (mark && (!number_parse(mark, &number) || number != floor(number) || number < 1 ||
                            number > (double)point->values.count)))
        return false;
    if (mark)
        reading_log_supersede_value(readings, point, (size_t)number - 1);
    while (!mark && point->values.count)
        reading_log_supersede_value(readings, point, 0);
    return true;
}

static bool redo(void *state, const char *key)
{
    struct verify_run *run = state;
    const struct step *step;
    const struct item *item = procedure_find_item(run->readings->procedure, key, &step);
    if (item)
        questions_reopen(&run->questions, step, item);
    return item || redo_readings(run->readings, key);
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
    struct verify_run *run = state;
    questions_free(&run->questions);
    curve_free(run->saved_curve);
    free(run);
}

struct plan plan_verify(struct reading_log *readings, struct verify_method method)
{
    static const struct plan_actions ACTIONS = {.resume = resume,
                                                .recall = recall,
                                                .identify = identify,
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
    *run =
        (struct verify_run){.readings = readings, .method = method, .questions.readings = readings};
    return (struct plan){&ACTIONS, run, localized(readings->procedure->title)};
}
