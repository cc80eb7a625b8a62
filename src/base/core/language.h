/* The language of the interface. Numbers and stored files never follow the locale. */
#pragma once

#include <libintl.h>
#include <stdbool.h>

#include "base/core/error.h"

#define _(text) gettext(text)
#define N_(text) text /* marks a table's entry, which is translated where it is shown */

/* `code` is "en" or "ru", or NULL to follow the locale. */
bool language_select(const char *code, const char *catalog_folder, struct error *error);

/* "en" or "ru". */
const char *language_code(void);

bool language_terminal_has_utf8(void);
