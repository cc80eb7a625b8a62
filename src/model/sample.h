/* What an oximeter says at one moment: the unit that flows from the wire to everything else. */
#pragma once

#include "model/channel.h"

/* From best to worst. Below STATUS_POOR there is no SpO2, pulse or PI. */
enum status {
    STATUS_OK,
    STATUS_POOR, /* the device gives values but warns of motion, weak pulse or interference */
    STATUS_NO_PULSE,
    STATUS_NO_PATIENT,
    STATUS_SENSOR_OFF,
    STATUS_NO_DATA,
    STATUS_COUNT
};

/* NaN is "no value". */
struct sample {
    double time_s;
    union {
        double values[CHANNEL_DERIVED]; /* by channel */
        struct {
            double pleth, red, ir; /* in the device's own units */
            double spo2, hr, pi;   /* the latest readings */
        };
    };
    enum status status;
    bool beat;         /* the device marks a beat here */
    double interval_s; /* the device's own, of the beat that ends here; 0 if none does */
};

struct samples ARRAY_OF(struct sample);

static inline struct sample sample_empty(double time_s, enum status status)
{
    struct sample sample = {.time_s = time_s, .status = status};
    for (size_t i = 0; i < COUNT_OF(sample.values); i++)
        sample.values[i] = NAN;
    return sample;
}

static inline bool sample_has_wave(const struct sample *sample)
{
    return !isnan(sample->pleth) || !isnan(sample->ir);
}

static inline bool sample_has_reading(const struct sample *sample)
{
    return !isnan(sample->spo2) || !isnan(sample->hr);
}

/* The wave as it is drawn: more blood lets less light through. */
static inline double sample_height(const struct sample *sample)
{
    return isnan(sample->pleth) ? -sample->ir : sample->pleth;
}

/* For a board that sends each of the two lights as the other. */
static inline struct sample sample_with_lights_swapped(const struct sample *sample)
{
    struct sample swapped = *sample;
    if (!isnan(sample->red)) {
        swapped.red = sample->ir;
        swapped.ir = sample->red;
    }
    return swapped;
}

typedef void sample_handler(void *context, const struct sample *sample);

/* As stored in files: "ok", "no-pulse". */
const char *status_name(enum status status);
bool status_parse(const char *name, enum status *status);

/* As shown to people, translated. */
const char *status_label(enum status status);
