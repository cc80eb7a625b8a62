/* What a saturation means for the oxygen in the blood. Saturations are in %. */
#pragma once

#include "base/core/core.h"

/* The standard dissociation curve (Severinghaus 1979), for pH 7.4 and 37 °C. */
double oxygen_saturation(double po2_mmhg);

/* Its inverse. The curve is flat at the top, so above 99.5 % there is no answer: NaN. */
double oxygen_pressure_mmhg(double saturation);

/* Bound and dissolved oxygen, in ml for 100 ml of blood. */
double oxygen_content(double saturation, double haemoglobin_g_per_l);
