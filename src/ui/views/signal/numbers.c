#include "ui/views/signal/panels.h"

#include "base/decimal_mark.h"
#include "signal/oxygen.h"
#include "ui/widgets/digits.h"
#include "ui/widgets/plot.h"

enum { NUMBER_COLUMNS = 6, AXIS_COLUMNS = 4, CURVE_STEPS = 60 };

static const double HIGHEST_PO2_MMHG = 130;

static const char *const METHODS[RATIO_METHOD_COUNT] = {
    [RATIO_PEAK_TROUGH] = N_("peak, trough"),
    [RATIO_SPLIT_WAVE] = N_("split wave"),
    [RATIO_FOURIER] = N_("Fourier"),
};

static const char *const ADVICE[QUALITY_COUNT] = {
    [QUALITY_MOTION] = N_("The beats differ in shape or size. Rest the hand on the table."),
    [QUALITY_IRREGULAR] = N_("The beats are sound, but their intervals are uneven."),
    [QUALITY_OFF_CURVE] = N_("R lies beyond the calibration curve. Check the sensor."),
    [QUALITY_RATIO_SPREAD] = N_("The red and infrared waves differ in shape. Refit the sensor."),
    [QUALITY_WEAK] =
        N_("The pulse is small against the noise. Warm the hand, or try another finger."),
    [QUALITY_CLIPPED] = N_("The wave reaches the end of the converter's range. Lower the gain."),
    [QUALITY_AMBIENT] = N_("Both channels have gained the same light. Shade the sensor."),
    [QUALITY_NO_PULSE] = N_("Nothing in the wave repeats itself as a pulse does."),
};

/* A name and up to two columns of text; an empty first column leaves its room to the name. */
static void draw_row(struct area *area, enum style style, const char *name, const char *first,
                     const char *second)
{
    struct area row = area_take_top(area, 1), last = area_take_right(&row, NUMBER_COLUMNS + 1);
    draw_right(&last, style, "%s", second);
    draw_right(&row, style == STYLE_DIM || style == STYLE_WARNING ? style : STYLE_PLAIN, "%s",
               first);
    draw_text(&row, style == STYLE_WARNING ? style : STYLE_PLAIN, "%s", name);
}

static void draw_number(struct area *area, const char *name, double value, int decimals)
{
    draw_row(area, STYLE_PLAIN, name, "", digits_text(value, decimals).text);
}

static void draw_saturations(const struct signal_data *data, struct area *area)
{
    const double *ratios = &data->details.means[MEASURE_RATIO];
    const struct subject *subject = device_subject(data->bench->device);
    draw_row(area, STYLE_DIM, "", "R", "SpO2");
    for (enum ratio_method method = 0; method < RATIO_METHOD_COUNT; method++)
        draw_row(area, STYLE_SPO2, _(METHODS[method]), digits_text(ratios[method], 3).text,
                 digits_text(
                     isnan(data->analysis.spo2) ? NAN : curve_spo2(data->curve, ratios[method]), 1)
                     .text);
    draw_row(area, STYLE_SPO2, _("device"), "",
             digits_text(
                 trend_row_is_computed(data->present, CHANNEL_SPO2) ? NAN : data->present->spo2, 0)
                 .text);
    if (subject)
        draw_row(area, STYLE_ACCENT, _("true SaO2 (demo)"), "",
                 decimal_fixed(subject_fractional_saturation(subject), 1).text);
}

static void draw_pulses(const struct signal_data *data, struct area *area)
{
    const struct trend_row *present = data->present;
    bool disagree = trend_row_pulses_disagree(present);
    draw_row(area, disagree ? STYLE_WARNING : STYLE_PULSE, _("pulse, bench"), "",
             digits_text(data->analysis.hr, 1).text);
    draw_row(area, disagree ? STYLE_WARNING : STYLE_PULSE,
             disagree ? _("device disagrees") : _("pulse, device"), "",
             digits_text(present->computed ? NAN : present->hr, 0).text);
}

/* Near full saturation the curve is flat, and all that is known is a lower bound. */
static void draw_oxygen(const struct signal_data *data, double haemoglobin_g_per_l,
                        struct area *area)
{
    double po2_mmhg = oxygen_pressure_mmhg(data->spo2);
    struct number_text pressure = digits_text(po2_mmhg, 0);
    if (data->spo2 > oxygen_saturation(HIGHEST_PO2_MMHG))
        snprintf(pressure.text, sizeof pressure.text, ">%.0f", HIGHEST_PO2_MMHG);
    draw_row(area, STYLE_PLAIN, _("PO2, mmHg"), "", pressure.text);
    char name[64];
    snprintf(name, sizeof name, _("O2, ml/dl, Hb %.0f"), haemoglobin_g_per_l);
    draw_number(area, name, oxygen_content(data->spo2, haemoglobin_g_per_l), 1);
}

void signal_draw_numbers(const struct signal_data *data, double haemoglobin_g_per_l,
                         struct area area)
{
    enum quality quality = data->analysis.quality;
    enum style style = quality == QUALITY_GOOD    ? STYLE_GOOD
                       : quality_is_poor(quality) ? STYLE_WARNING
                                                  : STYLE_DIM;
    struct area inside = draw_box(area, style, quality_label(quality), NULL);
    draw_saturations(data, &inside);
    draw_oxygen(data, haemoglobin_g_per_l, &inside);
    draw_pulses(data, &inside);
    draw_number(&inside, _("PI, %"),
                isnan(data->analysis.pi) ? data->present->pi : data->analysis.pi, 2);
    draw_number(&inside, _("breaths a minute"), data->analysis.breathing_rate, 0);
    draw_number(&inside, _("spread of R, %"), 100 * data->details.means[MEASURE_SPREAD], 0);
    draw_number(&inside, _("harmonic 1 to 2"), data->details.means[MEASURE_HARMONICS], 1);
    area_take_top(&inside, 1);
    if (ADVICE[quality] && draw_paragraph_height(inside.width, _(ADVICE[quality])) <= inside.height)
        draw_paragraph(&inside, style, _(ADVICE[quality]));
}

/* The calibration curve, or without one the dissociation curve, with the present point on top of
 * it. */
static void draw_chart(struct area inside, struct range xs, struct range ys, double x, double y,
                       const struct curve *calibration)
{
    struct area x_axis = area_take_bottom(&inside, 1),
                y_axis = area_take_left(&inside, AXIS_COLUMNS);
    area_take_left(&x_axis, AXIS_COLUMNS);
    struct plot plot = plot_begin(inside, xs, ys);
    plot_label_x(&plot, x_axis);
    plot_label_y(&plot, y_axis);
    plot_upright(&plot, x, STYLE_DIM);
    plot_level(&plot, y, STYLE_DIM);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        double at = xs.low + (xs.high - xs.low) * step / CURVE_STEPS;
        plot_add(&plot, at, calibration ? curve_spo2(calibration, at) : oxygen_saturation(at),
                 STYLE_SPO2);
    }
    plot_end(&plot);
    if (!isnan(x) && !isnan(y))
        draw_fill(area_part(inside, plot_column(&plot, fmin(x, xs.high)), plot_row(&plot, y), 1, 1),
                  STYLE_ACCENT, glyph(GLYPH_DOT));
}

/* The part from 70 % up, where oximeters work, unless the reading lies below it. */
void signal_draw_calibration(const struct signal_data *data, struct area area)
{
    double ratio = data->details.means[MEASURE_RATIO + RATIO_FOR_SPO2],
           spo2 = curve_spo2(data->curve, ratio);
    struct range saturations = {spo2 < 70 ? 0 : 70, 100};
    struct range ratios = {spo2 < 70 ? 0 : 0.8 * curve_ratio(data->curve, 100),
                           curve_ratio(data->curve, saturations.low)};
    range_include(&ratios, ratio);
    draw_chart(draw_box(area, STYLE_SPO2, "SpO2(R)", data->curve->name), ratios, saturations, ratio,
               spo2, data->curve);
}

void signal_draw_dissociation(const struct signal_data *data, struct area area)
{
    bool beyond = data->spo2 > oxygen_saturation(HIGHEST_PO2_MMHG);
    double po2_mmhg = beyond ? HIGHEST_PO2_MMHG : oxygen_pressure_mmhg(data->spo2);
    draw_chart(draw_box(area, STYLE_SPO2, "SpO2(PO2)", _("mmHg")),
               (struct range){0, HIGHEST_PO2_MMHG}, (struct range){0, 100}, po2_mmhg, data->spo2,
               NULL);
}
