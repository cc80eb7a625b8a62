#include "model/sample.h"

#include <strings.h>

#include "base/core/language.h"

static const struct {
    const char *name, *label;
} STATUSES[STATUS_COUNT] = {
    [STATUS_OK] = {"ok", N_("Signal ok")},
    [STATUS_POOR] = {"poor", N_("Poor signal")},
    [STATUS_NO_PULSE] = {"no-pulse", N_("No pulse")},
    [STATUS_NO_PATIENT] = {"no-patient", N_("No patient")},
    [STATUS_SENSOR_OFF] = {"sensor-off", N_("Sensor off")},
    [STATUS_NO_DATA] = {"no-data", N_("No data")},
};

const char *status_name(enum status status)
{
    return STATUSES[status].name;
}

const char *status_label(enum status status)
{
    return _(STATUSES[status].label);
}

bool status_parse(const char *name, enum status *status)
{
    for (enum status candidate = STATUS_OK; candidate < STATUS_COUNT; candidate++) {
        if (strcasecmp(name, STATUSES[candidate].name) == 0) {
            *status = candidate;
            return true;
        }
    }
    return false;
}

static bool keep_within(double *value, double low, double high)
{
    static const double NO_VALUE_CODES[] = {-1, 0, 127, 255, 500, 511, 655.35, 999, 65535};
    if (isnan(*value) || (*value >= low && *value <= high && *value != 255))
        return true;
    bool is_code = false;
    for (size_t i = 0; i < COUNT_OF(NO_VALUE_CODES); i++)
        is_code |= *value == NO_VALUE_CODES[i];
    *value = NAN;
    return is_code;
}

bool sample_drop_impossible(struct sample *sample)
{
    /* 127 is a possible pulse, but not beside the same code for no SpO2. */
    if (sample->spo2 == 127 && sample->hr == 127)
        sample->hr = NAN;
    bool spo2_known = keep_within(&sample->spo2, 2, 100);
    bool hr_known = keep_within(&sample->hr, 10, 350);
    return keep_within(&sample->pi, 0.001, 100) && spo2_known && hr_known;
}
