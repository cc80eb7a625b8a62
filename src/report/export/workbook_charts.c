#include "report/export/workbook_charts.h"

#include "base/ticks.h"
#include "document/markup.h"
#include "report/common/describe.h"
#include "report/common/trend_chart.h"
#include "report/export/sheet.h"
#include "report/export/wording.h"
#include "store/session/beats.h"

enum { MOST_STRETCHES = 12, COLUMNS_ACROSS = 11, ROWS_DOWN = 21 };
enum { X_TICKS = 12, Y_TICKS = 7, LEAST_Y_SPAN = 10 };
static const double SCALE = 1.4;

/* Rows of data, counted from the one below the heading. `end` is not among them. */
struct sheet_rows {
    size_t first, end;
};

struct chart_sheet {
    lxw_workbook *workbook;
    lxw_worksheet *sheet;
    const struct excerpt *excerpt;
    const char *table, *heading;
    const struct doubles *times;
    struct plotted_columns ARRAY_OF(struct wording) plotted;
    bool is_trend;
    int stretches;
};

static void choose_columns(struct chart_sheet *charts, enum export_table table)
{
    const struct excerpt *excerpt = charts->excerpt;
    bool is_trend = charts->is_trend, is_wave = table == EXPORT_PLETH;
    const struct {
        const char *column;
        bool wanted;
    } choices[] = {
        {"spo2", is_trend && trend_has_channel(&excerpt->trend, CHANNEL_SPO2)},
        {"hr", is_trend},
        {"rate", table == EXPORT_BEATS},
        {"amplitude", !is_wave && trend_has_channel(&excerpt->trend, CHANNEL_AMPLITUDE)},
        {"pleth", is_wave && excerpt->recording->has_pleth},
        {"red", is_wave && excerpt->recording->has_light},
        {"ir", is_wave && excerpt->recording->has_light},
    };
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (choices[i].wanted)
            ARRAY_PUSH(&charts->plotted, wording_of(choices[i].column, NULL));
    charts->heading = is_trend ? TREND_HEADING : is_wave ? PLETH_HEADING(true) : BEATS_HEADING;
}

static lxw_col_t column_number(const char *heading, const char *name)
{
    lxw_col_t number = 0;
    for (size_t length; *heading; heading += length + (heading[length] == ','), number++) {
        length = strcspn(heading, ",");
        if (length == strlen(name) && text_starts_with(heading, name))
            break;
    }
    return number;
}

static void style_axis(lxw_chart_axis *axis, const char *label)
{
    chart_axis_set_name(axis, label);
    chart_axis_set_name_font(axis, &(lxw_chart_font){.size = 10, .bold = LXW_EXPLICIT_FALSE});
    chart_axis_set_label_position(axis, LXW_CHART_AXIS_LABEL_POSITION_LOW);
    chart_axis_major_gridlines_set_visible(axis, true);
    chart_axis_major_gridlines_set_line(axis, &(lxw_chart_line){.color = 0xD9D9D9, .width = 0.5F});
}

/* Left alone, a spreadsheet starts an axis at zero, and a response shrinks to a ripple. */
static void set_range(lxw_chart_axis *axis, double low, double high, int ticks)
{
    if (!(low < high))
        return;
    double step = ticks_step(TICKS_DECIMAL, (high - low) / ticks);
    chart_axis_set_min(axis, step * floor(low / step));
    chart_axis_set_max(axis, step * ceil(high / step));
    chart_axis_set_major_unit(axis, step);
}

static void set_reading_range(lxw_chart_axis *axis, const struct trend_row *rows, size_t count,
                              enum channel channel)
{
    double low = NAN, high = channel == CHANNEL_SPO2 ? 100 : NAN;
    for (size_t i = 0; i < count; i++) {
        low = fmin(low, TREND_VALUE(&rows[i], channel));
        high = fmax(high, TREND_VALUE(&rows[i], channel));
    }
    set_range(axis, fmin(low - 1, high - LEAST_Y_SPAN), high, Y_TICKS);
}

/* The title starts with the bench's own words, since one that starts with '=' is a formula. */
static void set_title(lxw_chart *chart, const struct chart_sheet *charts, const char *label,
                      const char *name)
{
    AUTO_FREE struct buffer title = {0};
    buffer_printf(&title, "%s – ", label);
    markup_add_cell_text(&title, name);
    if (charts->excerpt->recording->info.simulated)
        buffer_printf(&title, " (%s)", _("Simulated data"));
    chart_title_set_name(chart, title.data);
    chart_title_set_name_font(chart, &(lxw_chart_font){.size = 11, .bold = true});
}

static struct sheet_rows rows_between(const struct doubles *times, double from_s, double to_s)
{
    struct sheet_rows rows = {0, times->count};
    while (rows.first < rows.end && times->items[rows.first] < from_s)
        rows.first++;
    while (rows.end > rows.first && times->items[rows.end - 1] > to_s)
        rows.end--;
    return rows;
}

/* They differ in grey as well. */
static lxw_chart_line pen_of_phase(const char *phase)
{
    enum phase_kind kind = phase ? phase_kind_of(phase) : PHASE_KINDS;
    if (kind == PHASE_REST)
        return (lxw_chart_line){.color = 0x8C8C8C, .width = 1.25F};
    if (kind == PHASE_PREPARE)
        return (lxw_chart_line){
            .color = 0x8C8C8C, .width = 1.25F, .dash_type = LXW_CHART_LINE_DASH_ROUND_DOT};
    if (phase_is_effort(kind))
        return (lxw_chart_line){.color = 0xC2410C, .width = 3};
    return (lxw_chart_line){.color = 0x0B4F8A, .width = 1.25F};
}

/* `phase` is NULL for a line through them all. */
static void add_line(lxw_chart *chart, const struct chart_sheet *charts,
                     const struct wording *plotted, struct sheet_rows rows, const char *phase)
{
    lxw_chart_series *series = chart_add_series(chart, NULL, NULL);
    lxw_row_t top = (lxw_row_t)rows.first + 1, bottom = (lxw_row_t)rows.end;
    lxw_col_t column = column_number(charts->heading, plotted->name);
    chart_series_set_categories(series, charts->table, top, 0, bottom, 0);
    chart_series_set_values(series, charts->table, top, column, bottom, column);
    lxw_chart_line pen = pen_of_phase(phase);
    chart_series_set_line(series, &pen);
    AUTO_FREE struct buffer name = {0};
    markup_add_cell_text(&name, phase ? phase_label(phase) : _(plotted->label));
    chart_series_set_name(series, buffer_text(&name) + strspn(buffer_text(&name), "="));
}

/* A line for each phase, since a native chart cannot shade them. Each reaches the next. */
static void add_phase_lines(lxw_chart *chart, const struct chart_sheet *charts,
                            const struct wording *plotted, struct sheet_rows rows)
{
    const struct phase_spans *phases = &charts->excerpt->phases;
    for (size_t first = rows.first, next = first; next + 1 < rows.end; first = next) {
        const char *phase = phase_at(phases, charts->times->items[first]);
        while (next + 1 < rows.end &&
               text_equal(phase_at(phases, charts->times->items[next]), phase))
            next++;
        add_line(chart, charts, plotted, (struct sheet_rows){first, next + 1},
                 *phase ? phase : NULL);
    }
}

static lxw_chart *make_chart(const struct chart_sheet *charts, const struct wording *plotted,
                             struct sheet_rows rows, bool shows_phases)
{
    lxw_chart *chart = workbook_add_chart(charts->workbook, LXW_CHART_SCATTER_STRAIGHT);
    if (shows_phases)
        add_phase_lines(chart, charts, plotted, rows);
    else
        add_line(chart, charts, plotted, rows, NULL);
    chart_legend_set_position(chart,
                              shows_phases ? LXW_CHART_LEGEND_BOTTOM : LXW_CHART_LEGEND_NONE);
    chart_show_blanks_as(chart, LXW_CHART_BLANKS_AS_GAP);
    style_axis(chart->x_axis, _("Time, s"));
    style_axis(chart->y_axis, _(plotted->label));
    const double *times = charts->times->items;
    set_range(chart->x_axis, times[rows.first], times[rows.end - 1], X_TICKS);
    enum channel channel = channel_find(plotted->name, NULL);
    if (charts->is_trend && channel != CHANNEL_AMPLITUDE)
        set_reading_range(chart->y_axis, &charts->excerpt->trend.items[rows.first],
                          rows.end - rows.first, channel);
    return chart;
}

/* `test` is NULL for a whole span. */
static void add_stretch(struct chart_sheet *charts, struct span span,
                        const struct test_outcome *test)
{
    struct sheet_rows rows = rows_between(charts->times, span.from_s, span.to_s);
    if (rows.first == rows.end || charts->stretches == MOST_STRETCHES)
        return;
    struct description name =
        test ? describe_test(test) : describe_subject(charts->excerpt->recording);
    lxw_row_t row = 0;
    FOR_EACH (plotted, &charts->plotted) {
        lxw_chart *chart = make_chart(charts, plotted, rows, test && rows.end > rows.first + 1);
        set_title(chart, charts, _(plotted->label), name.text);
        worksheet_insert_chart_opt(charts->sheet, row,
                                   (lxw_col_t)(charts->stretches * COLUMNS_ACROSS), chart,
                                   &(lxw_chart_options){.x_scale = SCALE, .y_scale = SCALE});
        row += ROWS_DOWN;
    }
    charts->stretches++;
}

/* A test that was chosen by its name ends just before its end. */
static bool holds_test(const struct span *span, const struct test_outcome *test)
{
    return test->from_s >= span->from_s && nextafter(test->to_s, -INFINITY) <= span->to_s;
}

void workbook_add_charts(lxw_workbook *workbook, lxw_worksheet *sheet,
                         const struct excerpt *excerpt, enum export_table table,
                         const struct doubles *times)
{
    struct chart_sheet charts = {workbook,       sheet,
                                 excerpt,        _(sheet_name(table)),
                                 .times = times, .is_trend = table == EXPORT_TREND};
    choose_columns(&charts, table);
    FOR_EACH (span, &excerpt->spans) {
        add_stretch(&charts, *span, NULL);
        FOR_EACH (test, &excerpt->tests)
            if (holds_test(span, test))
                add_stretch(&charts, (struct span){test->from_s, test->to_s}, test);
    }
    worksheet_fit_to_pages(sheet, (uint16_t)charts.stretches, 1);
    free(charts.plotted.items);
}
