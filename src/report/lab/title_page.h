/* What a lab sets once for the title pages of its reports, in title-page.ini. */
#pragma once

#include "base/core/core.h"

enum title_field {
    TITLE_UNIVERSITY,
    TITLE_DEPARTMENT,
    TITLE_TEACHER,
    TITLE_MINISTRY,
    TITLE_FACULTY,
    TITLE_COURSE,
    TITLE_NUMBER,
    TITLE_WORK,
    TITLE_CITY,
    TITLE_STUDENT,
    TITLE_GROUP,
    TITLE_FIELD_COUNT
};

struct title_page {
    char values[TITLE_FIELD_COUNT][1024]; /* "" where nothing is set */
};

/* The user's own values, over those of the whole computer. There need be no file. */
bool title_page_load(struct title_page *page, struct error *error);

/* Changes one of the user's own. */
bool title_page_set(enum title_field field, const char *value, struct error *error);

/* Translated. */
const char *title_field_label(enum title_field field);
