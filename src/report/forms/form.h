/* The printable form of a verification or a calibration, laid out as its procedure says. */
#pragma once

#include "metrology/verification/verification.h"

/* `name` is one of the procedure's forms, or NULL for all that go with the verdict. `language` is
 * "en", "ru" or "zh". Replaces `path` whole or not at all. */
bool form_write(const struct verification *verification, const char *name, const char *language,
                const char *path, struct error *error);
