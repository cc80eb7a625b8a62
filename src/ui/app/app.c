#include "ui/app/app.h"

#include "base/core/charset.h"
#include "base/os/clock.h"

#define LAB_DEVICE "eloks-01"

static const double HISTORY_S = 24 * 3600, MESSAGE_S = 6;

struct app *app_new(void)
{
    struct app *app = NEW(struct app);
    struct error error;
    if (!settings_load(&app->settings, &error)) {
        app_say(app, "%s", error.text);
        app_repeat_at_exit(app);
    }
    app->bench = bench_new(HISTORY_S, app->settings.limits);
    app->saved_settings = app->settings;
    text_copy(app->sessions_folder, sizeof app->sessions_folder, "sessions");
    app->defaults.seed = USUAL_SEED;
    return app;
}

void layers_close(struct layers *layers)
{
    while (layers->count) {
        struct layer layer = layers->items[--layers->count];
        if (layer.view->close)
            layer.view->close(layer.state);
    }
}

void app_close_views(struct app *app)
{
    layers_close(&app->closed);
    layers_close(&app->stack);
    layers_close(&app->tabs);
    for (size_t tab = 0; tab < TAB_COUNT; tab++)
        layers_close(&app->covered[tab]);
}

void app_free(struct app *app)
{
    app_close_views(app);
    bench_free(app->bench);
    free(app->tabs.items);
    for (size_t tab = 0; tab < TAB_COUNT; tab++)
        free(app->covered[tab].items);
    free(app->stack.items);
    free(app->closed.items);
    buffer_free(&app->exit_text);
    free(app);
}

void app_push(struct app *app, const struct view_type *view, void *state)
{
    ARRAY_PUSH(&app->stack, (struct layer){view, state});
    app->stale = true;
}

void app_cover_tab(struct app *app, size_t tab, const struct view_type *view, void *state)
{
    ARRAY_PUSH(&app->covered[tab], app->tabs.items[tab]);
    app->tabs.items[tab] = (struct layer){view, state};
    app->stale = true;
}

const char *app_tab_title(const struct app *app, size_t tab)
{
    const struct layers *covered = &app->covered[tab];
    return _((covered->count ? covered->items : &app->tabs.items[tab])->view->title);
}

void app_pop(struct app *app, const void *state)
{
    for (size_t tab = 0; tab < app->tabs.count; tab++)
        if (app->tabs.items[tab].state == state && app->covered[tab].count) {
            ARRAY_PUSH(&app->closed, app->tabs.items[tab]);
            app->tabs.items[tab] = app->covered[tab].items[--app->covered[tab].count];
        }
    struct layers *stack = &app->stack;
    FOR_EACH (layer, stack) {
        if (layer->state != state)
            continue;
        ARRAY_PUSH(&app->closed, *layer);
        stack->count--;
        memmove(layer, layer + 1, (size_t)(stack->items + stack->count - layer) * sizeof *layer);
        app->stale = true;
        return;
    }
}

const struct layer *app_main_layer(const struct app *app)
{
    for (size_t i = app->stack.count; i-- > 0;)
        if (!app->stack.items[i].view->is_dialog)
            return &app->stack.items[i];
    return app->tabs.count ? &app->tabs.items[app->tab] : NULL;
}

bool app_is_monitoring(const struct app *app)
{
    return app->tabs.count && app_main_layer(app) == &app->tabs.items[app->tab];
}

bool app_shows(const struct app *app, const void *state)
{
    const struct layer *layer = app_main_layer(app);
    return layer && layer->state == state;
}

void app_say(struct app *app, const char *format, ...)
{
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    AUTO_FREE char *message = charset_printable(buffer_text(&text), "");
    text_copy(app->message, sizeof app->message, message);
    app->message_until_s = clock_monotonic_s() + MESSAGE_S;
    app->stale = true;
}

void app_repeat_at_exit(struct app *app)
{
    buffer_printf(&app->exit_text, "%s\n", app->message);
}

bool app_connect(struct app *app, const struct source_choice *choice, struct error *error)
{
    if (!bench_connect(app->bench, choice, error))
        return false;
    if (choice->port && !text_equal(choice->port, "-")) {
        struct settings chosen = app->settings; /* the choice may point into the old ones */
        text_copy(chosen.port, sizeof chosen.port, choice->port);
        text_copy(chosen.device, sizeof chosen.device, choice->device ? choice->device : "");
        chosen.line = choice->line;
        app->settings = chosen;
    }
    return true;
}

const char *app_usual_device_name(const struct app *app)
{
    return device_is_simulated(app->bench->device) ? "practice" : LAB_DEVICE;
}

bool app_check_device_name(const struct app *app, const char *name, struct error *error)
{
    return !device_is_simulated(app->bench->device) || !text_equal(name, LAB_DEVICE) ||
           FAIL(error,
                _("this format is the simulator's, not the ELOKS-01's; choose another name"));
}

void app_note_saved_device(struct app *app, const char *name, const char *path)
{
    app_say(app, _("The profile is in %s"), path);
    app_repeat_at_exit(app);
    if (device_is_simulated(app->bench->device))
        return;
    text_copy(app->settings.device, sizeof app->settings.device, name);
    app->settings.line = (struct line){0};
}

void app_save_settings(struct app *app)
{
    struct error error;
    app->settings.limits = app->bench->alarms.limits;
    if (settings_equal(&app->settings, &app->saved_settings))
        return;
    app->saved_settings = app->settings;
    if (!settings_save(&app->settings, &error))
        app_say(app, _("The settings are not saved: %s"), error.text);
}
