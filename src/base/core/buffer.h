/* A growing run of text or bytes. Empty when zeroed; a NUL always follows its contents. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#include "base/core/error.h"

struct buffer {
    char *data;
    size_t size, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_add_byte(struct buffer *buffer, int byte);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* For a function whose own arguments go on after `format`. */
#define BUFFER_PRINTF_REST(buffer, format)         \
    do {                                           \
        va_list arguments;                         \
        va_start(arguments, format);               \
        buffer_vprintf(buffer, format, arguments); \
        va_end(arguments);                         \
    } while (0)

/* Adds an item to a list: after the separator, unless it is the first. */
void buffer_add_item(struct buffer *list, const char *separator, const char *item);

/* Never NULL. Valid until the buffer changes. */
const char *buffer_text(const struct buffer *buffer);

/* Takes `size` bytes, which it must have, off the front. */
void buffer_drop(struct buffer *buffer, size_t size);
void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);
