/* Shows an open session: its trends, the statistics of a selection, the waveform and the results.
 */
#pragma once

#include "ui/views/sessions/review.h"

void review_panel_draw(struct review *review, struct area area);

/* A list of the results of every test, and of the whole session. Choosing one selects its span. */
void review_panel_list_results(struct review *review);
