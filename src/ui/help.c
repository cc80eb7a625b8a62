#include "ui/help.h"

#include "base/core/language.h"
#include "ui/app/dialog.h"
#include "ui/keys.h"

struct help {
    struct app *app;
    struct active_keys keys;
    int first, rows;
};

static void draw_help(void *state, struct area area)
{
    struct help *help = state;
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
    free(((struct help *)state)->keys.items);
    free(state);
}

static bool has_pages(const void *state)
{
    const struct help *help = state;
    return help->rows < (int)help->keys.count;
}

static void turn_page(void *state, int key)
{
    (void)key;
    struct help *help = state;
    help->first = help->first + help->rows < (int)help->keys.count ? help->first + help->rows : 0;
}

static void leave(void *state, int key)
{
    (void)key;
    app_pop(((struct help *)state)->app, state);
}

static const struct key_binding KEYS[] = {
    {{' ', PRESS_DOWN, PRESS_UP, PRESS_PAGE_DOWN, PRESS_PAGE_UP},
     N_("Space"),
     N_("More keys"),
     "",
     turn_page,
     has_pages},
    {{PRESS_ESCAPE, PRESS_ENTER, '?', ',', PRESS_HELP, ' '}, "Esc", N_("Close"), "", leave, NULL},
    {.run = NULL},
};

static const struct view_type VIEW_HELP = {
    .close = close_help, .draw = draw_help, .keys = KEYS, .is_dialog = true};

void help_open(struct app *app)
{
    struct help *help = NEW(struct help);
    *help = (struct help){.app = app, .keys = keys_in_force(app)};
    app_push(app, &VIEW_HELP, help);
}
