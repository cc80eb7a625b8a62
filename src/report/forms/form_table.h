/* The table of a channel's points on a verification form. */
#pragma once

#include "report/forms/form_text.h"

/* In the columns of `part`; empty rows to fill in if the channel has no points. */
void form_add_points(const struct form *form, struct block *page, const struct part *part);
