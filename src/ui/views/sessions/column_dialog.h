/* Shows a table's first rows, and asks which column is which. */
#pragma once

#include "store/import/preview.h"
#include "ui/app/app.h"

/* The answers as the options of a recording, which borrow its texts. */
struct column_choice {
    char numbers[COLUMN_COUNT][8]; /* from 1; empty where there is no such column */
    double rate_hz;
};

struct recording_options column_choice_options(const struct column_choice *choice);

typedef void column_choice_handler(struct app *app, const char *path,
                                   const struct column_choice *choice);

/* `reason` is why the file did not open. The dialog copies what it is given. */
void column_dialog_open(struct app *app, const char *path, const struct preview *preview,
                        const char *reason, column_choice_handler *open);
