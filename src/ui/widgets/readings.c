#include "ui/widgets/readings.h"

#include "base/decimal_mark.h"
#include "ui/widgets/digits.h"

enum { DETAILS_HEIGHT = 6, DIGITS_HEIGHT = 7, HEIGHT_FOR_LARGE = 30, COLUMNS_A_DOT = 36 };

static enum style spo2_style(const struct alarms *alarms)
{
    return alarms->raised[ALARM_SPO2_LOW] ? STYLE_BAD : STYLE_SPO2;
}

static enum style pulse_style(const struct alarms *alarms)
{
    const bool *raised = alarms->raised;
    return raised[ALARM_HR_LOW] || raised[ALARM_HR_HIGH] ? STYLE_WARNING : STYLE_PULSE;
}

/* The title has the value too, for a screen reader and for a copy of the screen. */
static void draw_reading(const struct trend_row *row, const char *name, enum channel channel,
                         const char *limits, enum style style, struct area area)
{
    double value = TREND_VALUE(row, channel);
    AUTO_FREE char *title = text_format("%s %s%s", name, digits_text(value, 0).text,
                                        trend_row_is_poor(row) && !isnan(value) ? "?" : "");
    struct area inside = draw_box(area, style, title, limits);
    if (row->status > STATUS_POOR)
        draw_centred(inside, STYLE_WARNING, status_label(row->status));
    else
        digits_draw(inside, style, value);
    struct area edge = area_part(area, 1, area.height - 1, area.width - 2, 1);
    if (trend_row_is_computed(row, channel))
        draw_right(&edge, STYLE_ACCENT, " %s ", _("computed"));
}

struct number_text readings_signed(double difference)
{
    struct number_text text = {"--"};
    if (!isnan(difference))
        snprintf(text.text, sizeof text.text, round(difference) ? "%+.0f" : "0", round(difference));
    return text;
}

/* On the lower edge of a reading's box. */
static void draw_reference(const struct bench *bench, enum channel channel, struct area box)
{
    double own = TREND_VALUE(device_present(bench->device), channel);
    double other = TREND_VALUE(device_present(bench->reference.device), channel);
    struct area edge = area_part(box, 1, box.height - 1, box.width - 2, 1);
    if (bench->reference.device)
        draw_text(&edge, STYLE_ACCENT, _("ref %s (%s)"), digits_text(other, 0).text,
                  readings_signed(own - other).text);
}

static void draw_signal_state(const struct trend_row *row, struct area line)
{
    if (row->status > STATUS_POOR)
        return;
    if (quality_is_poor(row->quality))
        draw_text(&line, STYLE_WARNING, "%s", quality_label(row->quality));
    else if (row->status == STATUS_POOR)
        draw_text(&line, STYLE_WARNING, "%s", status_label(row->status));
    else
        draw_text(&line, STYLE_GOOD, "%s", _("signal good"));
}

/* The value comes first, since a long title may not fit. */
void readings_draw_added(const struct trend_row *row, enum channel channel,
                         const struct added_channels *added, const char *before, struct area *line)
{
    const struct channel_info *info = channel_info(channel, added);
    double value = TREND_VALUE(row, channel);
    draw_text(line, style_of_channel(channel), "%s%s %s%s%s", before,
              isnan(value) ? "--" : decimal_short(value, info->decimals).text, info->unit,
              *info->unit ? " " : "", info->title);
}

static void draw_details(const struct bench *bench, struct area area)
{
    const struct trend_row *row = device_present(bench->device);
    struct area inside = draw_box(area, STYLE_PLAIN, "", NULL);
    inside = area_part(inside, 1, 0, inside.width - 1, inside.height);
    draw_signal_state(row, area_take_top(&inside, 1));

    struct area line;
    FOR_ADDED_CHANNELS (channel, device_channels(bench->device)) {
        line = area_take_top(&inside, 1);
        readings_draw_added(row, channel, device_channels(bench->device), "", &line);
    }
    line = area_take_top(&inside, !isnan(row->pi) || !isnan(row->breathing_rate));
    if (!isnan(row->pi))
        draw_text(&line, STYLE_PLAIN, "PI %s  ", decimal_fixed(row->pi, 1).text);
    if (!isnan(row->breathing_rate))
        draw_text(&line, STYLE_PLAIN, _("resp %.0f/min"), row->breathing_rate);

    const struct exercise_runner *runner = &bench->runner;
    line = area_take_top(&inside, runner->state >= RUNNER_RUNNING && !isnan(runner->rest_hr));
    draw_text(&line, STYLE_PLAIN, _("rest %s %% %.0f/min"), digits_text(runner->rest_spo2, 0).text,
              runner->rest_hr);

    line = area_take_top(&inside, !row->computed && !isnan(row->bench_hr));
    if (trend_row_pulses_disagree(row))
        draw_text(&line, STYLE_WARNING, _("wave gives %.0f/min!"), row->bench_hr);
    else
        draw_text(&line, STYLE_DIM, _("wave gives %.0f/min"), row->bench_hr);
}

int readings_width(struct area monitor)
{
    double dot_width =
        monitor.height < HEIGHT_FOR_LARGE ? 0 : (double)monitor.width / COLUMNS_A_DOT;
    return DIGITS_DOTS_ACROSS * (int)number_clamp(dot_width, 2, 4) + 2;
}

void readings_draw(const struct bench *bench, struct area area)
{
    struct alarm_limits limits = bench->alarms.limits;
    int spare = area.height - 2 * DIGITS_HEIGHT;
    if (spare >= 3)
        draw_details(
            bench, area_take_bottom(
                       &area, (int)fmin(spare, DETAILS_HEIGHT +
                                                   (double)device_channels(bench->device)->count)));
    struct area upper = area_take_top(&area, (area.height + 1) / 2);
    char note[64];
    snprintf(note, sizeof note, _("low %.0f"), limits.spo2_low);
    draw_reading(device_present(bench->device), "SpO2", CHANNEL_SPO2, note,
                 spo2_style(&bench->alarms), upper);
    draw_reference(bench, CHANNEL_SPO2, upper);
    snprintf(note, sizeof note, "%.0f-%.0f", limits.hr_low, limits.hr_high);
    draw_reading(device_present(bench->device), _("Pulse"), CHANNEL_HR, note,
                 pulse_style(&bench->alarms), area);
    draw_reference(bench, CHANNEL_HR, area);
}

void readings_draw_line(const struct trend_row *row, const struct alarms *alarms, struct area line)
{
    if (row->status > STATUS_POOR) {
        draw_text(&line, STYLE_WARNING, "%s", status_label(row->status));
        return;
    }
    draw_text(&line, spo2_style(alarms), "SpO2 %s ", digits_text(row->spo2, 0).text);
    draw_text(&line, pulse_style(alarms), "%s %s", _("Pulse"), digits_text(row->hr, 0).text);
}
