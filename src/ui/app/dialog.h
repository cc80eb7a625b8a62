/* Small windows over the view: a notice, a question and a menu. The bench goes on beneath them,
 * and Esc closes them without an answer. They copy their texts. */
#pragma once

#include "ui/app/app.h"
#include "ui/widgets/menu.h"

void dialog_tell(struct app *app, const char *title, const char *text);
void dialog_fail(struct app *app, const struct error *error);

/* An answer that is refused stays in the dialog, with the error under it. */
typedef bool answer_handler(void *context, const char *answer, struct error *error);

struct question {
    const char *title, *text; /* the text may be NULL */
    const char *answer;       /* to start from; may be NULL */
    answer_handler *accept;
    void *context;
};

struct dialog *dialog_ask(struct app *app, struct question question);

/* Gives a question a second way to be answered, with Tab. The labels are marked with N_(). */
void dialog_add_choice(struct dialog *dialog, const char *enter_label, const char *tab_label,
                       answer_handler *accept_by_tab);

/* The answer is its note, and may be empty. */
void dialog_ask_measurement(struct app *app, answer_handler *accept, void *context);

/* The file name that an answer stands for. The caller frees it. */
char *dialog_path(const char *answer);

/* Takes over the menu's items. */
struct dialog *dialog_choose(struct app *app, const char *title, struct menu menu,
                             void (*choose)(void *context, const char *value), void *context);

/* Has its context released when it closes, with an answer or without. */
void dialog_own_context(struct dialog *dialog, void (*release)(void *context));

/* `choose` gets a profile's name, or "" to have the device detected. */
void dialog_choose_device(struct app *app, const char *title,
                          void (*choose)(void *context, const char *name), void *context);

/* Draws an empty dialog with room for so many columns and rows, and returns that room. */
struct area dialog_draw_box(struct area area, const char *title, int width, int height);

/* The columns that a dialog's text gets within the area. */
int dialog_text_width(struct area area);
