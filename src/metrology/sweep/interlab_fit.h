/* One laboratory's result in a comparison of finger simulators: the R at which the travelling
 * oximeter shows a chosen saturation. Each series regresses R on the mean of its two passes. */
#pragma once

#include "base/stats.h"
#include "metrology/sweep/sweep.h"
#include "signal/curve.h"
#include "table/row.h"

enum { INTERLAB_SERIES = 5 };

struct fit_setup {
    double spo2;
    double reference;      /* R by the oximeter's documented curve; NaN if not known */
    double oximeter_error; /* its permitted error, in % SpO2 */
    double standard_error; /* the simulator's, in % of R */
};

/* The travelling oximeter of VNIIOFI's comparison. */
#define INTERLAB_CURVE "oxitest-1"

/* The errors that the method assumes, and the reference where the curve has a point near by. */
struct fit_setup interlab_fit_setup(double spo2, const struct curve *curve);

struct series_fit {
    struct doubles spo2; /* the mean of both passes at each common R */
    struct line_fit line;
    double ratio;
};

enum fit_part { FIT_SCATTER, FIT_OXIMETER, FIT_DISPLAY, FIT_STANDARD, FIT_STEP, FIT_PART_COUNT };

/* It borrows the sweep. */
struct interlab_fit {
    const struct sweep *sweep;
    struct fit_setup setup;
    struct doubles ratios; /* those with both passes in every series, rising */
    struct series_fits ARRAY_OF(struct series_fit) series;
    struct line_fit line; /* this and `ratio` are means over the series */
    double ratio;
    double parts[FIT_PART_COUNT]; /* standard uncertainties of R */
    double uncertainty;           /* expanded, k = 2 */
};

/* Free the fit even if this fails. */
bool interlab_fit(struct interlab_fit *fit, const struct sweep *sweep, struct fit_setup setup,
                  struct error *error);
void interlab_fit_free(struct interlab_fit *fit);

/* series,intercept,slope,r,uncertainty,reference,deviation */
void interlab_fit_add_rows(const struct interlab_fit *fit, struct rows *rows);

/* The result and what it rests on, in translated lines. */
void interlab_fit_describe(const struct interlab_fit *fit, struct buffer *text);

/* Part of that: a line for each reading that lies far off its series. */
void sweep_outliers_describe(const struct sweep *sweep, struct buffer *text);
