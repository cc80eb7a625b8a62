#include "model/sample.h"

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
