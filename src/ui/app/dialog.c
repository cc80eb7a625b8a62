#include "ui/app/dialog.h"

#include "base/core/charset.h"
#include "base/os/file.h"
#include "ui/widgets/text_field.h"

enum { WIDEST_TEXT = 64, MARGINS = 4 };

struct dialog {
    struct menu menu; /* first, for menu_move() */
    struct app *app;
    char *title, *text;
    void *context;
    void (*release)(void *context);

    struct text_field field;
    answer_handler *accept, *accept_by_tab;
    struct key_binding keys[4]; /* where there are two ways to answer */
    struct view_type view;
    struct error refusal;

    void (*choose)(void *context, const char *value);
};

int dialog_text_width(struct area area)
{
    return (int)fmax(1, fmin(WIDEST_TEXT, area.width - MARGINS));
}

struct area dialog_draw_box(struct area area, const char *title, int width, int height)
{
    if (area.height < 3) {
        draw_fill(area, STYLE_PLAIN, " ");
        return area;
    }
    width = (int)fmax(width, draw_width(title));
    return draw_padded_box(area_centre(area, width + MARGINS, height + 2), STYLE_KEY, title, NULL);
}

static void draw_dialog(void *state, struct area area)
{
    const struct dialog *dialog = state;
    bool is_menu = dialog->choose != NULL;
    int width = is_menu ? menu_width(&dialog->menu) : dialog_text_width(area);
    int refusal_height = draw_paragraph_height(width, dialog->refusal.text);
    int height = draw_paragraph_height(width, dialog->text) + (dialog->accept != NULL) +
                 refusal_height + (int)dialog->menu.items.count;
    struct area inside = dialog_draw_box(area, dialog->title, width, height);
    struct area refusal = area_take_bottom(&inside, inside.height > 1 ? refusal_height : 0);
    draw_paragraph(&refusal, STYLE_BAD, dialog->refusal.text);
    if (dialog->accept)
        text_field_draw(&dialog->field, area_take_bottom(&inside, 1));
    draw_paragraph(&inside, STYLE_PLAIN, dialog->text);
    menu_draw(&dialog->menu, inside);
}

static void close_dialog(void *state)
{
    struct dialog *dialog = state;
    if (dialog->release)
        dialog->release(dialog->context);
    free(dialog->title);
    free(dialog->text);
    menu_clear(&dialog->menu);
    free(dialog);
}

static void confirm(void *state, int key)
{
    struct dialog *dialog = state;
    struct text_field answer = dialog->field;
    answer_handler *accept = key == PRESS_TAB ? dialog->accept_by_tab : dialog->accept;
    if (accept && !accept(dialog->context, text_trim(answer.text), &dialog->refusal))
        return;
    app_pop(dialog->app, dialog);
    if (menu_value(&dialog->menu))
        dialog->choose(dialog->context, menu_value(&dialog->menu));
}

static bool has_menu(const void *state)
{
    return ((const struct dialog *)state)->choose != NULL;
}

static bool take_typing(void *state, int key)
{
    return text_field_take_key(&((struct dialog *)state)->field, key);
}

static const struct key_binding KEYS[] = {
    {MENU_KEYS, "↑↓", N_("Move"), N_("move through the list"), menu_move, has_menu},
    {{PRESS_ENTER}, "Enter", N_("OK"), N_("accept"), confirm, NULL},
    {{PRESS_ESCAPE}, "Esc", N_("Close"), N_("close without a change"), CLOSE_VIEW, NULL},
    {.name = NULL},
};

static struct dialog *open_dialog(struct app *app, const char *title, const char *text)
{
    struct dialog *dialog = NEW(struct dialog);
    dialog->app = app;
    dialog->title = text_duplicate(title);
    dialog->text = charset_decode_names(text ? text : "");
    dialog->view = (struct view_type){
        .close = close_dialog, .draw = draw_dialog, .keys = KEYS, .is_dialog = true};
    app_push(app, &dialog->view, dialog);
    return dialog;
}

void dialog_tell(struct app *app, const char *title, const char *text)
{
    open_dialog(app, title, text);
}

void dialog_fail(struct app *app, const struct error *error)
{
    dialog_tell(app, _("That did not work"), error->text);
}

struct dialog *dialog_ask(struct app *app, struct question question)
{
    struct dialog *dialog = open_dialog(app, question.title, question.text);
    AUTO_FREE char *answer = charset_decode_names(question.answer ? question.answer : "");
    text_copy(dialog->field.text, sizeof dialog->field.text, answer);
    dialog->accept = question.accept;
    dialog->context = question.context;
    dialog->view.take_key = take_typing;
    dialog->view.takes_text = true;
    return dialog;
}

void dialog_add_choice(struct dialog *dialog, const char *enter_label, const char *tab_label,
                       answer_handler *accept_by_tab)
{
    dialog->keys[0] = (struct key_binding){{PRESS_ENTER}, "Enter", enter_label, .run = confirm};
    dialog->keys[1] = (struct key_binding){{PRESS_TAB}, "Tab", tab_label, .run = confirm};
    dialog->keys[2] = (struct key_binding){{PRESS_ESCAPE}, "Esc", N_("Close"), .run = CLOSE_VIEW};
    dialog->view.keys = dialog->keys;
    dialog->accept_by_tab = accept_by_tab;
}

void dialog_ask_measurement(struct app *app, answer_handler *accept, void *context)
{
    dialog_ask(app, (struct question){_("Save the measurement"),
                                      _("A note for the report, such as: at rest"), NULL, accept,
                                      context});
}

char *dialog_path(const char *answer)
{
    AUTO_FREE char *encoded = charset_encode(answer);
    return file_expand_home(encoded);
}

struct dialog *dialog_choose(struct app *app, const char *title, struct menu menu,
                             void (*choose)(void *context, const char *value), void *context)
{
    struct dialog *dialog = open_dialog(app, title, NULL);
    dialog->menu = menu;
    dialog->choose = choose;
    dialog->context = context;
    return dialog;
}

void dialog_own_context(struct dialog *dialog, void (*release)(void *context))
{
    dialog->release = release;
}

void dialog_choose_device(struct app *app, const char *title,
                          void (*choose)(void *context, const char *name), void *context)
{
    struct menu menu = {0};
    menu_add(&menu, _("detect it"), _("search for the line and the device"), "");
    struct names names = data_list("devices", ".ini");
    FOR_EACH (name, &names) {
        struct error ignored; /* shown if that one is chosen */
        struct profile *profile = profile_load(*name, &ignored);
        menu_add(&menu, *name, profile ? profile->title : _("(has a mistake)"), *name);
        profile_free(profile);
    }
    names_free(&names);
    dialog_choose(app, title, menu, choose, context);
}
