/* Finds a device's profile from the model that a record names. */
#pragma once

#include "base/core/core.h"

/* The name of the profile that is called or titled so, in any language; NULL for none. Words may
 * stand before it, as in "Pulse oximeter ELOKS-01", but "ELOKS-01M" is another model. The caller
 * frees it. */
char *model_name_find_profile(const char *model);
