/* An excerpt as an xlsx workbook: a sheet for each table, native charts, and a sheet about it. */
#pragma once

#include "report/common/excerpt.h"
#include "report/export/options.h"
#include "store/output.h"

bool workbook_write(const struct excerpt *excerpt, const struct export_options *options,
                    const struct output *file, struct error *error);
