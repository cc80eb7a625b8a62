/* The terminal under curses. A frame is drawn in memory and sent by a thread of its own, so a
 * terminal that stalls holds up nothing else. While it is busy, nothing may be drawn or read. */
#pragma once

#include "ui/core/draw.h"
#include "ui/core/keyboard.h"

struct terminal;

bool terminal_is_present(struct error *error);
struct terminal *terminal_open(struct error *error);
void terminal_close(struct terminal *terminal);

int terminal_keyboard_fd(const struct terminal *terminal);
bool terminal_is_busy(const struct terminal *terminal);

/* PRESS_NONE when no more are waiting. */
int terminal_read_key(struct terminal *terminal);

/* Blanks the frame, at the window's present size, and returns its area. */
struct area terminal_begin_frame(struct terminal *terminal);
void terminal_send_frame(struct terminal *terminal, bool with_bell);

/* Makes the next frame repaint everything, after something else may have written. */
void terminal_forget_contents(struct terminal *terminal);

/* Ctrl-Z: gives the terminal back until the program is continued. */
void terminal_suspend(struct terminal *terminal);
