/* A past session that is open in the Sessions view: its cursor, its selection and its waveform. */
#pragma once

#include "ui/app/app.h"

/* Reads it in the background. It then takes the place of the list, until it is closed. */
void review_open(struct app *app, const char *path);
