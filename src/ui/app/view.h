/* A view is a table: how to draw it, and its keys. The same serves the numbered views, screens
 * that are put over them, and dialogs. The key bar and the help come from these tables. */
#pragma once

#include "ui/core/terminal.h"

struct app;

/* A list of bindings ends with one that has no `name`. Texts are marked with N_(). */
struct key_binding {
    int keys[6];       /* in the Latin layout; a capital letter falls back on its small one */
    const char *name;  /* "r", "Space", "+ -" */
    const char *label; /* a word for the key bar; NULL to keep it for the help */
    const char *help;
    void (*run)(void *state, int key);
    bool (*applies)(const void *state); /* NULL for always */
};

/* The `keys` and the `name` of a binding that has one letter. */
#define LETTER(letter) {letter}, ((const char[]){letter, 0})
#define CLOSE_VIEW NULL /* as `run`: closes the screen or the dialog */
#define UNUSED_KEY int key __attribute__((unused))

/* Only `draw` is required. */
struct view_type {
    const char *title;              /* of a numbered view */
    void *(*open)(struct app *app); /* gives a numbered view its state, at the start */
    void (*close)(void *state);
    void (*step)(void *state); /* on every turn of the loop, shown or not; it must not draw */

    void (*draw)(void *state, struct area area);
    double redraw_s; /* by default twice a second; a key always redraws */

    /* Thirty times a second while a wave flows: draws over the last frame what has changed. */
    void (*animate)(void *state);

    const struct key_binding *keys;
    bool (*take_key)(void *state, int key); /* as typed, before the bindings; false passes it on */
    bool takes_text;                        /* q and ? are typed like any letter */
    bool gives_advice;                      /* on the line, which the status line then leaves out */
    bool is_dialog;                         /* what lies below shows around it */
};

/* A view with its state. */
struct layer {
    const struct view_type *view;
    void *state;
};
