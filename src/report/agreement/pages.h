/* The pages on agreement: of two oximeters, and of a student's algorithm with the truth. */
#pragma once

#include "report/agreement/evaluation.h"
#include "report/agreement/study.h"

bool agreement_page_write(const struct study *study, const char *path, struct error *error);
bool evaluation_page_write(const struct evaluations *all, const char *program, const char *path,
                           struct error *error);

/* One line of a chart over time, moved back by `lag_s`. */
struct chart_panel;
void agreement_add_trend(struct chart_panel *panel, const struct trend *trend, enum channel channel,
                         double lag_s, int pen, const char *name);
