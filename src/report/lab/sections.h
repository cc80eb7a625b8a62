/* The sections of the lab report and of the class comparison. */
#pragma once

#include "document/document.h"
#include "report/common/excerpt.h"
#include "store/roster.h"

struct excerpts ARRAY_OF(struct excerpt);

enum { REPORT_TABLE = DOC_LABELLED | DOC_TOGETHER }; /* the style of every table */

/* opening.c */
bool section_title(struct block *page, const struct excerpts *sessions, struct error *error);

/* method.c */
void section_aim_and_method(struct block *page, const struct excerpts *sessions);
void section_questions(struct block *page);

/* responses.c, device.c, quality.c */
bool section_responses(struct block *page, const struct excerpt *session, struct error *error);
void section_device(struct block *page, const struct excerpts *sessions);
void section_quality(struct block *page, const struct excerpt *session);

/* measurements.c, experiment.c: nothing where the session has none */
void section_measurements(struct block *page, const struct excerpt *session);
void section_experiment(struct block *page, const struct excerpt *session);

/* comparison.c */
void section_class_responses(struct block *page, const struct excerpts *sessions);

/* checks.c, desaturations.c. Each adds nothing if it has nothing to tell. */
void section_checks(struct block *page, const struct roster *roster);
void section_desaturations(struct block *page, const struct excerpt *session);

/* conclusions.c */
void section_conclusions(struct block *page, const struct excerpts *sessions);
