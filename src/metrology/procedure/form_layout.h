/* What a procedure's printed form holds, page by page: a [form NAME] section of its file. */
#pragma once

#include "metrology/procedure/step.h"

struct procedure;

enum form_column {
    COLUMN_NUMBER,
    COLUMN_SETPOINT,
    COLUMN_RATIO, /* has no name: it follows the setpoint wherever R is known */
    COLUMN_READINGS,
    COLUMN_DEVIATIONS,
    COLUMN_MEAN,
    COLUMN_ERROR,
    COLUMN_RELATIVE,
    COLUMN_LARGEST,
    COLUMN_SPREAD,
    COLUMN_SD,
    COLUMN_UNCERTAINTY,
    COLUMN_LIMIT,
    COLUMN_ALLOWED,
    COLUMN_VERDICT,
    FORM_COLUMN_COUNT
};

enum form_part_kind { PART_STEP, PART_BUDGET, PART_UNCERTAINTY, PART_CONCLUSION, PART_REASONS };

struct part {
    enum form_part_kind kind;
    const struct step *step;
    struct form_columns ARRAY_OF(enum form_column) columns; /* of a channel's table */
    int page;                                               /* from 1 */
};

enum form_occasion { FORM_ALWAYS, FORM_ON_PASS, FORM_ON_FAIL };

struct form_layout {
    const char *name;
    enum form_occasion occasion;
    struct localized_text title;
    const struct item *running; /* repeated on every page, beside the serial number */
    int pages;
    struct parts ARRAY_OF(struct part) parts;
};

/* Free the layout even if this fails. */
bool form_layout_read(const struct procedure *procedure, struct ini_section *section,
                      struct form_layout *layout, struct error *error);

/* For a procedure without a form of its own: every step in order, and the conclusion. */
struct form_layout form_layout_plain(const struct procedure *procedure);
void form_layout_free(struct form_layout *layout);
