#include "ui/keys.h"

#include <ctype.h>

#include "ui/actions.h"
#include "ui/app/dialog.h"
#include "ui/app/recording_control.h"
#include "ui/views/test_panel.h"

struct key_help {
    struct active_keys keys;
    int first, rows;
};

static void draw_help(void *state, struct area area)
{
    struct key_help *help = state;
    double names = 0, texts = 0;
    FOR_EACH (key, &help->keys) {
        names = fmax(names, draw_width(key_name(key->binding)) + 2);
        texts = fmax(texts, draw_width(_(key->binding->help)));
    }
    int count = (int)help->keys.count;
    struct area inside = dialog_draw_box(area, _("Keys"), (int)(names + texts), count);
    help->rows = inside.height;
    for (int i = help->first; i < count; i++) {
        const struct key_binding *binding = help->keys.items[i].binding;
        struct area line = area_take_top(&inside, 1), name = area_take_left(&line, (int)names);
        draw_text(&name, STYLE_KEY, "%s", key_name(binding));
        draw_text(&line, STYLE_PLAIN, "%s", _(binding->help));
    }
}

static void close_help(void *state)
{
    free(((struct key_help *)state)->keys.items);
    free(state);
}

static bool has_pages(const void *state)
{
    const struct key_help *help = state;
    return help->rows < (int)help->keys.count;
}

static void turn_page(void *state, UNUSED_KEY)
{
    struct key_help *help = state;
    help->first = help->first + help->rows < (int)help->keys.count ? help->first + help->rows : 0;
}

static const struct key_binding HELP_KEYS[] = {
    {{' ', PRESS_DOWN, PRESS_UP, PRESS_PAGE_DOWN, PRESS_PAGE_UP},
     N_("Space"),
     N_("More keys"),
     "",
     turn_page,
     has_pages},
    {{PRESS_ESCAPE, PRESS_ENTER, '?', ',', PRESS_HELP, ' '},
     "Esc",
     N_("Close"),
     "",
     CLOSE_VIEW,
     NULL},
    {.name = NULL},
};

static const struct view_type VIEW_HELP = {
    .close = close_help, .draw = draw_help, .keys = HELP_KEYS, .is_dialog = true};

static void show_help(void *app, UNUSED_KEY)
{
    struct key_help *help = NEW(struct key_help);
    help->keys = keys_in_force(app);
    app_push(app, &VIEW_HELP, help);
}

static const struct layer *top_layer(const struct app *app)
{
    if (app->stack.count)
        return &app->stack.items[app->stack.count - 1];
    return app->tabs.count ? &app->tabs.items[app->tab] : NULL;
}

static void choose_tab(void *state, int key)
{
    struct app *app = state;
    app->tab = (key == PRESS_TAB ? app->tab + 1 : (size_t)(key - '1')) % app->tabs.count;
}

static bool tabs_are_on_top(const void *state)
{
    const struct app *app = state;
    return app->tabs.count && !app->stack.count;
}

static bool letters_are_keys(const void *state)
{
    return !top_layer(state) || !top_layer(state)->view->takes_text;
}

static void repaint(void *state, UNUSED_KEY)
{
    terminal_forget_contents(((struct app *)state)->terminal);
}

/* With a Russian layout, the key of the question mark gives a comma. */
static const struct key_binding NAVIGATION_KEYS[] = {
    {{'1', '2', '3', '4', '5', PRESS_TAB},
     "1-5 Tab",
     NULL,
     N_("change the view"),
     choose_tab,
     tabs_are_on_top},
    {{'?', ',', PRESS_HELP}, "?", N_("Help"), N_("show this help"), show_help, letters_are_keys},
    {LETTER('q'), N_("Quit"), N_("finish the files and leave"), recording_control_quit,
     letters_are_keys},
    {{'\f'}, "Ctrl-L", NULL, N_("repaint the screen"), repaint, NULL},
    {.name = NULL},
};

static bool binds(const struct key_binding *binding, int key)
{
    for (size_t i = 0; i < COUNT_OF(binding->keys) && binding->keys[i]; i++)
        if (binding->keys[i] == key)
            return true;
    return false;
}

static const struct active_key *find_key(const struct active_keys *keys, int key)
{
    FOR_EACH (candidate, keys)
        if (binds(candidate->binding, key))
            return candidate;
    return NULL;
}

static void add_keys(struct active_keys *keys, const struct key_binding *list, void *state)
{
    for (const struct key_binding *binding = list; binding && binding->name; binding++)
        if ((!binding->applies || binding->applies(state)) && !find_key(keys, binding->keys[0]))
            ARRAY_PUSH(keys, (struct active_key){binding, state, list == NAVIGATION_KEYS});
}

struct active_keys keys_in_force(struct app *app)
{
    struct active_keys keys = {0};
    const struct layer *top = top_layer(app);
    if (tabs_are_on_top(app))
        add_keys(&keys, TEST_KEYS, app);
    if (top)
        add_keys(&keys, top->view->keys, top->state);
    if (tabs_are_on_top(app))
        add_keys(&keys, ACTION_KEYS, app);
    add_keys(&keys, NAVIGATION_KEYS, app);
    return keys;
}

const char *key_name(const struct key_binding *binding)
{
    return binding->name[1] ? _(binding->name) : binding->name;
}

void keys_press(struct app *app, int key)
{
    const struct layer *top = top_layer(app);
    if (top && top->view->take_key && top->view->take_key(top->state, key))
        return;
    AUTO_FREE struct active_keys keys = keys_in_force(app);
    key = terminal_latin_key(key);
    if (!find_key(&keys, key) && key >= 'A' && key <= 'Z')
        key = tolower(key);
    const struct active_key *found = find_key(&keys, key);
    if (found && found->binding->run == CLOSE_VIEW)
        app_pop(app, found->state);
    else if (found)
        found->binding->run(found->state, key);
}
