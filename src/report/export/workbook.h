/* An excerpt as an xlsx workbook: a sheet for each table, native charts, and a sheet about it. */
#pragma once

#include "base/os/file.h"
#include "report/common/excerpt.h"
#include "report/export.h"

bool workbook_write(const struct excerpt *excerpt, const struct export_options *options,
                    const struct replacement *file, struct error *error);
