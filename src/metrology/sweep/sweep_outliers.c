/* Finds the readings of a short, straight sweep that lie far off their series. */
#include "metrology/sweep/interlab_fit.h"

#include "base/decimal_mark.h"

enum { OUTLIERS_SHOWN = 10 };

/* A reading is an outlier if it is off its series by more than both: in % SpO2, and in median
 * residuals. */
static const double OUTLIER_PERCENT = 3, OUTLIER_RESIDUALS = 5;

/* SpO2 on R by medians, since a typo would drag a least-squares line towards itself. */
struct median_line {
    double ratio, spo2, slope;
    double residual; /* the median distance of the readings from it */
};

static double median_line_at(const struct median_line *line, double ratio)
{
    return line->spo2 + line->slope * (ratio - line->ratio);
}

static struct median_line fit_median_line(const struct sweep *sweep, size_t series)
{
    AUTO_FREE struct doubles ratios = {0}, shown = {0}, figures = {0};
    FOR_EACH (reading, &sweep->readings) {
        if (reading->series == series) {
            ARRAY_PUSH(&ratios, reading->ratio);
            ARRAY_PUSH(&shown, reading->spo2);
        }
    }
    size_t count = ratios.count;
    struct median_line line = {.ratio = stats_median(ratios.items, count),
                               .spo2 = stats_median(shown.items, count)};
    for (size_t i = 0; i < count; i++) {
        double run = ratios.items[i] - line.ratio;
        ARRAY_PUSH(&figures, run == 0 ? NAN : (shown.items[i] - line.spo2) / run);
    }
    line.slope = stats_median(figures.items, count);
    for (size_t i = 0; i < count; i++)
        figures.items[i] = fabs(shown.items[i] - median_line_at(&line, ratios.items[i]));
    line.residual = stats_median(figures.items, count);
    return line;
}

static void warn_of_outlier(const struct sweep *sweep, const struct sweep_reading *reading,
                            struct buffer *text)
{
    struct number_text spo2 = decimal_short(reading->spo2, 2),
                       ratio = decimal_short(reading->ratio, 4);
    if (reading->line)
        buffer_printf(
            text,
            _("Line %ld: %s %% at R = %s is far from the rest of its series; check it for a typo.\n"),
            reading->line, spo2.text, ratio.text);
    else
        buffer_printf(text, _("Series %s: %s %% at R = %s is far from the rest; take it again.\n"),
                      sweep->names.items[reading->series], spo2.text, ratio.text);
}

void sweep_outliers_describe(const struct sweep *sweep, struct buffer *text)
{
    size_t outliers = 0;
    for (size_t series = 0; series < sweep->names.count; series++) {
        struct median_line line = fit_median_line(sweep, series);
        double allowed = fmax(OUTLIER_PERCENT, OUTLIER_RESIDUALS * line.residual);
        FOR_EACH (reading, &sweep->readings)
            if (reading->series == series &&
                fabs(reading->spo2 - median_line_at(&line, reading->ratio)) > allowed &&
                ++outliers <= OUTLIERS_SHOWN)
                warn_of_outlier(sweep, reading, text);
    }
    if (outliers > OUTLIERS_SHOWN)
        buffer_printf(text, _("Further points out of order: %zu.\n"), outliers - OUTLIERS_SHOWN);
}
