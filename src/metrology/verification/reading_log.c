#include "metrology/verification/reading_log.h"

#define USUAL_DEVICE "eloks-01"

static bool lacks_limits(const struct procedure *procedure)
{
    FOR_EACH (step, &procedure->steps)
        if (step->channel && !step->channel->limits.count)
            return true;
    return false;
}

static bool gather_limits(struct reading_log *readings, const struct profile *device,
                          const char *limits, struct error *error)
{
    const struct procedure *procedure = readings->procedure;
    struct profile *usual = NULL;
    if (!device && !limits && lacks_limits(procedure) &&
        !(device = usual = profile_load(USUAL_DEVICE, error)))
        return false;
    readings->settling_s =
        device && !isnan(device->settling_s) ? device->settling_s : procedure->settling_s;
    bool gathered = tolerances_gather(&readings->given, procedure, limits, device, error);
    profile_free(usual);
    return gathered;
}

struct reading_log *reading_log_open(const char *procedure, const struct profile *device,
                                     const char *limits, struct error *error)
{
    struct reading_log *readings = NEW(struct reading_log);
    readings->procedure = procedure_load(procedure, error);
    if (readings->procedure && gather_limits(readings, device, limits, error))
        return readings;
    reading_log_close(readings);
    return NULL;
}

void reading_log_clear(struct reading_log *readings)
{
    FOR_EACH (point, &readings->points) {
        free(point->values.items);
        free(point->origins.items);
    }
    FOR_EACH (answer, &readings->answers)
        free(answer->text);
    readings->points.count = readings->answers.count = 0;
    tolerances_free(&readings->saved);
}

void reading_log_close(struct reading_log *readings)
{
    if (!readings)
        return;
    reading_log_clear(readings);
    free(readings->points.items);
    free(readings->answers.items);
    tolerances_free(&readings->given);
    procedure_free(readings->procedure);
    free(readings);
}

const struct tolerances *reading_log_tolerances(const struct reading_log *readings)
{
    return readings->saved.limits.count && !readings->prefers_given ? &readings->saved
                                                                    : &readings->given;
}

struct point *reading_log_find_point(const struct reading_log *readings,
                                     const struct measurand *channel, double setpoint)
{
    FOR_EACH (point, &readings->points)
        if (point->channel == channel && point->setpoint == setpoint)
            return point;
    return NULL;
}

struct point *reading_log_add_point(struct reading_log *readings, const struct measurand *channel,
                                    double setpoint)
{
    struct point *known = reading_log_find_point(readings, channel, setpoint);
    if (known)
        return known;
    ARRAY_PUSH(&readings->points, (struct point){.channel = channel, .setpoint = setpoint});
    return &readings->points.items[readings->points.count - 1];
}

size_t reading_log_count_points(const struct reading_log *readings, const struct measurand *channel)
{
    size_t count = 0;
    FOR_EACH (point, &readings->points)
        count += point->channel == channel;
    return count;
}

void point_add_value(struct point *point, double value, enum origin origin)
{
    ARRAY_PUSH(&point->values, value);
    ARRAY_PUSH(&point->origins, origin);
}

bool reading_log_has_origin(const struct reading_log *readings, enum origin origin)
{
    FOR_EACH (point, &readings->points)
        FOR_EACH (each, &point->origins)
            if (*each == origin)
                return true;
    return false;
}

const struct answer *reading_log_find_answer(const struct reading_log *readings,
                                             const struct item *item)
{
    FOR_EACH (answer, &readings->answers)
        if (answer->item == item)
            return answer;
    return NULL;
}

void reading_log_drop_answer(struct reading_log *readings, const struct item *item)
{
    size_t kept = 0;
    FOR_EACH (answer, &readings->answers) {
        if (answer->item == item)
            free(answer->text);
        else
            readings->answers.items[kept++] = *answer;
    }
    readings->answers.count = kept;
}

bool reading_log_answer(struct reading_log *readings, const struct step *step,
                        const struct item *item, const char *text, struct error *error)
{
    struct answer answer = {.item = item, .met = true};
    double value;
    if (step->kind == STEP_FACTS || step->kind == STEP_BLANKS) {
        answer.text = text_duplicate(text);
    } else if (isnan(item->low)) {
        if (!parse_yes_or_no(text, &answer.met, error))
            return false;
        answer.text = text_duplicate(answer.met ? "yes" : "no");
    } else if (number_parse(text, &value)) {
        answer.met = value >= item->low && value <= item->high;
        answer.text = text_format("%.15g", value);
    } else {
        return FAIL(error, _("'%.60s' is not a number"), text);
    }
    reading_log_drop_answer(readings, item);
    ARRAY_PUSH(&readings->answers, answer);
    return true;
}
