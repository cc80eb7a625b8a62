/* Which keys are in force, what they do, and the help that lists them. */
#pragma once

#include "ui/app/app.h"

struct active_key {
    const struct key_binding *binding;
    void *state;
    bool is_navigation; /* it belongs on the bottom row, beside the numbered views */
};

struct active_keys ARRAY_OF(struct active_key);

/* Those that apply now and that no earlier one hides. The caller frees `items`. */
struct active_keys keys_in_force(struct app *app);

/* Translated, where it is a word. */
const char *key_name(const struct key_binding *binding);

void keys_press(struct app *app, int key);
