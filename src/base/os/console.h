/* The terminal that the program was started from, beneath stdio and curses. */
#pragma once

#include "base/core/core.h"

/* `stream` is stdin, stdout or stderr. */
bool console_is_terminal(FILE *stream);

/* From now on, what is written to `*stream`, stdout or stderr, comes out in the locale's charset.
 */
void console_convert(FILE **stream);

/* The same output as stdout's, but never converted. NULL on failure. */
FILE *console_open_output(void);

/* False if the terminal does not tell. */
bool console_size(int *rows, int *columns);

/* The descriptor of standard input; -1 in the background, where a read would stop the program. */
int console_input_fd(void);

/* What is waiting on standard input: the number of bytes, which may be 0, or -1 at its end. */
long console_read(char *bytes, size_t size);

/* Undoes a Ctrl-S. */
void console_resume_output(void);

/* `restore` is called in the handler of a signal that then kills the program. It may write with
 * console_write_raw(). */
void console_on_crash(void (*restore)(void));
void console_write_raw(const char *bytes, size_t size);
