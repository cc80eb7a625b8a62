/* Why a port would not open, and what to do about it. */
#pragma once

#include "base/core/error.h"

/* `path` is what the user wrote, `device` is where it leads, and `cause` is an errno. */
void advise_on_port(const char *path, const char *device, int cause, struct error *error);
