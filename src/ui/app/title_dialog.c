#include "ui/app/title_dialog.h"

#include "report/lab/title_page.h"
#include "ui/app/dialog.h"

struct title_question {
    struct app *app;
    enum title_field field;
};

static void ask_for_field(void *context, const char *label);

static void show_fields(struct app *app, enum title_field chosen)
{
    struct title_page page;
    struct error error;
    if (!title_page_load(&page, &error)) {
        dialog_fail(app, &error);
        return;
    }
    struct menu menu = {.chosen = chosen};
    for (enum title_field field = 0; field < TITLE_FIELD_COUNT; field++)
        menu_add(&menu, title_field_label(field), page.values[field], title_field_label(field));
    dialog_choose(app, _("Title page"), menu, ask_for_field, app);
}

static bool accept_field(void *context, const char *answer, struct error *error)
{
    const struct title_question *question = context;
    if (!title_page_set(question->field, answer, error))
        return false;
    show_fields(question->app, (question->field + 1) % TITLE_FIELD_COUNT);
    return true;
}

static void ask_for_field(void *context, const char *label)
{
    struct title_question *question = NEW(struct title_question);
    question->app = context;
    while (!text_equal(title_field_label(question->field), label))
        question->field++;
    struct title_page page;
    struct error reported_on_saving;
    title_page_load(&page, &reported_on_saving);
    struct dialog *dialog = dialog_ask(
        context,
        (struct question){label, _("As it is to be printed. It is kept for later reports."),
                          page.values[question->field], accept_field, question});
    dialog_own_context(dialog, free);
}

void title_dialog_open(struct app *app)
{
    show_fields(app, TITLE_UNIVERSITY);
}
