/* The dialog of the alarm limits and the pulse beep. */
#pragma once

#include "ui/app/app.h"

void alarm_dialog_open(struct app *app);
