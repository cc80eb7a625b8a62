/* The menu in which the title page of the reports is filled in. */
#pragma once

#include "ui/app/app.h"

void title_dialog_open(struct app *app);
