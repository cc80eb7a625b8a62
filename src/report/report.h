/* The lab report as a document, in the interface's language. */
#pragma once

#include "store/recording.h"

enum { REPORT_INPUTS_LIMIT = 200 };

/* Several inputs give a class comparison. Replaces `path` whole or not at all, and never a file
 * of an input. `options` may be NULL. */
bool report_write_paths(const char *const *inputs, size_t count,
                        const struct recording_options *options, const char *path,
                        struct error *error);
