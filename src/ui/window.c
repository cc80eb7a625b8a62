#include "ui/window.h"

#include "base/os/clock.h"
#include "ui/app/task.h"
#include "ui/keys.h"
#include "ui/views/test_panel.h"

static const double USUAL_REDRAW_S = 0.5, FLASH_REDRAW_S = 0.25, TEST_REDRAW_S = 0.2;
enum { ROOMY_HEIGHT = 12 };

bool window_can_animate(const struct app *app)
{
    const struct layer *layer = app_main_layer(app);
    bool covered = app->stack.count ? layer != &app->stack.items[app->stack.count - 1]
                                    : test_panel_covers(app);
    return layer && layer->view->animate && !covered;
}

/* As on bedside monitors: the more urgent, the more stars and the faster the flashing. */
static bool draw_alarms(const struct bench *bench, struct area *line)
{
    static const struct {
        enum style style;
        const char *stars;
        double flash_hz;
    } LOOKS[] = {[PRIORITY_LOW] = {STYLE_ALARM_LOW, "*", 0},
                 [PRIORITY_MEDIUM] = {STYLE_ALARM_MEDIUM, "**", 0.6},
                 [PRIORITY_HIGH] = {STYLE_ALARM_HIGH, "***", 1.5}};
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++) {
        enum alarm_priority priority = ALARM_KINDS[alarm].priority;
        bool lit = fmod(clock_monotonic_s() * LOOKS[priority].flash_hz, 1) < 0.6;
        if (bench->alarms.raised[alarm])
            draw_text(line, lit ? LOOKS[priority].style : STYLE_PROMPT, " %s %s ",
                      LOOKS[priority].stars, _(ALARM_KINDS[alarm].label));
    }
    return alarms_most_urgent(&bench->alarms) != ALARM_COUNT;
}

static const char *name_of(const struct receiver *receiver)
{
    const char *unnamed = receiver->prober ? _("detecting") : _("unknown device");
    return receiver->profile ? receiver->profile->name : unnamed;
}

static void draw_source(const struct bench *bench, struct area line)
{
    const struct receiver *receiver = device_receiver(bench->device);
    draw_text(&line, STYLE_HEADER, " oxibench");
    if (bench->reference.device)
        draw_text(&line, STYLE_HEADER, _("  %s, reference %s"), name_of(receiver),
                  name_of(device_receiver(bench->reference.device)));
    else if (receiver)
        draw_text(&line, STYLE_HEADER, "  %s  %s  %s", name_of(receiver), receiver->source->name,
                  line_format(receiver->source->line).text);
}

static void draw_header(const struct app *app, struct area line)
{
    const struct bench *bench = app->bench;
    draw_fill(line, STYLE_HEADER, " ");
    if (bench->recorder)
        draw_right(&line, STYLE_ALARM_HIGH, " %s %s %s ", glyph(GLYPH_DOT), _("REC"),
                   number_clock(bench->now_s - recorder_start_s(bench->recorder)).text);
    if (device_is_simulated(bench->device))
        draw_right(&line, STYLE_ALARM_MEDIUM, " %s ", _("SIMULATED"));
    if (bench->now_s < bench->alarms.silent_until_s)
        draw_right(&line, STYLE_HEADER, _(" silenced %s "),
                   number_clock(bench->alarms.silent_until_s - bench->now_s).text);
    if (*bench->subject_label) {
        int width = (int)fmin(draw_width(bench->subject_label) + 2, line.width / 4.0);
        struct area label = area_take_right(&line, width);
        draw_text(&label, STYLE_HEADER, " %s", bench->subject_label);
    }
    if (!app_is_monitoring(app) || !draw_alarms(bench, &line))
        draw_source(bench, line);
}

/* A long path loses its start, since its end tells one session from another. */
static void draw_recording_path(const char *path, struct area line)
{
    draw_text(&line, STYLE_PLAIN, "%s ", _("Recording to"));
    if (draw_width(path) > line.width)
        draw_text(&line, STYLE_BOLD, "%s", glyph(GLYPH_ELLIPSIS));
    while (draw_width(path) > line.width)
        text_next_character(&path);
    draw_text(&line, STYLE_BOLD, "%s", path);
}

static void draw_status(const struct app *app, struct area line)
{
    const struct bench *bench = app->bench;
    bool monitoring = device_receiver(bench->device) && app_is_monitoring(app);
    bool advises = monitoring && !app_main_layer(app)->view->gives_advice;
    const char *advice = advises ? receiver_advice(device_receiver(bench->device)) : NULL;
    const struct receiver *second = device_receiver(bench->reference.device);
    area_take_left(&line, 1);
    if (task_label(app))
        draw_text(&line, STYLE_BOLD, "%s%s", task_label(app), glyph(GLYPH_ELLIPSIS));
    else if (clock_monotonic_s() < app->message_until_s)
        draw_text(&line, STYLE_BOLD, "%s", app->message);
    else if (bench_disk_fault(bench))
        draw_text(&line, STYLE_BAD, "%s", bench_disk_fault(bench));
    else if (advice)
        draw_text(&line, STYLE_WARNING, "%s", advice);
    else if (monitoring && second && receiver_advice(second))
        draw_text(&line, STYLE_WARNING, _("Reference: %s"), receiver_advice(second));
    else if (bench->recorder)
        draw_recording_path(bench_folder(bench), line);
    else if (advises && device_has_ended(bench->device))
        draw_text(&line, STYLE_WARNING, "%s", _("The source has ended."));
    else
        draw_text(&line, STYLE_DIM, "%s", _("A teaching tool, not a medical device."));
}

/* A key is shown whole or not at all. */
static void draw_key(struct area *line, const char *name, const char *label, bool selected)
{
    if (draw_width(name) + draw_width(label) + 2 > line->width)
        return;
    draw_text(line, selected ? STYLE_SELECTED : STYLE_KEY, " %s", name);
    draw_text(line, selected ? STYLE_SELECTED : STYLE_PLAIN, " %s", label);
    draw_fill(area_take_left(line, 1), selected ? STYLE_SELECTED : STYLE_PLAIN, " ");
}

static void draw_keys(struct app *app, struct area actions, struct area navigation)
{
    AUTO_FREE struct active_keys keys = keys_in_force(app);
    int width = 0;
    FOR_EACH (key, &keys)
        if (key->is_navigation && key->binding->label)
            width += draw_width(key->binding->name) + draw_width(_(key->binding->label)) + 3;
    struct area right = area_take_right(&navigation, width);
    FOR_EACH (key, &keys) {
        const struct key_binding *binding = key->binding;
        if (binding->label)
            draw_key(key->is_navigation ? &right : &actions, key_name(binding), _(binding->label),
                     false);
    }
    for (size_t i = 0; !app->stack.count && i < app->tabs.count; i++)
        draw_key(&navigation, number_fixed((double)i + 1, 0).text, app_tab_title(app, i),
                 i == app->tab);
}

static double draw_layers(struct app *app, struct area body)
{
    const struct layer *main_layer = app_main_layer(app);
    bool shows_test = app_is_monitoring(app) && app->bench->runner.state != RUNNER_IDLE;
    if (shows_test)
        test_panel_draw_banner(app, area_take_bottom(&body, 1));
    if (main_layer)
        main_layer->view->draw(main_layer->state, body);
    if (shows_test)
        test_panel_draw(app, body);
    size_t first_dialog = app->stack.count;
    while (first_dialog > 0 && app->stack.items[first_dialog - 1].view->is_dialog)
        first_dialog--;
    for (size_t i = first_dialog; i < app->stack.count; i++)
        app->stack.items[i].view->draw(app->stack.items[i].state, body);

    double fresh_s =
        main_layer && main_layer->view->redraw_s ? main_layer->view->redraw_s : USUAL_REDRAW_S;
    bool wave_is_covered = main_layer && main_layer->view->animate && !window_can_animate(app);
    return shows_test || wave_is_covered ? fmin(fresh_s, TEST_REDRAW_S) : fresh_s;
}

double window_draw(struct app *app, struct area screen)
{
    bool roomy = screen.height >= ROOMY_HEIGHT;
    draw_header(app, area_take_top(&screen, 1));
    struct area navigation = area_take_bottom(&screen, screen.height > 2);
    draw_keys(app, area_take_bottom(&screen, screen.height > 3), navigation);
    draw_status(app, area_take_bottom(&screen, roomy));
    double fresh_s = draw_layers(app, screen);
    return alarms_most_urgent(&app->bench->alarms) < ALARM_SIGNAL ? fmin(fresh_s, FLASH_REDRAW_S)
                                                                  : fresh_s;
}
