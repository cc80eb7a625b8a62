/* Small operations on UTF-8 strings. Those that return `char *` allocate, unless they work in
 * place. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/core/buffer.h"
#include "base/core/memory.h"

char *text_duplicate(const char *text) __attribute__((returns_nonnull, malloc));
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

/* Cuts at a character boundary what does not fit. */
void text_copy(char *target, size_t size, const char *text);

/* NULL equals nothing. */
bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *start);
bool text_ends_with(const char *text, const char *end);

/* And printable. */
bool text_is_ascii(const char *text);

/* Whether so many letters added, dropped or changed turn one word into the other. */
bool text_is_within_typos(const char *a, const char *b, int typos);

/* In place; returns the first character that is no space. */
char *text_trim(char *text);

/* The items of "a, b", trimmed and without empty ones. `list` may be NULL. */
struct names text_split_list(const char *list);

/* Decodes one character and steps past it. A byte that is not UTF-8 gives TEXT_INVALID. */
enum { TEXT_INVALID = 0xFFFD };
uint32_t text_next_character(const char **text);
void text_add_character(struct buffer *out, uint32_t character);

/* In place: control characters not in `allowed`, and bytes that are not UTF-8, become '?'. */
void text_make_printable(char *text, const char *allowed);

/* Bytes as "7d 81 a1". Parsing also takes "7D81A1" and "0x7d, 0x81"; it appends to `bytes`. */
void text_add_hex(struct buffer *out, const uint8_t *bytes, size_t size);
bool text_parse_hex(const char *text, struct buffer *bytes);
