#include "wire/codec/readings.h"

struct readings readings_start(const struct wire_format *format, double reading_interval_s)
{
    struct readings readings = {.format = format, .lifetime_s = 1 + 2.5 * reading_interval_s};
    for (int id = 0; id < CHANNEL_DERIVED; id++)
        readings.values[id].value = NAN;
    return readings;
}

unsigned readings_take(struct readings *readings, const struct packet *packet,
                       const struct scope *scope, int slot, double now_s)
{
    unsigned carried = 0;
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_DERIVED; id++) {
        const struct field *field = packet->fields[id].items;
        if (!field_is_due(field, scope, slot))
            continue;
        double value = field_read(field, scope);
        readings->values[id] = (struct timed_value){
            channel_is_valid(channel_info(id, readings->format->added), value) ? value : NAN,
            now_s};
        carried |= 1U << id;
    }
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

void readings_fill(const struct readings *readings, double now_s, struct sample *sample)
{
    enum status status = STATUS_OK;
    for (int flag = FLAG_POOR; flag <= FLAG_SENSOR_OFF; flag++)
        if (is_raised(readings, flag, now_s))
            status = (enum status)(STATUS_POOR + flag);
    bool hidden = status > STATUS_POOR && !readings->format->trust_values;
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_DERIVED; id++) {
        bool missing =
            id < CHANNEL_ADDED &&
            (hidden || is_raised(readings, FLAG_NO_SPO2 + (int)id - CHANNEL_SPO2, now_s));
        sample->values[id] = missing ? NAN : value_if_fresh(readings, &readings->values[id], now_s);
    }
    if (!isnan(sample->spo2) || !isnan(sample->hr))
        status = status == STATUS_OK ? STATUS_OK : STATUS_POOR;
    else if (status <= STATUS_POOR && (readings->format->has_readings || !sample_has_wave(sample)))
        status = STATUS_NO_PULSE; /* a waveform alone is for the bench to judge */
    if (status > STATUS_POOR)
        sample->pi = NAN;
    sample->status = status;
}
