/* Pages and charts for calibration curves and interlaboratory comparisons, in the interface's
 * language. A path that ends in .png or .svg gets the chart alone, and any other the page.
 * It is replaced whole or not at all. */
#pragma once

#include "metrology/sweep/calibration.h"
#include "metrology/sweep/interlab_fit.h"
#include "metrology/sweep/interlab_score.h"

bool form_write_curve(const struct calibration *calibration, const char *path, struct error *error);

/* What is NULL is left to fill in. */
struct participant {
    const char *laboratory, *simulator, *oximeter;
};

bool form_write_fit(const struct interlab_fit *fit, struct participant participant,
                    const char *path, struct error *error);
bool form_write_scores(const struct comparison *comparison, const char *path, struct error *error);
