/* The sections of the lab report and of the class comparison. */
#pragma once

#include "report/common/excerpt.h"
#include "report/lab/paper.h"

struct sessions ARRAY_OF(struct excerpt);

/* opening.c */
void section_title(struct paper *paper, const struct excerpt *session);
void section_class_title(struct paper *paper, const struct sessions *sessions);
void section_aim(struct paper *paper);
void section_method(struct paper *paper);

/* responses.c, device.c, quality.c */
void section_responses(struct paper *paper, const struct excerpt *session);
void section_device(struct paper *paper, const struct recording *recording);
void section_class_device(struct paper *paper, const struct sessions *sessions);
void section_quality(struct paper *paper, const struct excerpt *session);

/* comparison.c */
void section_class_responses(struct paper *paper, const struct sessions *sessions);
void section_class_recordings(struct paper *paper, const struct sessions *sessions);

/* conclusions.c */
void section_conclusions(struct paper *paper, const struct sessions *sessions);
