#include "metrology/verification/reading_log.h"

#include "metrology/procedure/model_name.h"

static bool lacks_limits(const struct procedure *procedure)
{
    FOR_EACH (step, &procedure->steps)
        if (step->channel && !step->channel->limits.count)
            return true;
    return false;
}

static void infer_limits(struct reading_log *readings)
{
    const char *model = reading_log_text(readings, ITEM_MODEL);
    AUTO_FREE char *named = *model && !readings->device ? model_name_find_profile(model) : NULL;
    const char *usual = *model || !lacks_limits(readings->procedure) ? NULL : USUAL_DEVICE;
    const char *name = readings->device ? readings->device : named ? named : usual;
    struct error ignored; /* the verdict says that no limits are known */
    struct profile *device = name ? profile_load(name, &ignored) : NULL;
    tolerances_free(&readings->inferred);
    tolerances_fill(&readings->inferred, readings->procedure, device);
    profile_free(device);
}

struct reading_log *reading_log_open(const char *procedure, const struct profile *device,
                                     const char *limits, struct error *error)
{
    struct reading_log *readings = NEW(struct reading_log);
    readings->procedure = procedure_load(procedure, error);
    if (!readings->procedure || (limits && !tolerances_load(&readings->given, readings->procedure,
                                                            limits, &readings->notes, error))) {
        reading_log_close(readings);
        return NULL;
    }
    readings->is_given = device || limits;
    tolerances_fill(&readings->given, readings->procedure, device);
    reading_log_clear(readings);
    return readings;
}

static void free_entries(struct reading_log *readings)
{
    FOR_EACH (point, &readings->points) {
        free(point->values.items);
        free(point->provenances.items);
    }
    FOR_EACH (answer, &readings->answers)
        free(answer->text);
    FOR_EACH (old, &readings->superseded)
        free(old->text);
    free(readings->points.items);
    free(readings->answers.items);
    free(readings->superseded.items);
    free(readings->device);
    free(readings->curve);
    tolerances_free(&readings->inferred);
    tolerances_free(&readings->saved);
}

void reading_log_clear(struct reading_log *readings)
{
    free_entries(readings);
    *readings = (struct reading_log){.procedure = readings->procedure,
                                     .settled_s = NAN,
                                     .given = readings->given,
                                     .is_given = readings->is_given,
                                     .prefers_given = readings->prefers_given,
                                     .notes = readings->notes};
    infer_limits(readings);
}

void reading_log_close(struct reading_log *readings)
{
    if (!readings)
        return;
    free_entries(readings);
    tolerances_free(&readings->given);
    buffer_free(&readings->notes);
    procedure_free(readings->procedure);
    free(readings);
}

/* Saved limits that were only inferred hold while the record still points to their device. */
const struct tolerances *reading_log_tolerances(const struct reading_log *readings)
{
    const struct tolerances *own = readings->is_given ? &readings->given : &readings->inferred;
    bool keeps_saved =
        readings->saved_were_given || text_equal(own->source, readings->saved.source);
    return keeps_saved && !readings->prefers_given ? &readings->saved : own;
}

void reading_log_set_device(struct reading_log *readings, const char *name)
{
    free(readings->device);
    readings->device = text_duplicate(name);
    infer_limits(readings);
}

double ratio_of_setpoint(const struct curve *curve, const struct measurand *channel,
                         double setpoint)
{
    enum { RATIO_DECIMALS = 3 }; /* as simulators take it */
    if (!curve || channel->live_channel != LIVE_CHANNEL_SPO2 ||
        setpoint > curve->points.items[0].spo2 ||
        setpoint < curve->points.items[curve->points.count - 1].spo2)
        return NAN;
    return number_round(curve_ratio(curve, setpoint), RATIO_DECIMALS);
}

void reading_log_use_curve(struct reading_log *readings, const struct curve *curve)
{
    FOR_EACH (point, &readings->points)
        if (isnan(point->ratio))
            point->ratio = ratio_of_setpoint(curve, point->channel, point->setpoint);
    if (!readings->curve)
        readings->curve = text_duplicate(curve->name);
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
    ARRAY_PUSH(&readings->points,
               (struct point){.channel = channel, .setpoint = setpoint, .ratio = NAN});
    return &readings->points.items[readings->points.count - 1];
}

size_t reading_log_count_points(const struct reading_log *readings, const struct measurand *channel)
{
    size_t count = 0;
    FOR_EACH (point, &readings->points)
        count += point->channel == channel;
    return count;
}

void point_add_value(struct point *point, double value, struct provenance provenance)
{
    ARRAY_PUSH(&point->values, value);
    ARRAY_PUSH(&point->provenances, provenance);
}

void reading_log_supersede_value(struct reading_log *readings, struct point *point, size_t index)
{
    ARRAY_PUSH(&readings->superseded,
               (struct superseded){.channel = point->channel,
                                   .setpoint = point->setpoint,
                                   .value = point->values.items[index],
                                   .provenance = point->provenances.items[index]});
    point->provenances.count = --point->values.count;
    for (size_t i = index; i < point->values.count; i++) {
        point->values.items[i] = point->values.items[i + 1];
        point->provenances.items[i] = point->provenances.items[i + 1];
    }
}

bool reading_log_has_origin(const struct reading_log *readings, enum origin origin)
{
    FOR_EACH (point, &readings->points)
        FOR_EACH (each, &point->provenances)
            if (each->origin == origin)
                return true;
    FOR_EACH (old, &readings->superseded)
        if (old->channel && old->provenance.origin == origin)
            return true;
    return false;
}

bool answer_parse(const struct step *step, const struct item *item, const char *text,
                  struct answer *answer, struct error *error)
{
    *answer = (struct answer){.item = item, .met = true};
    double value;
    if (!step_has_questions(step)) {
        answer->text = text_duplicate(text);
    } else if (heading_is_among(text, "n/a|not applicable|н/п|неприменимо|не применяется|不适用")) {
        answer->text = text_duplicate(ANSWER_NOT_APPLICABLE);
    } else if (isnan(item->low)) {
        if (!parse_yes_or_no(text, &answer->met, error))
            return false;
        answer->text = text_duplicate(answer->met ? "yes" : "no");
    } else if (number_parse(text, &value)) {
        answer->met = value >= item->low && value <= item->high;
        answer->text = text_format("%.15g", value);
    } else {
        return FAIL(error, _("'%.60s' is not a number"), text);
    }
    return true;
}

void reading_log_add_answer(struct reading_log *readings, struct answer answer)
{
    ARRAY_PUSH(&readings->answers, answer);
    if (text_equal(answer.item->name, ITEM_MODEL))
        infer_limits(readings);
}

const struct answer *reading_log_find_answer(const struct reading_log *readings,
                                             const struct item *item)
{
    FOR_EACH (answer, &readings->answers)
        if (answer->item == item)
            return answer;
    return NULL;
}

void reading_log_supersede_answer(struct reading_log *readings, const struct item *item)
{
    size_t kept = 0;
    FOR_EACH (answer, &readings->answers) {
        if (answer->item == item)
            ARRAY_PUSH(&readings->superseded, (struct superseded){.item = item,
                                                                  .text = answer->text,
                                                                  .provenance.time = answer->time});
        else
            readings->answers.items[kept++] = *answer;
    }
    readings->answers.count = kept;
    infer_limits(readings);
}

const char *reading_log_text(const struct reading_log *readings, const char *name)
{
    FOR_EACH (answer, &readings->answers)
        if (text_equal(answer->item->name, name))
            return answer->text;
    return "";
}

struct day_span reading_log_days(const struct reading_log *readings)
{
    double stated = date_parse(reading_log_text(readings, ITEM_DATE));
    struct day_span days = {stated, stated};
    FOR_EACH (point, &readings->points) {
        FOR_EACH (each, &point->provenances) {
            double day = *each->time.text ? date_parse(each->time.text) : NAN;
            days = (struct day_span){fmin(days.first, day), fmax(days.last, day)};
        }
    }
    return days;
}

char *reading_log_describe(const struct reading_log *readings)
{
    const char *model = reading_log_text(readings, ITEM_MODEL);
    const char *serial = reading_log_text(readings, ITEM_SERIAL);
    double day = reading_log_days(readings).first;
    struct buffer text = {0};
    buffer_add_text(&text, *model ? model : _("an unnamed device"));
    if (*serial)
        buffer_printf(&text, _(", no. %s"), serial);
    if (!isnan(day))
        buffer_add_item(&text, ", ", date_write(day, language_code()).text);
    return text.data;
}
