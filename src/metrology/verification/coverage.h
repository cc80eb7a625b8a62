/* Whether a channel was measured at the points that its procedure asks for. */
#pragma once

#include "base/data.h"
#include "metrology/verification/reading_log.h"

/* A translated phrase for each thing that is missing, if any. The caller frees them. */
struct names coverage_find_missing(const struct reading_log *readings,
                                   const struct measurand *channel);

/* Whether its points should be spread but leave `gap` untried: over half of its range, or over a
 * quarter at either end. */
bool coverage_is_bunched(const struct reading_log *readings, const struct measurand *channel,
                         struct setpoint_span *gap);
