#include "ui/widgets/menu.h"

enum { PAGE_ITEMS = 10 };

void menu_add(struct menu *menu, const char *label, const char *note, const char *value)
{
    struct menu_item item = {text_duplicate(label), text_duplicate(note), text_duplicate(value)};
    ARRAY_PUSH(&menu->items, item);
}

void menu_clear(struct menu *menu)
{
    FOR_EACH (item, &menu->items) {
        free(item->label);
        free(item->note);
        free(item->value);
    }
    free(menu->items.items);
    menu->items = (struct menu_items){0};
}

static size_t chosen_index(const struct menu *menu)
{
    return menu->chosen < menu->items.count ? menu->chosen : menu->items.count - 1;
}

const char *menu_value(const struct menu *menu)
{
    return menu->items.count ? menu->items.items[chosen_index(menu)].value : NULL;
}

void menu_move(void *state, int key)
{
    struct menu *menu = state;
    if (!menu->items.count)
        return;
    double count = (double)menu->items.count;
    double steps = key == PRESS_HOME || key == PRESS_END            ? count
                   : key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN ? PAGE_ITEMS
                                                                    : 1;
    bool back = key == PRESS_UP || key == PRESS_PAGE_UP || key == PRESS_HOME;
    menu->chosen =
        (size_t)number_clamp((double)chosen_index(menu) + (back ? -steps : steps), 0, count - 1);
}

static int label_width(const struct menu *menu)
{
    double width = 0;
    FOR_EACH (item, &menu->items)
        width = fmax(width, draw_width(item->label));
    return (int)width + 4;
}

int menu_width(const struct menu *menu)
{
    double width = 0;
    FOR_EACH (item, &menu->items)
        width = fmax(width, draw_width(item->note));
    return label_width(menu) + (int)width + 1;
}

void menu_draw(const struct menu *menu, struct area area)
{
    if (!menu->items.count || area.height < 1)
        return;
    size_t chosen = chosen_index(menu), rows = (size_t)area.height;
    int labels = label_width(menu);
    for (size_t i = chosen / rows * rows; i < menu->items.count && area.height > 0; i++) {
        const struct menu_item *item = &menu->items.items[i];
        struct area line = area_take_top(&area, 1);
        draw_fill(line, i == chosen ? STYLE_SELECTED : STYLE_PLAIN, " ");
        struct area label = area_take_left(&line, labels);
        draw_text(&label, i == chosen ? STYLE_SELECTED : STYLE_PLAIN, "%c %s",
                  i == chosen ? '>' : ' ', item->label);
        draw_text(&line, i == chosen ? STYLE_SELECTED : STYLE_DIM, "%s", item->note);
    }
}
