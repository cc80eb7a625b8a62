/* A recording that is open in the Sessions view: its cursor, its selection and its keys. */
#pragma once

#include "ui/views/sessions/column_dialog.h"

/* Reads it in the background. It then takes the place of the list, until it is closed. `choice`
 * may be NULL; the columns are asked for where a table needs that. */
void review_open(struct app *app, const char *path, const struct column_choice *choice);
