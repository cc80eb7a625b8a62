/* Builds a curve SpO2(R) from sweeps by appendix B of MI 3280: the R of a saturation is the mean
 * of all R at which it was shown. Several units of one type are compared and averaged. */
#pragma once

#include "metrology/sweep/sweep.h"
#include "signal/curve.h"
#include "table/row.h"

enum { CALIBRATION_FEWEST_CONTROLS = 5 };

struct outlier {
    size_t unit;
    double ratio, spo2;
    bool left_out; /* a display that only wavers by one stays in the mean */
};

/* It borrows the sweep. */
struct calibration {
    const struct sweep *sweep;
    struct unit_curves ARRAY_OF(struct curve) units; /* one for each series of the sweep */
    struct curve curve;                              /* their mean */
    struct doubles spreads; /* at each of its points, from the lowest unit to the highest, in % */
    struct curve_points controls;
    struct outliers ARRAY_OF(struct outlier) outliers;
};

/* Free the calibration even if this fails. */
bool calibration_build(struct calibration *calibration, const struct sweep *sweep,
                       struct error *error);
void calibration_free(struct calibration *calibration);

/* `r,spo2,spread,control,source`, which curve_load() reads; or the control points alone. */
void calibration_add_rows(const struct calibration *calibration, struct rows *rows);
void calibration_add_control_rows(const struct calibration *calibration, struct rows *rows);

/* The first of those tables, replacing `path` atomically. */
bool calibration_save(const struct calibration *calibration, const char *path, struct error *error);

/* In translated lines: what needs a second look, if anything; and that with the control points. */
void calibration_warn(const struct calibration *calibration, struct buffer *text);
void calibration_describe(const struct calibration *calibration, struct buffer *text);
