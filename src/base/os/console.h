/* The terminal that the program was started from, beneath stdio and curses. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* `stream` is stdin, stdout or stderr. */
bool console_is_terminal(FILE *stream);

/* False if the terminal does not tell. */
bool console_size(int *rows, int *columns);

/* Undoes a Ctrl-S. */
void console_resume_output(void);

/* `restore` is called in the handler of a signal that then kills the program. It may write with
 * console_write_raw(). */
void console_on_crash(void (*restore)(void));
void console_write_raw(const char *bytes, size_t size);
