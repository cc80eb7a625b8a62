/* A recording's data and charts as files for other programs. */
#pragma once

#include "report/export/options.h"

#define EXPORT_WHOLE ((struct export_options){.from_s = NAN, .to_s = NAN})

const char *export_format_name(enum export_format format);
const char *export_format_suffix(enum export_format format); /* ".xlsx" */
enum export_format export_format_named(const char *name);    /* else EXPORT_FORMAT_COUNT */
enum export_table export_table_named(const char *name);      /* else EXPORT_USUAL; takes NULL */

/* Whether the options go together, whatever the recording. */
bool export_check(const struct export_options *options, size_t input_count, struct error *error);

/* With options that do. Replaces `path` whole or not at all. */
bool export_write(const char *input, const struct export_options *options, const char *path,
                  struct error *error);

/* The same for the table summary, of all the sessions that the inputs hold. */
bool export_write_summary(const char *const *inputs, size_t count,
                          const struct export_options *options, const char *path,
                          struct error *error);
