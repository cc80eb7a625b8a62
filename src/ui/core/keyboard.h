/* Keys, out of what curses reads. */
#pragma once

/* A key is a Unicode character, or one of these. */
enum press {
    PRESS_NONE = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\n',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,
    PRESS_LEFT = 0x110000,
    PRESS_RIGHT,
    PRESS_UP,
    PRESS_DOWN,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_HELP,
};

/* Once curses has started. The caller frees it; curses frees what it holds. */
struct keyboard *keyboard_new(void);

/* PRESS_NONE when no more are waiting. */
int keyboard_read(const struct keyboard *keyboard);

/* What the same key gives with a Latin layout: "к" is "r". */
int keyboard_latin_key(int key);
