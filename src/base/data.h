/* Finds devices, exercises, procedures and curves by name. The user's own files win over the
 * shipped ones. `kind` is a folder of lab/, such as "devices". Returned paths are the caller's. */
#pragma once

#include "base/core/core.h"

/* `name` may also be a path. NULL, with the known names in the error, if there is no such file. */
char *data_find(const char *kind, const char *name, const char *suffix, struct error *error);

/* The shipped file alone, or NULL. */
char *data_find_shipped(const char *kind, const char *name, const char *suffix);

/* Sorted, each name once, without the suffix. */
struct names data_list(const char *kind, const char *suffix);

/* A path under $XDG_CONFIG_HOME/oxibench, which need not exist. */
char *data_user_path(const char *format, ...) PRINTF_LIKE(1, 2);

char *data_catalog_folder(void);
