/* One section of a procedure's file: a list of items, or a measured channel.
 * Its strings are borrowed from that file. */
#pragma once

#include "base/ini_file.h"
#include "model/limit.h"

enum { CHANNEL_REPEAT_LIMIT = 100 };

/* A text with its translations, since a form need not be in the language of the interface. */
struct localized_text {
    const struct ini_section *section;
    const char *key;
};

/* "" where the file has no such text. */
const char *localized_in(struct localized_text source, const char *language);
const char *localized(struct localized_text source);

/* A line of a list. A condition that is a number, and a part of a budget, have a range. */
struct item {
    const char *name;
    struct localized_text title;
    double low, high; /* NaN without a range */
    bool is_kept;     /* the same for one device after another */
};

/* Items that the bench itself reads, where a procedure has them. */
#define ITEM_MODEL "model"
#define ITEM_SERIAL "serial"
#define ITEM_DATE "date"
#define ITEM_NEXT_DATE "next-date"
#define ITEM_STANDARD_VALID "standard-valid"

bool item_is_date(const struct item *item);

/* The figure that is held against the limit. */
enum statistic { STATISTIC_LARGEST, STATISTIC_MEAN, STATISTIC_SPREAD };

/* What the bench can read from the port; anything else is typed. */
enum live_channel { LIVE_CHANNEL_NONE, LIVE_CHANNEL_SPO2, LIVE_CHANNEL_HR };

/* The points that a channel needs, beyond their number. */
enum coverage {
    COVERAGE_ANY,
    COVERAGE_LISTED,
    COVERAGE_RANGES,
    COVERAGE_POLARITIES,
    COVERAGE_SPREAD
};

/* A channel of the device: one quantity, and how it is to be measured and judged. */
struct measurand {
    const char *name, *aliases; /* the second is "pulse|чсс", or NULL */
    struct localized_text title, unit, instruction;
    struct doubles setpoints;
    size_t fewest_points, repeats;
    enum coverage coverage;
    enum statistic statistic;
    struct limits limits;   /* empty where the device's own apply */
    bool limit_by_setpoint; /* whatever range the reading lies in */
    double sd_limit;        /* NaN for none */
    double resolution;
    const struct step *budget; /* NULL for none */
    enum live_channel live_channel;
    double other_setting; /* the simulator's pulse for SpO2, and the reverse; NaN for any */
};

/* The highest reading or setpoint that there can be. */
static inline double live_channel_most(enum live_channel channel)
{
    return channel == LIVE_CHANNEL_SPO2 ? 100 : 1e9;
}

/* A point in each range of its limits, of either sign. */
static inline bool channel_needs_ranges(const struct measurand *channel)
{
    return channel->coverage == COVERAGE_RANGES || channel->coverage == COVERAGE_POLARITIES;
}

enum step_kind {
    STEP_FACTS,      /* texts that a guided run asks for */
    STEP_BLANKS,     /* texts that are filled in on the form */
    STEP_CONDITIONS, /* one that is not met voids the run */
    STEP_CHECKS,     /* one that is not met fails the device */
    STEP_NOTES,
    STEP_BUDGET,
    STEP_CHANNEL,
    STEP_KIND_COUNT
};

struct step {
    enum step_kind kind;
    const char *name;
    int line;
    struct localized_text title;
    struct items ARRAY_OF(struct item) items;
    struct measurand *channel; /* NULL but for STEP_CHANNEL */
};

/* From a section such as [checks inspection]. Free the step even if this fails. */
bool step_read(const struct ini_file *file, struct ini_section *section, struct step *step,
               struct error *error);
void step_free(struct step *step);

static inline bool step_has_questions(const struct step *step)
{
    return step->kind == STEP_CONDITIONS || step->kind == STEP_CHECKS;
}

/* Whether a table of readings may hold answers to its items. */
static inline bool step_takes_answers(const struct step *step)
{
    return step->kind <= STEP_CHECKS;
}
