/* The dialog of the alarm limits and the pulse beep. */
#pragma once

#include "base/core/core.h"

/* A key's action. */
void alarm_dialog_open(void *app, int key);
