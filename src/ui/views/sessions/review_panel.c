#include "ui/views/sessions/review_panel.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "exercise/results.h"
#include "report/common/describe.h"
#include "ui/app/dialog.h"
#include "ui/widgets/trend_panel.h"

static const double LONGEST_STEP_S = 0.3;
enum { STATISTICS_WIDTH = 36 };

static void draw_title(const struct recording *recording, struct area line)
{
    const struct session_info *info = &recording->info;
    const char *slash = strrchr(recording->path, '/');
    if (info->simulated)
        draw_right(&line, STYLE_ALARM_MEDIUM, " %s ", _("SIMULATED"));
    draw_text(&line, STYLE_BOLD, " %s", slash ? slash + 1 : recording->path);
    draw_text(&line, STYLE_PLAIN, "  %s  %s  %s", number_clock(recording->to_s).text, info->device,
              info->subject);
}

/* What does not all fit keeps its headlines. */
static void draw_statistics(const struct review *review, struct area area)
{
    char *times = text_format("%s - %s", number_clock(review->selection.low).text,
                              number_clock(review->selection.high).text);
    const char *note = review->phase ? phase_label(review->phase) : NULL;
    struct area inside = draw_box(area, STYLE_KEY, times, note);
    free(times);
    long spare_rows = inside.height;
    FOR_EACH (result, &review->statistics)
        spare_rows -= result->headline;
    FOR_EACH (result, &review->statistics) {
        if (!result->headline && spare_rows-- <= 0)
            continue;
        struct area line = area_take_top(&inside, 1);
        draw_right(&line, STYLE_BOLD, " %s", result->shown);
        draw_text(&line, STYLE_PLAIN, "%s", result->label);
    }
}

static bool is_within(struct range times, double time_s)
{
    return time_s >= times.low && time_s < times.high;
}

static void draw_wave(const struct review *review, struct area area)
{
    struct range times = review_strip(review), heights = RANGE_EMPTY;
    char *note =
        text_format("%s - %s", number_clock(times.low).text, number_clock(times.high).text);
    struct area inside = draw_box(area, STYLE_PLETH, _("Pleth"), note);
    free(note);
    struct area marks = area_part(area, 1, area.height - 1, inside.width, 1);
    FOR_EACH (sample, &review->wave)
        if (is_within(times, sample->time_s))
            range_include(&heights, sample_height(sample));
    struct plot plot = plot_begin(inside, times, heights);
    FOR_EACH (sample, &review->wave) {
        if (!is_within(times, sample->time_s))
            continue;
        if (sample > review->wave.items && sample->time_s - sample[-1].time_s > LONGEST_STEP_S)
            plot_break(&plot);
        plot_add(&plot, sample->time_s, sample_height(sample), STYLE_PLETH);
    }
    FOR_EACH (beat, &review->recording->beats)
        if (is_within(times, beat->time_s))
            draw_fill(area_part(marks, plot_column(&plot, beat->time_s), 0, 1, 1),
                      quality_is_poor(beat->quality) ? STYLE_WARNING : STYLE_PULSE,
                      glyph(GLYPH_BEAT));
    plot_end(&plot);
}

void review_panel_draw(struct review *review, struct area area)
{
    const struct recording *recording = review->recording;
    draw_title(recording, area_take_top(&area, 1));
    if (review->shows_wave)
        draw_wave(review, area_take_bottom(&area, area.height / 3));
    if (review_has_selection(review))
        draw_statistics(review,
                        area_take_right(&area, (int)fmin(STATISTICS_WIDTH, area.width / 2.0)));
    struct trend_panel panel = {&recording->trend, &recording->events, &review->window,
                                .selection = review->selection};
    char *zoom = time_window_label(&review->window);
    trend_panel_draw_all(&panel, zoom, area);
    free(zoom);
}

static void add_results(struct menu *menu, const char *title, const struct results *results,
                        struct range times)
{
    char *span = text_format("%.0f %.0f", ceil(times.low), floor(times.high));
    menu_add(menu, title, number_clock(times.low).text, span);
    FOR_EACH (result, results) {
        char *label = text_format("  %s", result->label);
        menu_add(menu, label, result->shown, span);
        free(label);
    }
    free(span);
}

static void select_span(void *context, const char *span)
{
    char *rest;
    double from_s = strtod(span, &rest);
    review_select(context, (struct range){from_s, strtod(rest, NULL)});
}

void review_panel_list_results(struct review *review)
{
    const struct recording *recording = review->recording;
    struct menu menu = {0};
    struct test_outcomes tests =
        results_of_tests(&recording->trend, &recording->events, &recording->beats);
    FOR_EACH (test, &tests)
        add_results(&menu, describe_test(test).text, &test->results,
                    (struct range){test->from_s, test->to_s});
    test_outcomes_free(&tests);
    struct range times = {recording->from_s, recording->to_s};
    struct results whole =
        results_of_stretch(&recording->trend, &recording->beats, times.low, times.high);
    add_results(&menu, _("The whole session"), &whole, times);
    free(whole.items);
    dialog_choose(review->app, _("Results"), menu, select_span, review);
}
