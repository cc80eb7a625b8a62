#include "ui/views/calipers/calipers.h"

#include "base/decimal_mark.h"
#include "ui/app/dialog.h"
#include "ui/widgets/pleth_plot.h"
#include "ui/widgets/time_window.h"
#include "ui/widgets/trend_selection.h"

enum { AXIS_WIDTH = 9, NUMBER_ROWS = 4, FIRST_ZOOM = 3 };
static const double SPANS_S[] = {0.5, 1, 2, 4, 8, 15, 30, 60};
static const double HALF_CYCLE = 0.4, USUAL_INTERVAL_S = 0.8, MARGIN = 0.05;

struct calipers {
    struct app *app;
    struct calipers_setup setup;
    struct samples wave; /* never empty */
    struct beats beats;
    size_t at[2], moved; /* the samples that they stand on, and which of them the keys move */
    size_t zoom;
    double start_s;       /* of the window */
    int columns;          /* as last drawn, for the step */
    enum channel channel; /* CHANNEL_PLETH stands for the wave as the monitor draws it */
};

static double time_at(const struct calipers *calipers, size_t index)
{
    return calipers->wave.items[index].time_s;
}

static size_t index_at(const struct calipers *calipers, double time_s)
{
    size_t after = pleth_plot_first_after(&calipers->wave, time_s);
    return after - (after > 0);
}

static struct range window_of(const struct calipers *calipers)
{
    return (struct range){calipers->start_s, calipers->start_s + SPANS_S[calipers->zoom]};
}

static void scroll_to(struct calipers *calipers, double start_s)
{
    double last_s = time_at(calipers, calipers->wave.count - 1);
    calipers->start_s = fmax(fmin(start_s, last_s - SPANS_S[calipers->zoom]), time_at(calipers, 0));
}

static void put_at(struct calipers *calipers, size_t index)
{
    double time_s = time_at(calipers, calipers->at[calipers->moved] = index);
    scroll_to(calipers, number_clamp(calipers->start_s, time_s - SPANS_S[calipers->zoom], time_s));
}

static struct measurement measure(const struct calipers *calipers)
{
    const struct sample *a = &calipers->wave.items[calipers->at[0]];
    const struct sample *b = &calipers->wave.items[calipers->at[1]];
    return measurement_of_wave(a < b ? a : b, a < b ? b : a, &calipers->beats);
}

/* A beat's peak follows its upstroke, and its foot comes before. `side` is 1 or -1. */
static size_t extreme_of(const struct calipers *calipers, const struct beat *beat, int side)
{
    const struct sample *wave = calipers->wave.items;
    double reach_s = HALF_CYCLE * fmin(beat->interval_s, USUAL_INTERVAL_S);
    size_t best = index_at(calipers, beat->time_s);
    for (size_t i = best; i < calipers->wave.count && fabs(wave[i].time_s - beat->time_s) < reach_s;
         i += (size_t)side)
        if (side * (sample_height(&wave[i]) - sample_height(&wave[best])) > 0)
            best = i;
    return best;
}

/* The nearest peak, or with `feet` a foot too, on that side of `from`; or else `from`. */
static size_t next_extreme(const struct calipers *calipers, size_t from, bool later, bool feet)
{
    size_t nearest = from;
    FOR_EACH (beat, &calipers->beats)
        for (int side = feet ? -1 : 1; side <= 1; side += 2) {
            size_t at = extreme_of(calipers, beat, side);
            if (at != from && (at > from) == later && (nearest == from || (at < nearest) == later))
                nearest = at;
        }
    return nearest;
}

static double value_of(const struct calipers *calipers, const struct sample *sample)
{
    return calipers->channel == CHANNEL_PLETH ? sample_height(sample)
                                              : sample->values[calipers->channel];
}

static struct range heights_in(const struct calipers *calipers, struct range times)
{
    struct range heights = RANGE_EMPTY;
    for (size_t i = index_at(calipers, times.low), last = index_at(calipers, times.high); i <= last;
         i++)
        range_include(&heights, value_of(calipers, &calipers->wave.items[i]));
    double margin = MARGIN * (heights.high - heights.low);
    return (struct range){heights.low - margin, heights.high + margin};
}

static void draw_caliper(const struct calipers *calipers, size_t which, struct plot *plot,
                         struct area marks)
{
    double time_s = time_at(calipers, calipers->at[which]);
    enum style style = which == calipers->moved ? STYLE_SELECTED : STYLE_ACCENT;
    int column = (int)number_clamp(plot_column(plot, time_s), 0, marks.width - 1);
    plot_upright(plot, time_s, which == calipers->moved ? STYLE_KEY : STYLE_ACCENT);
    draw_fill(area_part(marks, column, 0, 1, 1), style,
              time_s < plot->x.low    ? "<"
              : time_s > plot->x.high ? ">"
              : which                 ? "B"
                                      : "A");
}

static void draw_wave(struct calipers *calipers, struct area area)
{
    struct range times = window_of(calipers);
    double origin_s = calipers->setup.origin_s;
    AUTO_FREE char *note = text_format(
        "A %s  B %s %s", decimal_fixed(time_at(calipers, calipers->at[0]) - origin_s, 3).text,
        decimal_fixed(time_at(calipers, calipers->at[1]) - origin_s, 3).text, _("s"));
    struct area inside =
        draw_box(area, STYLE_PLETH, _(channel_info(calipers->channel, NULL)->title), note);
    struct area axis = area_take_left(&inside, AXIS_WIDTH);
    struct area marks = area_take_top(&inside, 1), scale = area_take_bottom(&inside, 1);
    struct plot plot = plot_begin(inside, times, heights_in(calipers, times));
    calipers->columns = inside.width;
    plot_label_y(&plot, area_part(axis, 0, 1, axis.width, inside.height));
    plot_label_x(&(struct plot){.area = scale, .x = {times.low - origin_s, times.high - origin_s}},
                 scale);
    pleth_plot_add_wave(&plot, &calipers->wave, calipers->channel);
    pleth_plot_mark_beats(&plot, &calipers->beats, marks);
    draw_caliper(calipers, !calipers->moved, &plot, marks);
    draw_caliper(calipers, calipers->moved, &plot, marks);
    plot_end(&plot);
}

static void draw(void *state, struct area area)
{
    static const enum measured COLUMNS[][2] = {{MEASURED_SPAN, MEASURED_RATE},
                                               {MEASURED_PEAK_TO_PEAK, MEASURED_SLOPE},
                                               {MEASURED_RED_AC, MEASURED_IR_DC}};
    struct measurement measurement = measure(state);
    struct area numbers = area_take_bottom(&area, NUMBER_ROWS);
    for (int i = 0, width = numbers.width / 3; i < 3; i++) {
        struct area column = area_part(numbers, i * width + 1, 0, width - 2, NUMBER_ROWS);
        measurement_draw(&measurement, COLUMNS[i][0], COLUMNS[i][1], &column);
        if (i == 1)
            measurement_draw(&measurement, MEASURED_RATIO, MEASURED_RATIO, &column);
    }
    draw_wave(state, area);
}

/* By a column, and at least by a sample. */
static void move(void *state, int key)
{
    struct calipers *calipers = state;
    size_t at = calipers->at[calipers->moved];
    double span_s = SPANS_S[calipers->zoom], time_s = time_at(calipers, at);
    double step_s = key == PRESS_HOME || key == PRESS_END ? INFINITY
                    : key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN
                        ? span_s / 2
                        : span_s / fmax(calipers->columns, 1);
    bool back = key == PRESS_LEFT || key == PRESS_PAGE_UP || key == PRESS_HOME;
    size_t to = back ? index_at(calipers, time_s - step_s) : index_at(calipers, time_s + step_s);
    if (key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN)
        scroll_to(calipers, calipers->start_s + (back ? -step_s : step_s));
    put_at(calipers, to + (to == at && !back && at + 1 < calipers->wave.count));
}

static void jump(void *state, int key)
{
    struct calipers *calipers = state;
    put_at(calipers,
           next_extreme(calipers, calipers->at[calipers->moved], key == PRESS_DOWN, true));
}

static void take_other(void *state, UNUSED_KEY)
{
    struct calipers *calipers = state;
    calipers->moved = !calipers->moved;
    put_at(calipers, calipers->at[calipers->moved]);
}

static void bring_other(void *state, int key)
{
    struct calipers *calipers = state;
    calipers->at[!calipers->moved] = calipers->at[calipers->moved];
    take_other(calipers, key);
}

static void centre(struct calipers *calipers)
{
    double middle_s = (time_at(calipers, calipers->at[0]) + time_at(calipers, calipers->at[1])) / 2;
    scroll_to(calipers, middle_s - SPANS_S[calipers->zoom] / 2);
    put_at(calipers, calipers->at[calipers->moved]);
}

static void zoom(void *state, int key)
{
    struct calipers *calipers = state;
    if (key == '+' || key == '=')
        calipers->zoom -= calipers->zoom > 0;
    else
        calipers->zoom += calipers->zoom + 1 < COUNT_OF(SPANS_S);
    centre(calipers);
}

static bool has_light(const void *state)
{
    return !isnan(((const struct calipers *)state)->wave.items->red);
}

static void change_channel(void *state, UNUSED_KEY)
{
    struct calipers *calipers = state;
    calipers->channel = (calipers->channel + 1) % CHANNEL_READINGS;
}

static bool save(void *state, const char *note, struct error *error)
{
    struct calipers *calipers = state;
    struct measurement measurement = measure(calipers);
    struct event event = measurement_to_event(&measurement, note);
    AUTO_FREE char *text = event.text;
    return calipers->setup.save(calipers->setup.context, &event, error);
}

static void ask_note(void *state, UNUSED_KEY)
{
    dialog_ask_measurement(((struct calipers *)state)->app, save, state);
}

static bool are_apart(const void *state)
{
    const struct calipers *calipers = state;
    return calipers->at[0] != calipers->at[1];
}

static void close_calipers(void *state)
{
    struct calipers *calipers = state;
    free(calipers->wave.items);
    free(calipers->beats.items);
    free(calipers);
}

static const struct key_binding KEYS[] = {
    {{PRESS_ESCAPE, 'c'}, "Esc", N_("Back"), N_("put the calipers away"), CLOSE_VIEW, NULL},
    {{PRESS_ENTER},
     "Enter",
     N_("Save"),
     N_("save the measurement with the session"),
     ask_note,
     are_apart},
    {{' '}, N_("Space"), "A/B", N_("take the other caliper"), take_other, NULL},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Position"),
     N_("move the caliper; PgUp, PgDn, Home, End scroll"), move, NULL},
    {{PRESS_UP, PRESS_DOWN},
     "↑↓",
     N_("Peak"),
     N_("go to the peak or the foot before or after"),
     jump,
     NULL},
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from half a second to a minute"), zoom,
     NULL},
    {LETTER('b'), NULL, N_("bring the other caliper here, and take it"), bring_other, NULL},
    {LETTER('w'), N_("Light"), N_("show the wave, the red light or the infrared"), change_channel,
     has_light},
    {.name = NULL},
};

static const struct view_type VIEW_CALIPERS = {.close = close_calipers, .draw = draw, .keys = KEYS};

void calipers_open(struct app *app, struct calipers_setup setup)
{
    if (setup.wave->count < 2) {
        app_say(app, "%s", _("There is no waveform here to measure."));
        return;
    }
    struct calipers *calipers = NEW(struct calipers);
    *calipers = (struct calipers){app, setup, .moved = 1, .zoom = FIRST_ZOOM};
    size_t count = setup.wave->count;
    calipers->wave = (struct samples){memory_zeroed(count, sizeof(struct sample)), count, count};
    memcpy(calipers->wave.items, setup.wave->items, count * sizeof(struct sample));
    FOR_EACH (beat, setup.beats)
        if (beat->time_s > time_at(calipers, 0) &&
            beat->time_s < time_at(calipers, calipers->wave.count - 1))
            ARRAY_PUSH(&calipers->beats, *beat);
    /* They start on one cycle, from peak to peak. */
    size_t *at = calipers->at;
    at[0] = next_extreme(calipers, index_at(calipers, setup.at_s), false, false);
    at[1] = next_extreme(calipers, at[0], true, false);
    if (at[0] == at[1])
        at[0] = next_extreme(calipers, at[1], false, false);
    centre(calipers);
    app_cover_tab(app, app->tab, &VIEW_CALIPERS, calipers);
}
