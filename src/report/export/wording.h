/* The columns of the stored tables, and the words in them, as a workbook shows them to people. */
#pragma once

#include "model/channel.h"

struct wording {
    const char *name;                           /* as stored: "time_s" */
    const char *label;                          /* to be translated */
    double width;                               /* in digits */
    const char *(*translate)(const char *word); /* NULL where the cells need none */
};

/* A column that has no wording gets a usual one, whose label is NULL. */
struct wording wording_of(const char *name, const struct added_channels *added);
