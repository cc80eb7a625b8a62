/* The uncertainty on a verification form, for each channel that has a budget. */
#pragma once

#include "report/forms/form_text.h"

/* Its parts at every point. */
void form_add_budgets(const struct form *form);

/* One figure: that of the worst point. */
void form_add_uncertainties(const struct form *form);
