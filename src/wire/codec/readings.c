#include "wire/codec/readings.h"

static const double WRAP_MEMORY_S = 12, LONGEST_WRAP_MEMORY_S = 60, INTERVALS_MEMORY_S = 8;
static const double WRAP_JUMP = 0.75, WRAP_DRIFT = 0.15; /* of the highest proven value */

struct readings readings_start(const struct wire_format *format, double reading_interval_s)
{
    struct readings readings = {.format = format, .lifetime_s = 1 + 2.5 * reading_interval_s};
    for (int id = 0; id < CHANNEL_DERIVED; id++)
        readings.values[id].value = readings.unproven[id].value = NAN;
    for (size_t i = 0; i < COUNT_OF(readings.intervals); i++)
        readings.intervals[i].value = NAN;
    return readings;
}

/* A number that outgrows its bits starts again from 0, and may climb back among the proven values.
 * No body changes by so much in one step. After a blank it is still wrapped if it goes on from
 * where it was. */
static bool is_proven(struct readings *readings, enum channel id, const struct field *field,
                      double value, double now_s)
{
    /* A 0 is as likely to mean "no value" as to be a wrap. */
    if (!field_is_limited(field) || isnan(value) || value == 0)
        return true;
    struct timed_value *last = &readings->unproven[id];
    double rise = value - last->value;
    double age_s = now_s - last->time_s, jump = fabs(rise) / field->proven.high;
    bool is_recent = age_s <= fmax(WRAP_MEMORY_S, readings->lifetime_s);
    if (value < field->proven.low || (is_recent && jump > WRAP_JUMP))
        readings->has_wrapped[id] = value < field->proven.low || rise < 0;
    else if (!is_recent)
        readings->has_wrapped[id] &= age_s < LONGEST_WRAP_MEMORY_S && jump < WRAP_DRIFT;
    *last = (struct timed_value){value, now_s};
    return !readings->has_wrapped[id] && value >= field->proven.low && value <= field->proven.high;
}

unsigned readings_take(struct readings *readings, const struct packet *packet,
                       const struct scope *scope, int slot, double now_s)
{
    unsigned carried = 0;
    struct sample read = sample_empty(now_s, STATUS_OK);
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_DERIVED; id++) {
        const struct field *field = packet->fields[id].items;
        if (!field_is_due(field, scope, slot))
            continue;
        double value = read.values[id] = field_read(field, scope);
        bool is_good = is_proven(readings, id, field, value, now_s) &&
                       channel_is_valid(channel_info(id, readings->format->added), value);
        readings->values[id] = (struct timed_value){is_good ? value : NAN, now_s};
        carried |= 1U << id;
    }
    readings->was_impossible = carried && !channel_blank_invalid(&read.values[CHANNEL_READINGS]);
    for (enum flag_id id = 0; id < FLAG_BEAT; id++)
        if (packet->flags[id].count && flag_rule_is_present(&packet->flags[id], scope))
            readings->flags[id] =
                (struct timed_value){flag_rule_holds(&packet->flags[id], scope), now_s};
    return carried;
}

static double value_if_fresh(const struct readings *readings, const struct timed_value *held,
                             double now_s)
{
    return now_s - held->time_s <= readings->lifetime_s ? held->value : NAN;
}

static bool is_raised(const struct readings *readings, int flag, double now_s)
{
    return value_if_fresh(readings, &readings->flags[flag], now_s) > 0;
}

double readings_take_beat(struct readings *readings, double now_s)
{
    double interval_s = readings->values[readings->format->interval].value / 1000;
    struct timed_value *intervals = readings->intervals;
    memmove(intervals + 1, intervals, sizeof readings->intervals - sizeof *intervals);
    intervals[0] = (struct timed_value){interval_s, now_s};
    return isnan(interval_s) ? 0 : interval_s;
}

/* By the median of three, which one missed or early beat does not move. */
static double pulse_of_intervals(const struct readings *readings, double now_s)
{
    const struct timed_value *intervals = readings->intervals;
    double a = intervals[0].value, b = intervals[1].value, c = intervals[2].value;
    bool has_three = !isnan(a + b + c) && now_s - intervals[2].time_s < INTERVALS_MEMORY_S;
    return number_round(60 / (has_three ? fmax(fmin(a, b), fmin(fmax(a, b), c)) : a), 1);
}

void readings_fill(const struct readings *readings, double now_s, struct sample *sample)
{
    enum status status = STATUS_OK;
    for (int flag = FLAG_POOR; flag <= FLAG_SENSOR_OFF; flag++)
        if (is_raised(readings, flag, now_s))
            status = (enum status)(STATUS_POOR + flag);
    const struct wire_format *format = readings->format;
    bool hidden = status > STATUS_POOR && !format->trust_values;
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_DERIVED; id++) {
        enum channel judged_as = id == format->interval ? CHANNEL_HR : id;
        bool missing =
            judged_as < CHANNEL_ADDED &&
            (hidden || is_raised(readings, FLAG_NO_SPO2 + (int)judged_as - CHANNEL_SPO2, now_s));
        sample->values[id] = missing ? NAN : value_if_fresh(readings, &readings->values[id], now_s);
    }
    if (wire_format_has(format, format->interval)) {
        if (isnan(sample->values[format->interval]))
            sample->interval_s = 0;
        else if (!wire_format_has(format, CHANNEL_HR))
            sample->hr = pulse_of_intervals(readings, now_s);
    }
    if (sample_has_reading(sample))
        status = status == STATUS_OK ? STATUS_OK : STATUS_POOR;
    else if (status <= STATUS_POOR && (format->has_readings || !sample_has_wave(sample)))
        status = STATUS_NO_PULSE; /* a waveform alone is for the bench to judge */
    if (status > STATUS_POOR)
        sample->pi = NAN;
    sample->status = status;
}
