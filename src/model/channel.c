#include "model/channel.h"

#define ANY -INFINITY, INFINITY

static const struct channel_info CHANNELS[CHANNEL_COUNT] = {
    [CHANNEL_PLETH] = {"pleth", N_("Pleth"), "a.u.", N_("Pulse wave, arb. units"), ANY, 6},
    [CHANNEL_RED] = {"red", "Red", "a.u.", N_("Red light, arb. units"), ANY, 6},
    [CHANNEL_IR] = {"ir", "IR", "a.u.", N_("Infrared light, arb. units"), ANY, 6},
    [CHANNEL_SPO2] = {"spo2", "SpO2", "%", N_("SpO2, %"), 2, 100, 2},
    [CHANNEL_HR] = {"hr", N_("Pulse"), "bpm", N_("Pulse, /min"), 10, 350, 2},
    [CHANNEL_PI] = {"pi", "PI", "%", N_("Perfusion index, %"), 0.001, 100, 2},
    /* A table may give its wave in volts. */
    [CHANNEL_AMPLITUDE] = {"amplitude", N_("Wave amplitude"), "a.u.",
                           N_("Wave amplitude, arb. units"), ANY, 6},
    [CHANNEL_BENCH_SPO2] = {"bench_spo2", "SpO2", "%", N_("SpO2 from the wave, %"), ANY, 1},
    [CHANNEL_BENCH_HR] = {"bench_hr", N_("Pulse"), "bpm", N_("Pulse from the wave, /min"), ANY, 1},
    [CHANNEL_BREATHING] = {"breathing_rate", "Resp", "/min", N_("Breathing rate, /min"), ANY, 1},
};

const struct channel_info *channel_info(enum channel channel, const struct added_channels *added)
{
    bool is_added = added && channel >= CHANNEL_ADDED && channel < CHANNEL_DERIVED;
    return is_added ? &added->items[channel - CHANNEL_ADDED] : &CHANNELS[channel];
}

enum channel channel_find(const char *key, const struct added_channels *added)
{
    enum channel channel = 0;
    while (channel < CHANNEL_COUNT && !(*key && text_equal(channel_info(channel, added)->key, key)))
        channel++;
    return channel;
}

struct channel_info *channel_add(struct added_channels *added, const char *key)
{
    if (added->count == ADDED_CHANNEL_LIMIT)
        return NULL;
    struct channel_info *info = &added->items[added->count++];
    *info = (struct channel_info){.low = -INFINITY, .high = INFINITY, .decimals = 2};
    text_copy(info->key, sizeof info->key, key);
    text_make_printable(info->key, "");
    channel_set_title(info, NULL, NULL);
    return info;
}

void channel_set_title(struct channel_info *info, const char *title, const char *unit)
{
    text_copy(info->title, sizeof info->title, title && *title ? title : info->key);
    text_copy(info->unit, sizeof info->unit, unit ? unit : "");
    text_make_printable(info->title, "");
    text_make_printable(info->unit, "");
    snprintf(info->label, sizeof info->label, "%s%s%s", info->title, *info->unit ? ", " : "",
             info->unit);
}

enum channel channel_add_interval(struct added_channels *added)
{
    struct channel_info *info = channel_add(added, INTERVAL_KEY);
    if (!info)
        return CHANNEL_DERIVED;
    channel_set_title(info, _("Beat interval"), _("ms"));
    info->low = 200;
    info->high = 3000;
    return channel_find(INTERVAL_KEY, added);
}

static bool is_no_value_code(double value)
{
    static const double CODES[] = {-1, 0, 127, 255, 500, 511, 655.35, 999, 65535};
    bool is_code = isnan(value);
    for (size_t i = 0; i < COUNT_OF(CODES); i++)
        is_code |= value == CODES[i];
    return is_code;
}

bool channel_blank_invalid(double *readings)
{
    /* 255 is the commonest code, and 127 is one beside the same code for no SpO2. */
    double *hr = &readings[CHANNEL_HR - CHANNEL_READINGS];
    if (*hr == 255 || (*hr == 127 && *readings == 127))
        *hr = NAN;
    bool is_explained = true;
    for (enum channel channel = CHANNEL_READINGS; channel < CHANNEL_ADDED; channel++, readings++) {
        if (channel_is_valid(&CHANNELS[channel], *readings))
            continue;
        is_explained &= is_no_value_code(*readings);
        *readings = NAN;
    }
    return is_explained;
}
