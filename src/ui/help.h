/* The list of the keys that are in force, with what each does. */
#pragma once

#include "ui/app/app.h"

void help_open(struct app *app);
