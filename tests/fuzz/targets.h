/* Every parser of the program, as a function that must survive any bytes. A broken promise aborts.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/core/error.h"

typedef void fuzz_function(const uint8_t *data, size_t size);
fuzz_function fuzz_decoder, fuzz_profile, fuzz_wire_log, fuzz_learn, fuzz_table, fuzz_export,
    fuzz_workbook, fuzz_exercise, fuzz_procedure;

struct fuzz_target {
    const char *name;
    fuzz_function *run;
};

/* Ends with `{0}`. */
extern const struct fuzz_target FUZZ_TARGETS[];

_Noreturn void broken_promise(const char *promise);
#define require(holds, promise) ((holds) ? (void)0 : broken_promise(promise))

/* The parser gets the bytes as a file, and must explain itself if it refuses them. */
void as_file(const uint8_t *data, size_t size, bool (*parse)(const char *, struct error *));
