/* A recording's data and charts as files for other programs. */
#pragma once

#include "report/export/options.h"
#include "store/recording.h"

/* The whole recording. */
struct export_options export_defaults(enum export_format format);

const char *export_format_name(enum export_format format);
const char *export_format_suffix(enum export_format format); /* ".xlsx" */
bool export_format_parse(const char *name, enum export_format *format);
bool export_format_of_path(const char *path, enum export_format *format);
bool export_table_parse(const char *name, enum export_table *table);

/* Whether the options go together, whatever the recording. */
bool export_check(const struct export_options *options, struct error *error);

/* Replaces `path` whole or not at all. */
bool export_write(const struct recording *recording, const struct export_options *options,
                  const char *path, struct error *error);
