#include "ui/views/sessions/review_panel.h"

#include "ui/widgets/pleth_plot.h"
#include "ui/widgets/trend_panel.h"

struct range review_times(const struct review *review)
{
    const struct trend *trend = &review->recording->trend;
    return trend->count
               ? (struct range){trend->items[0].time_s, trend->items[trend->count - 1].time_s}
               : (struct range){0};
}

struct range review_strip(const struct review *review)
{
    struct range whole = review_times(review);
    double from_s =
        fmin(review->window.cursor_s - REVIEW_STRIP_S / 2.0, whole.high - REVIEW_STRIP_S);
    from_s = fmax(from_s, whole.low);
    return (struct range){from_s, from_s + REVIEW_STRIP_S};
}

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

static void draw_wave(const struct review *review, struct area area)
{
    struct range times = review_strip(review), heights = RANGE_EMPTY;
    AUTO_FREE char *note =
        text_format("%s - %s", number_clock(times.low).text, number_clock(times.high).text);
    struct area inside = draw_box(area, STYLE_PLETH, _("Pleth"), note);
    struct area marks = area_part(area, 1, area.height - 1, inside.width, 1);
    FOR_EACH (sample, &review->wave)
        if (sample->time_s >= times.low && sample->time_s < times.high)
            range_include(&heights, sample_height(sample));
    struct plot plot = plot_begin(inside, times, heights);
    pleth_plot_add_wave(&plot, &review->wave, CHANNEL_PLETH);
    pleth_plot_mark_beats(&plot, &review->recording->beats, marks);
    plot_end(&plot);
}

void review_panel_draw(void *state, struct area area)
{
    struct review *review = state;
    const struct recording *recording = review->recording;
    draw_title(recording, area_take_top(&area, 1));
    if (review->shows_wave)
        draw_wave(review, area_take_bottom(&area, area.height / 3));
    trend_selection_draw(&review->selection, 0, review->phase ? phase_label(review->phase) : NULL,
                         &area);
    struct trend_panel panel = {&recording->trend, &recording->info.channels, &recording->events,
                                &review->window, .selection = review->selection.times};
    AUTO_FREE char *note =
        isnan(review->boundary_s)
            ? text_duplicate(time_window_label(&review->window).text)
            : text_format(_("Moving the boundary from %s"), number_clock(review->boundary_s).text);
    trend_panel_draw_all(&panel, note, area);
}
