#include "metrology/plan_verify.h"

#include <string.h>
#include <time.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"

/* Where the procedure leaves the other setting free. */
static const double USUAL_SPO2 = 95, USUAL_HR = 70;

/* What is wanted next: an item, or else a reading; nothing if there is no step. */
struct place {
    const struct step *step;
    const struct item *item;
    double setpoint;
    struct point *point; /* NULL before its first reading */
    size_t point_number;
    bool ends_run;
};

struct verify_run {
    struct logbook *logbook;
    const struct measurand *only;
    struct passed_items ARRAY_OF(const struct item *) passed_over;
    struct place place; /* of the present prompt */
};

static struct number_text shown(double value)
{
    return number_short(value, WRITTEN_DECIMALS);
}

static bool is_asked(const struct step *step)
{
    return step_takes_answers(step) && step->kind != STEP_BLANKS;
}

static bool is_passed_over(const struct verify_run *run, const struct item *item)
{
    FOR_EACH (passed, &run->passed_over)
        if (*passed == item)
            return true;
    return false;
}

static bool find_question(const struct verify_run *run, struct place *place)
{
    const struct step *step = place->step;
    bool can_end = step->kind == STEP_CONDITIONS || run->logbook->procedure->gives_verdict;
    FOR_EACH (item, &step->items) {
        const struct answer *answer = logbook_find_answer(run->logbook, item);
        place->item = item;
        place->ends_run = answer && !answer->met && can_end;
        if (place->ends_run || (!answer && !is_passed_over(run, item)))
            return true;
    }
    return false;
}

/* A setpoint that the operator has moved stands in for the listed one of the same number. */
static bool find_new_point(const struct logbook *logbook, struct place *place)
{
    const struct measurand *channel = place->step->channel;
    size_t listed = channel->setpoints.count, taken = place->point_number++;
    if (taken >= listed && channel->coverage != COVERAGE_LISTED)
        return false;
    for (size_t i = 0; i < listed; i++) {
        place->setpoint = channel->setpoints.items[(taken + i) % listed];
        if (!logbook_find_point(logbook, channel, place->setpoint))
            return true;
    }
    return false;
}

/* A channel is measured to its end even after a point has failed: the protocol needs them all. */
static bool find_reading(const struct verify_run *run, struct place *place)
{
    const struct logbook *logbook = run->logbook;
    const struct measurand *channel = place->step->channel;
    bool has_failed = false;
    FOR_EACH (point, &logbook->points) {
        if (point->channel != channel)
            continue;
        place->point_number++;
        if (point->values.count < channel->repeats) {
            place->point = point;
            place->setpoint = point->setpoint;
            return true;
        }
        has_failed |= verification_judge_point(logbook, point).verdict == VERDICT_FAIL;
    }
    if (find_new_point(logbook, place))
        return true;
    return place->ends_run = has_failed;
}

static struct place find_place(const struct verify_run *run)
{
    FOR_EACH (step, &run->logbook->procedure->steps) {
        struct place place = {.step = step};
        bool found = step->channel
                         ? (!run->only || run->only == step->channel) && find_reading(run, &place)
                         : is_asked(step) && find_question(run, &place);
        if (found)
            return place.ends_run ? (struct place){0} : place;
    }
    return (struct place){0};
}

static void prompt_question(const struct place *place, struct prompt *prompt)
{
    const struct item *item = place->item;
    const struct items *items = &place->step->items;
    snprintf(prompt->heading, sizeof prompt->heading, "%s  %td/%zu",
             phrase_shown(place->step->title), item - items->items + 1, items->count);
    text_copy(prompt->text, sizeof prompt->text, phrase_shown(item->title));
    prompt->kind = place->step->kind == STEP_FACTS ? PROMPT_TEXT : PROMPT_YES_NO;
    if (isnan(item->low))
        return;
    prompt->kind = PROMPT_NUMBER;
    snprintf(prompt->text, sizeof prompt->text, _("%s (from %s to %s)"), phrase_shown(item->title),
             shown(item->low).text, shown(item->high).text);
}

static void describe_setting(const struct logbook *logbook, const struct place *place,
                             const struct prompt *prompt, struct buffer *text)
{
    const struct measurand *channel = place->step->channel;
    if (channel->watched)
        buffer_printf(text, _("Set the simulator to SpO2 %s %% and a pulse of %s per minute."),
                      shown(prompt->spo2).text, shown(prompt->hr).text);
    else
        buffer_printf(text, _("Setpoint: %s %s."), shown(place->setpoint).text,
                      phrase_shown(channel->unit));
    if (*phrase_shown(channel->instruction))
        buffer_printf(text, " %s", phrase_shown(channel->instruction));
    const struct tolerances *tolerances = logbook_tolerances(logbook);
    if (logbook->procedure->gives_verdict && !tolerances_find(tolerances, channel, place->setpoint))
        buffer_printf(text, "\n%s", _("No limit is stated at this setpoint: choose another."));
    else if (tolerances->source)
        buffer_printf(text, _("\nLimits: %s"), tolerances->source);
}

static void prompt_reading(const struct logbook *logbook, const struct place *place,
                           struct prompt *prompt)
{
    const struct measurand *channel = place->step->channel;
    bool is_pulse = channel->watched == WATCHED_HR;
    double usual = is_pulse ? USUAL_SPO2 : USUAL_HR;
    double other = isnan(channel->other_setting) ? usual : channel->other_setting;
    *prompt = (struct prompt){.kind = PROMPT_READING,
                              .watched = channel->watched,
                              .spo2 = is_pulse ? other : place->setpoint,
                              .ratio = NAN,
                              .hr = is_pulse ? place->setpoint : other,
                              .reinserts = true,
                              .settling_s = logbook->settling_s};
    snprintf(prompt->heading, sizeof prompt->heading, _("Point %zu/%zu, reading %zu/%zu. %s"),
             place->point_number, channel->setpoints.count,
             place->point ? place->point->values.count + 1 : 1, channel->repeats,
             phrase_shown(channel->title));
    struct buffer text = {0};
    describe_setting(logbook, place, prompt, &text);
    text_copy(prompt->text, sizeof prompt->text, buffer_text(&text));
    buffer_free(&text);
}

static bool check_limits(const struct logbook *logbook, struct error *error)
{
    FOR_EACH (step, &logbook->procedure->steps)
        if (step->channel && logbook->procedure->gives_verdict &&
            isnan(tolerances_span(logbook_tolerances(logbook), step->channel).from))
            return FAIL(error,
                        _("no limits are known for %s; add them to the device's profile, or give "
                          "'oxibench verify' a table of them with --limits"),
                        step->name);
    return true;
}

static bool has_points_after(const struct logbook *logbook, const struct step *step)
{
    FOR_EACH (later, &logbook->procedure->steps)
        if (later > step && logbook_count_points(logbook, later->channel))
            return true;
    return false;
}

/* Questions that were left open before a reading was taken are not asked over again. */
static bool resume(void *state, const char *path, struct error *error)
{
    struct verify_run *run = state;
    if (!logbook_resume(run->logbook, path, error) || !check_limits(run->logbook, error))
        return false;
    FOR_EACH (step, &run->logbook->procedure->steps)
        if (is_asked(step) && has_points_after(run->logbook, step))
            FOR_EACH (item, &step->items)
                ARRAY_PUSH(&run->passed_over, item);
    return true;
}

static void next(void *state, struct prompt *prompt)
{
    struct verify_run *run = state;
    struct place place = run->place = find_place(run);
    *prompt = (struct prompt){.kind = PROMPT_NONE};
    if (place.item)
        prompt_question(&place, prompt);
    else if (place.step)
        prompt_reading(run->logbook, &place, prompt);
}

static bool answer(void *state, const char *text, struct error *error)
{
    struct verify_run *run = state;
    struct place place = run->place;
    if (*text)
        return logbook_answer(run->logbook, place.step, place.item, text, error);
    ARRAY_PUSH(&run->passed_over, place.item);
    return true;
}

static void note_date(struct logbook *logbook)
{
    const struct step *step;
    const struct item *item = procedure_find_item(logbook->procedure, "date", &step);
    char today[32];
    struct tm local;
    struct error no_date;
    if (item && localtime_r(&(time_t){time(NULL)}, &local) &&
        strftime(today, sizeof today, "%Y-%m-%d", &local))
        logbook_answer(logbook, step, item, today, &no_date);
}

static void record(void *state, double value, enum origin origin)
{
    struct verify_run *run = state;
    struct logbook *logbook = run->logbook;
    struct place place = run->place;
    point_add_value(logbook_add_point(logbook, place.step->channel, place.setpoint), value, origin);
    note_date(logbook);
}

static bool move(void *state, double setpoint, struct error *error)
{
    struct verify_run *run = state;
    struct logbook *logbook = run->logbook;
    struct place place = run->place;
    const struct measurand *channel = place.step->channel;
    if (channel->coverage == COVERAGE_LISTED)
        return FAIL(error, _("the procedure fixes the setpoints of this channel"));
    if ((place.point && place.point->values.count) ||
        logbook_find_point(logbook, channel, setpoint))
        return FAIL(error, _("a point that has readings cannot be changed; redo it first"));
    (place.point ? place.point : logbook_add_point(logbook, channel, setpoint))->setpoint =
        setpoint;
    return true;
}

static struct plan_line line_of_point(const struct logbook *logbook, const struct point *point)
{
    struct judged_point judged = verification_judge_point(logbook, point);
    struct plan_line line = {.verdict = judged.verdict};
    snprintf(line.key, sizeof line.key, "%s %s", point->channel->name, shown(point->setpoint).text);
    text_copy(line.label, sizeof line.label, line.key);
    struct buffer figures = {0};
    FOR_EACH (value, &point->values)
        buffer_printf(&figures, "%s ", shown(*value).text);
    if (point->values.count && judged.range)
        buffer_printf(&figures, _(" error %s, limit %s"), number_short(judged.judged, 4).text,
                      number_short(judged.limit, 4).text);
    text_copy(line.figures, sizeof line.figures, buffer_text(&figures));
    buffer_free(&figures);
    return line;
}

/* `answer` is NULL for a question that was passed over. */
static struct plan_line line_of_item(const struct step *step, const struct item *item,
                                     const struct answer *answer)
{
    struct plan_line line = {.verdict = !answer || answer->met ? VERDICT_NONE : VERDICT_FAIL};
    const char *figures = answer ? answer->text : _("passed over");
    if (answer && step->kind != STEP_FACTS && isnan(item->low))
        figures = answer->met ? _("yes") : _("no");
    text_copy(line.key, sizeof line.key, item->name);
    text_copy(line.label, sizeof line.label, phrase_shown(item->title));
    text_copy(line.figures, sizeof line.figures, figures);
    return line;
}

static void list(const void *state, struct plan_lines *lines)
{
    const struct verify_run *run = state;
    FOR_EACH (step, &run->logbook->procedure->steps) {
        FOR_EACH (item, &step->items) {
            const struct answer *given = logbook_find_answer(run->logbook, item);
            if (is_asked(step) && (given || is_passed_over(run, item)))
                ARRAY_PUSH(lines, line_of_item(step, item, given));
        }
        FOR_EACH (point, &run->logbook->points)
            if (point->channel == step->channel && point->values.count)
                ARRAY_PUSH(lines, line_of_point(run->logbook, point));
    }
}

/* From a channel's name and a setpoint: "spo2 95". */
static struct point *find_point_by_key(const struct logbook *logbook, const char *key)
{
    const char *space = strrchr(key, ' ');
    double setpoint;
    if (!space || !number_parse(space, &setpoint))
        return NULL;
    char *name = text_format("%.*s", (int)(space - key), key);
    const struct measurand *channel = procedure_find_channel(logbook->procedure, name);
    free(name);
    return logbook_find_point(logbook, channel, setpoint);
}

static bool redo(void *state, const char *key)
{
    struct verify_run *run = state;
    struct point *point = find_point_by_key(run->logbook, key);
    if (point) {
        point->values.count = point->origins.count = 0;
        return true;
    }
    const struct step *step;
    const struct item *item = procedure_find_item(run->logbook->procedure, key, &step);
    logbook_drop_answer(run->logbook, item);
    FOR_EACH (passed, &run->passed_over)
        if (*passed == item)
            *passed = NULL;
    return item != NULL;
}

static void conclude(const void *state, struct buffer *text)
{
    const struct logbook *logbook = ((const struct verify_run *)state)->logbook;
    struct verification verification = verification_judge(logbook);
    verification_describe(&verification, text);
    verification_free(&verification);
}

static bool has_origin(const void *state, enum origin origin)
{
    return logbook_has_origin(((const struct verify_run *)state)->logbook, origin);
}

static bool save(const void *state, const char *path, struct error *error)
{
    return logbook_save(((const struct verify_run *)state)->logbook, path, error);
}

static void close_run(void *state)
{
    free(((struct verify_run *)state)->passed_over.items);
    free(state);
}

struct plan plan_verify(struct logbook *logbook, const struct measurand *only)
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
    *run = (struct verify_run){.logbook = logbook, .only = only};
    return (struct plan){&ACTIONS, run, phrase_shown(logbook->procedure->title)};
}
