/* The terminal under curses. A frame is drawn in memory and sent by a thread of its own, so a
 * terminal that stalls holds up nothing else. While it is busy, nothing may be drawn or read. */
#pragma once

#include "ui/core/draw.h"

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

struct terminal;

bool terminal_is_present(struct error *error);
struct terminal *terminal_open(struct error *error);
void terminal_close(struct terminal *terminal);

int terminal_keyboard_fd(const struct terminal *terminal);
bool terminal_is_busy(const struct terminal *terminal);

/* PRESS_NONE when no more are waiting. */
int terminal_read_key(struct terminal *terminal);

/* What the same key gives with a Latin layout: "к" is "r". */
int terminal_latin_key(int key);

/* Blanks the frame, at the window's present size, and returns its area. */
struct area terminal_begin_frame(struct terminal *terminal);
void terminal_send_frame(struct terminal *terminal, bool with_bell);

/* Makes the next frame repaint everything, after something else may have written. */
void terminal_forget_contents(struct terminal *terminal);

/* Ctrl-Z: gives the terminal back until the program is continued. */
void terminal_suspend(struct terminal *terminal);
