/* The limits that a verification holds its readings to, gathered from where they are stated. */
#pragma once

#include "metrology/procedure/procedure.h"
#include "wire/format/profile.h"

enum { TOLERANCES_RANGE_LIMIT = 1000 };

struct tolerances {
    struct limits limits;
    char *source; /* the device or the file that gave any of them; NULL if the procedure gave all */
};

/* For each channel, the first that has any: the table at `path`, the procedure, the device.
 * The table is `channel,from,to,absolute,percent`. `path` and `device` may be NULL.
 * Free the tolerances even if this fails. */
bool tolerances_gather(struct tolerances *tolerances, const struct procedure *procedure,
                       const char *path, const struct profile *device, struct error *error);
void tolerances_free(struct tolerances *tolerances);

/* The limit at a setpoint, or NULL. */
const struct limit *tolerances_find(const struct tolerances *tolerances,
                                    const struct measurand *channel, double setpoint);

struct setpoint_span {
    double from, to;
};

/* From the lowest setpoint that has a limit to the highest; NaN if the channel has none. */
struct setpoint_span tolerances_span(const struct tolerances *tolerances,
                                     const struct measurand *channel);
