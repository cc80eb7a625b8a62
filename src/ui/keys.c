#include "ui/keys.h"

#include <ctype.h>

#include "base/core/language.h"
#include "ui/actions.h"
#include "ui/help.h"
#include "ui/views/test_panel.h"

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

static void show_help(void *state, int key)
{
    (void)key;
    help_open(state);
}

static void quit(void *state, int key)
{
    (void)key;
    actions_quit(state);
}

static void repaint(void *state, int key)
{
    (void)key;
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
    {{'q'}, "q", N_("Quit"), N_("finish the files and leave"), quit, letters_are_keys},
    {{'\f'}, "Ctrl-L", NULL, N_("repaint the screen"), repaint, NULL},
    {.run = NULL},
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
    for (const struct key_binding *binding = list; binding && binding->run; binding++)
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
    struct active_keys keys = keys_in_force(app);
    key = keyboard_latin_key(key);
    if (!find_key(&keys, key) && key >= 'A' && key <= 'Z')
        key = tolower(key);
    const struct active_key *found = find_key(&keys, key);
    if (found)
        found->binding->run(found->state, key);
    free(keys.items);
}
