/* The one error type: a sentence for the user that names the place, the cause and what to try. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

struct error {
    char text[1024];
};

/* Control characters become '?', so that quoted input is safe on a terminal; newlines stay.
 * The arguments may include error->text itself. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* "place: cause", from errno. */
void error_set_errno(struct error *error, const char *place);

/* For `return FAIL(error, ...)` in a function that answers whether it worked. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_ERRNO(error, place) (error_set_errno(error, place), false)

/* What an errno means, in the user's language. */
const char *error_cause(int number);
