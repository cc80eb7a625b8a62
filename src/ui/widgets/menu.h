/* A list to choose from. Empty when zeroed; it owns its texts. */
#pragma once

#include "ui/core/terminal.h"

struct menu_item {
    char *label, *note, *value;
};

struct menu {
    struct menu_items ARRAY_OF(struct menu_item) items;
    size_t chosen;
};

void menu_add(struct menu *menu, const char *label, const char *note, const char *value);

/* Keeps the place of the choice, for a list that is filled anew. */
void menu_clear(struct menu *menu);

/* The chosen item's, or NULL. */
const char *menu_value(const struct menu *menu);

#define MENU_KEYS                                                                   \
    {                                                                               \
        PRESS_UP, PRESS_DOWN, PRESS_PAGE_UP, PRESS_PAGE_DOWN, PRESS_HOME, PRESS_END \
    }
/* A key's action, for a menu or for a state that begins with one. */
void menu_move(void *state, int key);

/* The columns that show it whole. */
int menu_width(const struct menu *menu);

/* Scrolled so that the choice shows. */
void menu_draw(const struct menu *menu, struct area area);
