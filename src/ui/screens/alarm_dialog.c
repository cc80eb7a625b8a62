#include "ui/screens/alarm_dialog.h"

#include "ui/app/dialog.h"

enum row { ROW_SPO2_LOW, ROW_HR_LOW, ROW_HR_HIGH, ROW_BEEP };

struct alarm_dialog {
    struct menu menu; /* first, for menu_move() */
    struct app *app;
};

static void add_limit(struct menu *menu, const char *label, double value, int low, int high)
{
    AUTO_FREE char *note = text_format("%3.0f   (%d-%d)", value, low, high);
    menu_add(menu, label, note, "");
}

static void fill(struct alarm_dialog *panel)
{
    struct alarm_limits limits = panel->app->bench->alarms.limits;
    struct menu *menu = &panel->menu;
    menu_clear(menu);
    add_limit(menu, _("SpO2 low"), limits.spo2_low, ALARM_SPO2_LOWEST, ALARM_SPO2_HIGHEST);
    add_limit(menu, _("Pulse low"), limits.hr_low, ALARM_HR_LOWEST, ALARM_HR_HIGHEST);
    add_limit(menu, _("Pulse high"), limits.hr_high, ALARM_HR_LOWEST, ALARM_HR_HIGHEST);
    menu_add(menu, _("Pulse beep"), panel->app->settings.pulse_beep ? _("on") : _("off"), "");
}

static void draw(void *state, struct area area)
{
    const struct menu *menu = &((struct alarm_dialog *)state)->menu;
    menu_draw(menu, dialog_draw_box(area, _("Alarms"), menu_width(menu), (int)menu->items.count));
}

static void close_panel(void *state)
{
    struct alarm_dialog *panel = state;
    app_save_settings(panel->app);
    menu_clear(&panel->menu);
    free(panel);
}

static void change(void *state, int key)
{
    struct alarm_dialog *panel = state;
    double step = key == PRESS_LEFT ? -1 : key == '-' ? -10 : key == '+' || key == '=' ? 10 : 1;
    struct alarm_limits *limits = &panel->app->bench->alarms.limits;
    size_t row = panel->menu.chosen;
    if (row == ROW_SPO2_LOW)
        limits->spo2_low =
            number_clamp(limits->spo2_low + step, ALARM_SPO2_LOWEST, ALARM_SPO2_HIGHEST);
    else if (row == ROW_HR_LOW)
        limits->hr_low = number_clamp(limits->hr_low + step, ALARM_HR_LOWEST, limits->hr_high - 1);
    else if (row == ROW_HR_HIGH)
        limits->hr_high =
            number_clamp(limits->hr_high + step, limits->hr_low + 1, ALARM_HR_HIGHEST);
    else
        panel->app->settings.pulse_beep ^= true;
    fill(panel);
}

static const struct key_binding KEYS[] = {
    {MENU_KEYS, "↑↓", N_("Move"), N_("move through the list"), menu_move, NULL},
    {{PRESS_LEFT, PRESS_RIGHT, ' '}, "←→", N_("Adjust"), N_("change by 1"), change, NULL},
    {{'+', '=', '-'}, "- +", N_("By 10"), N_("change by 10"), change, NULL},
    {{PRESS_ENTER, PRESS_ESCAPE, 'a'},
     "Enter",
     N_("Close"),
     N_("keep these limits"),
     CLOSE_VIEW,
     NULL},
    {.name = NULL},
};

static const struct view_type VIEW_ALARMS = {
    .close = close_panel, .draw = draw, .keys = KEYS, .is_dialog = true};

void alarm_dialog_open(void *app, UNUSED_KEY)
{
    struct alarm_dialog *panel = NEW(struct alarm_dialog);
    panel->app = app;
    fill(panel);
    app_push(app, &VIEW_ALARMS, panel);
}
