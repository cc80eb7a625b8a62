/* Verification and sweeps from the dashboard, on the source that is connected. */
#pragma once

#include "base/core/core.h"

/* A key's action; the state is the app. */
void verify_menu_open(void *state, int key);
