/* The end of a form: its verdict, the reasons, and all that the signer must know of the readings.
 */
#pragma once

#include "report/forms/form_text.h"

void form_add_conclusion(const struct form *form, struct block *page);

/* The checks and the points that have failed. */
void form_add_reasons(const struct form *form, struct block *page);
