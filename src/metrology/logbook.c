#include "metrology/logbook.h"

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "metrology/name.h"

#define USUAL_DEVICE "eloks-01"

static bool lacks_limits(const struct procedure *procedure)
{
    FOR_EACH (step, &procedure->steps)
        if (step->channel && !step->channel->limits.count)
            return true;
    return false;
}

static bool gather_limits(struct logbook *logbook, const struct profile *device, const char *limits,
                          struct error *error)
{
    const struct procedure *procedure = logbook->procedure;
    struct profile *usual = NULL;
    if (!device && !limits && lacks_limits(procedure) &&
        !(device = usual = profile_load(USUAL_DEVICE, error)))
        return false;
    logbook->settling_s =
        device && !isnan(device->settling_s) ? device->settling_s : procedure->settling_s;
    bool gathered = tolerances_gather(&logbook->given, procedure, limits, device, error);
    profile_free(usual);
    return gathered;
}

struct logbook *logbook_open(const char *procedure, const struct profile *device,
                             const char *limits, struct error *error)
{
    struct logbook *logbook = NEW(struct logbook);
    logbook->procedure = procedure_load(procedure, error);
    if (logbook->procedure && gather_limits(logbook, device, limits, error))
        return logbook;
    logbook_close(logbook);
    return NULL;
}

void logbook_clear(struct logbook *logbook)
{
    FOR_EACH (point, &logbook->points) {
        free(point->values.items);
        free(point->origins.items);
    }
    FOR_EACH (answer, &logbook->answers)
        free(answer->text);
    logbook->points.count = logbook->answers.count = 0;
    tolerances_free(&logbook->saved);
}

void logbook_close(struct logbook *logbook)
{
    if (!logbook)
        return;
    logbook_clear(logbook);
    free(logbook->points.items);
    free(logbook->answers.items);
    tolerances_free(&logbook->given);
    procedure_free(logbook->procedure);
    free(logbook);
}

const struct tolerances *logbook_tolerances(const struct logbook *logbook)
{
    return logbook->saved.limits.count && !logbook->prefers_given ? &logbook->saved
                                                                  : &logbook->given;
}

struct point *logbook_find_point(const struct logbook *logbook, const struct measurand *channel,
                                 double setpoint)
{
    FOR_EACH (point, &logbook->points)
        if (point->channel == channel && point->setpoint == setpoint)
            return point;
    return NULL;
}

struct point *logbook_add_point(struct logbook *logbook, const struct measurand *channel,
                                double setpoint)
{
    struct point *known = logbook_find_point(logbook, channel, setpoint);
    if (known)
        return known;
    ARRAY_PUSH(&logbook->points, (struct point){.channel = channel, .setpoint = setpoint});
    return &logbook->points.items[logbook->points.count - 1];
}

size_t logbook_count_points(const struct logbook *logbook, const struct measurand *channel)
{
    size_t count = 0;
    FOR_EACH (point, &logbook->points)
        count += point->channel == channel;
    return count;
}

void point_add_value(struct point *point, double value, enum origin origin)
{
    ARRAY_PUSH(&point->values, value);
    ARRAY_PUSH(&point->origins, origin);
}

bool logbook_has_origin(const struct logbook *logbook, enum origin origin)
{
    FOR_EACH (point, &logbook->points)
        FOR_EACH (each, &point->origins)
            if (*each == origin)
                return true;
    return false;
}

const struct answer *logbook_find_answer(const struct logbook *logbook, const struct item *item)
{
    FOR_EACH (answer, &logbook->answers)
        if (answer->item == item)
            return answer;
    return NULL;
}

void logbook_drop_answer(struct logbook *logbook, const struct item *item)
{
    size_t kept = 0;
    FOR_EACH (answer, &logbook->answers) {
        if (answer->item == item)
            free(answer->text);
        else
            logbook->answers.items[kept++] = *answer;
    }
    logbook->answers.count = kept;
}

bool logbook_parse_yes_or_no(const char *text, bool *yes, struct error *error)
{
    *yes = name_is_among(text, "yes|y|pass|да|д|是|符合");
    return *yes || name_is_among(text, "no|n|fail|нет|н|否|不符合") ||
           FAIL(error, _("answer yes or no, not '%.60s'"), text);
}

static bool parse_check(const char *text, struct answer *answer, struct error *error)
{
    if (!logbook_parse_yes_or_no(text, &answer->met, error))
        return false;
    answer->text = text_duplicate(answer->met ? "yes" : "no");
    return true;
}

static bool parse_condition(const char *text, struct answer *answer, struct error *error)
{
    double value;
    if (!number_parse(text, &value))
        return FAIL(error, _("'%.60s' is not a number"), text);
    answer->met = value >= answer->item->low && value <= answer->item->high;
    answer->text = text_format("%.15g", value);
    return true;
}

bool logbook_answer(struct logbook *logbook, const struct step *step, const struct item *item,
                    const char *text, struct error *error)
{
    struct answer answer = {.item = item, .met = true};
    if (step->kind == STEP_FACTS || step->kind == STEP_BLANKS)
        answer.text = text_duplicate(text);
    else if (!(isnan(item->low) ? parse_check : parse_condition)(text, &answer, error))
        return false;
    logbook_drop_answer(logbook, item);
    ARRAY_PUSH(&logbook->answers, answer);
    return true;
}
