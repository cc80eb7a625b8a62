#include "ui/widgets/time_window.h"

static const double SPANS_MIN[] = {1, 2, 5, 10, 20, 30, 60, 120, 240, 480, 720, 1440};

/* The index of the shortest span that is at least so long, or of the last. */
static size_t span_index(double span_s)
{
    size_t index = 0;
    while (index + 1 < COUNT_OF(SPANS_MIN) && 60 * SPANS_MIN[index] < span_s)
        index++;
    return index;
}

struct range time_window_range(const struct time_window *window)
{
    return (struct range){window->end_s - window->span_s, window->end_s};
}

static void end_at(struct time_window *window, double end_s, struct range whole)
{
    window->end_s = fmax(fmin(end_s, whole.high), whole.low + window->span_s);
}

void time_window_follow(struct time_window *window, struct range whole)
{
    end_at(window, whole.high, whole);
}

struct time_window time_window_over(struct range whole)
{
    struct time_window window = {60 * SPANS_MIN[span_index(whole.high - whole.low)],
                                 .cursor_s = NAN};
    end_at(&window, whole.low, whole);
    return window;
}

void time_window_zoom(struct time_window *window, int key, struct range whole)
{
    size_t index = span_index(window->span_s);
    if (key == '+' || key == '=')
        index -= index > 0;
    else
        index += index + 1 < COUNT_OF(SPANS_MIN);
    double pivot_s = fmin(window->cursor_s, fmin(window->end_s, whole.high));
    double share = (window->end_s - pivot_s) / window->span_s;
    window->span_s = 60 * SPANS_MIN[index];
    end_at(window, pivot_s + share * window->span_s, whole);
}

void time_window_move(struct time_window *window, int key, struct range whole)
{
    double step_s = fmax(1, round(window->span_s / fmax(window->columns, 20)));
    if (key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN)
        step_s = window->span_s / 2;
    else if (key == PRESS_HOME || key == PRESS_END)
        step_s = INFINITY;
    bool back = key == PRESS_LEFT || key == PRESS_PAGE_UP || key == PRESS_HOME;
    double from_s = isnan(window->cursor_s) ? fmin(window->end_s, whole.high) : window->cursor_s;
    double cursor_s =
        number_clamp(round(from_s + (back ? -step_s : step_s)), whole.low, whole.high);
    window->cursor_s = cursor_s;
    end_at(window, number_clamp(window->end_s, cursor_s, cursor_s + window->span_s), whole);
}

struct span_label time_window_label(const struct time_window *window)
{
    struct span_label label;
    bool in_hours = window->span_s >= 3600;
    snprintf(label.text, sizeof label.text, in_hours ? _("%.0f h") : _("%.0f min"),
             window->span_s / (in_hours ? 3600 : 60));
    return label;
}

struct number_text time_window_clock(double time_s)
{
    struct number_text text = number_clock(fabs(time_s)), with_sign;
    snprintf(with_sign.text, sizeof with_sign.text, "%s%.30s", time_s < 0 ? "-" : "", text.text);
    return with_sign;
}
