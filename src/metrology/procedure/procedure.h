/* A method of verification or calibration, from a file in lab/procedures/. */
#pragma once

#include "metrology/procedure/form_layout.h"
#include "metrology/procedure/step.h"

struct procedure {
    struct ini_file *file;
    char *name;
    struct localized_text title;
    const char *language;                     /* of its form: "en", "ru" or "zh" */
    bool gives_verdict;                       /* a calibration does not */
    bool channels_alone;                      /* any channel may be verified without the others */
    double settling_s;                        /* for a device that publishes none */
    double interval_months;                   /* until the next is due; 0 if not stated */
    struct steps ARRAY_OF(struct step) steps; /* in the order of the work */
    struct form_layouts ARRAY_OF(struct form_layout) forms;
};

/* `name` may be a path. */
struct procedure *procedure_load(const char *name, struct error *error);
void procedure_free(struct procedure *procedure);

/* These give NULL for what is absent. A channel is found by any of its names, in any case. */
const struct step *procedure_find_step(const struct procedure *procedure, const char *name);
const struct item *procedure_find_item(const struct procedure *procedure, const char *name,
                                       const struct step **step);
const struct measurand *procedure_find_channel(const struct procedure *procedure, const char *name);

/* The same, but the error lists the channels that there are. */
const struct measurand *procedure_require_channel(const struct procedure *procedure,
                                                  const char *name, struct error *error);
