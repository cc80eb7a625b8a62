/* The numbered views of the dashboard. */
#pragma once

#include "ui/app/app.h"

extern const struct view_type VIEW_MONITOR, VIEW_TRENDS, VIEW_SIGNAL, VIEW_WIRE, VIEW_SESSIONS;

void tabs_open(struct app *app);
