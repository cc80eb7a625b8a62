/* The edge between the program's UTF-8 and a single-byte locale, such as KOI8-R. Text is converted
 * as it comes in. File names keep the locale's bytes, and are converted only where they are shown.
 * Under any other locale nothing changes. The caller frees the strings that are returned. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Not ASCII, under which UTF-8 passes as it is. */
bool charset_is_single_byte(void);

/* An argument or a typed line. One that is UTF-8 already, as from a script, stays so. */
char *charset_decode(const char *text);

/* UTF-8 that may quote file names. */
char *charset_decode_names(const char *text);

/* The same, with the control characters that are not `allowed` made harmless. */
char *charset_printable(const char *text, const char *allowed);

/* Into the locale's bytes, with stand-ins for the characters that it lacks. */
char *charset_encode(const char *text);

/* In ASCII: ">=" for "≥", Latin letters for Russian ones, and "?" as a last resort. */
struct stand_in {
    char text[16];
};
struct stand_in charset_stand_in(uint32_t character);
