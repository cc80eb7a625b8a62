#include "metrology/procedure/step.h"

static const char *const KIND_NAMES[STEP_KIND_COUNT] = {
    [STEP_FACTS] = "facts ",     [STEP_BLANKS] = "blanks ", [STEP_CONDITIONS] = "conditions ",
    [STEP_CHECKS] = "checks ",   [STEP_NOTES] = "notes ",   [STEP_BUDGET] = "budget ",
    [STEP_CHANNEL] = "channel ",
};

const char *localized_in(struct localized_text source, const char *language)
{
    const char *text = ini_translated(source.section, source.key, language);
    return text ? text : "";
}

const char *localized(struct localized_text source)
{
    return localized_in(source, language_code());
}

bool item_is_date(const struct item *item)
{
    return text_equal(item->name, ITEM_DATE) || text_equal(item->name, ITEM_NEXT_DATE) ||
           text_equal(item->name, ITEM_STANDARD_VALID);
}

static struct localized_text read_localized(const struct ini_section *section, const char *key)
{
    struct localized_text source = {section, key};
    localized(source); /* marks its translations as known keys */
    return source;
}

static bool read_range(const struct ini_file *file, const struct step *step, struct item *item,
                       struct error *error)
{
    if (step->kind != STEP_CONDITIONS && step->kind != STEP_BUDGET)
        return true;
    AUTO_FREE char *key = text_format("%s.range", item->name);
    const struct ini_entry *range = ini_find(item->title.section, key);
    if (range ? limit_parse_range(range->value, &item->low, &item->high)
              : step->kind != STEP_BUDGET)
        return true;
    return INI_FAIL(file, range ? range->line : step->line, error,
                    _("%s.range takes two numbers, such as 20..24"), item->name);
}

static bool read_items(const struct ini_file *file, struct ini_section *section, struct step *step,
                       struct error *error)
{
    FOR_EACH (entry, &section->entries) {
        if (strpbrk(entry->key, "[.") || text_equal(entry->key, "title"))
            continue;
        struct item item = {entry->key, read_localized(section, entry->key), NAN, NAN, false};
        AUTO_FREE char *keep = text_format("%s.keep", item.name);
        if (!read_range(file, step, &item, error) ||
            !ini_flag(file, section, keep, &item.is_kept, error))
            return false;
        ARRAY_PUSH(&step->items, item);
    }
    return true;
}

static bool read_setpoints(const struct ini_file *file, const struct step *step,
                           struct error *error)
{
    const struct ini_entry *entry = ini_find(step->title.section, "setpoints");
    struct doubles *setpoints = &step->channel->setpoints;
    AUTO_FREE char *list = text_duplicate(entry ? entry->value : "");
    bool valid = true;
    for (char *rest = list; valid && rest;) {
        double setpoint = NAN;
        valid = number_parse(strsep(&rest, ","), &setpoint);
        FOR_EACH (earlier, setpoints)
            valid = valid && *earlier != setpoint;
        ARRAY_PUSH(setpoints, setpoint);
    }
    return valid || INI_FAIL(file, entry ? entry->line : step->line, error,
                             _("setpoints takes different numbers, such as 99, 95, 85"));
}

static bool read_limits(const struct ini_file *file, struct ini_section *section,
                        struct measurand *channel, struct error *error)
{
    FOR_EACH (entry, &section->entries) {
        if (!text_equal(entry->key, "limit"))
            continue;
        entry->used = true;
        struct limit limit;
        if (!limit_parse(channel->name, entry->value, &limit))
            return INI_FAIL(file, entry->line, error,
                            _("a limit reads like '70..100 within 2 or 3 percent', not '%s'"),
                            entry->value);
        ARRAY_PUSH(&channel->limits, limit);
    }
    return true;
}

static bool read_count(const struct ini_file *file, const struct ini_section *section,
                       const char *key, size_t most, size_t *count, struct error *error)
{
    double value = (double)*count;
    if (!ini_number(file, section, key, 1, (double)most, &value, error))
        return false;
    *count = (size_t)ceil(value);
    return true;
}

static bool read_choices(const struct ini_file *file, const struct ini_section *section,
                         struct measurand *channel, struct error *error)
{
    static const char *const STATISTICS[] = {"largest", "mean", "spread", NULL};
    static const char *const COVERAGES[] = {"any",        "listed", "ranges",
                                            "polarities", "spread", NULL};
    int statistic = STATISTIC_LARGEST, coverage = COVERAGE_ANY;
    bool read = ini_choice(file, section, "statistic", STATISTICS, &statistic, error) &&
                ini_choice(file, section, "cover", COVERAGES, &coverage, error);
    channel->statistic = (enum statistic)statistic;
    channel->coverage = (enum coverage)coverage;
    return read;
}

static bool read_live_channel(const struct ini_file *file, const struct ini_section *section,
                              struct measurand *channel, struct error *error)
{
    if (text_equal(channel->name, "spo2")) {
        channel->live_channel = LIVE_CHANNEL_SPO2;
        return ini_number(file, section, "hr", 20, 300, &channel->other_setting, error);
    }
    if (text_equal(channel->name, "hr")) {
        channel->live_channel = LIVE_CHANNEL_HR;
        return ini_number(file, section, "spo2", 0, 100, &channel->other_setting, error);
    }
    return true;
}

static bool read_channel(const struct ini_file *file, struct ini_section *section,
                         struct step *step, struct error *error)
{
    struct measurand *channel = step->channel = NEW(struct measurand);
    *channel = (struct measurand){.name = step->name,
                                  .aliases = ini_text(section, "names"),
                                  .title = step->title,
                                  .unit = read_localized(section, "unit"),
                                  .instruction = read_localized(section, "instruction"),
                                  .repeats = 1,
                                  .sd_limit = NAN,
                                  .other_setting = NAN};
    if (!read_setpoints(file, step, error))
        return false;
    size_t listed = channel->fewest_points = channel->setpoints.count;
    return read_count(file, section, "points", listed, &channel->fewest_points, error) &&
           read_count(file, section, "repeats", CHANNEL_REPEAT_LIMIT, &channel->repeats, error) &&
           read_choices(file, section, channel, error) &&
           read_limits(file, section, channel, error) &&
           read_live_channel(file, section, channel, error) &&
           ini_flag(file, section, "limit_by_setpoint", &channel->limit_by_setpoint, error) &&
           ini_number(file, section, "sd_limit", 0, 1e6, &channel->sd_limit, error) &&
           ini_number(file, section, "resolution", 0, 1e6, &channel->resolution, error);
}

bool step_read(const struct ini_file *file, struct ini_section *section, struct step *step,
               struct error *error)
{
    *step = (struct step){.line = section->line, .title = read_localized(section, "title")};
    while (step->kind < STEP_KIND_COUNT && !text_starts_with(section->name, KIND_NAMES[step->kind]))
        step->kind++;
    if (step->kind == STEP_KIND_COUNT)
        return INI_FAIL(file, section->line, error,
                        _("[%s] is no section of a procedure, such as [channel NAME], "
                          "[checks NAME] or [form NAME]"),
                        section->name);
    step->name = text_trim(section->name + strlen(KIND_NAMES[step->kind]));
    if (strlen(step->name) >= sizeof(struct limit){0}.channel)
        return INI_FAIL(file, section->line, error, _("the name '%s' is too long"), step->name);
    return step->kind == STEP_CHANNEL ? read_channel(file, section, step, error)
                                      : read_items(file, section, step, error);
}

void step_free(struct step *step)
{
    if (step->channel) {
        free(step->channel->setpoints.items);
        free(step->channel->limits.items);
    }
    free(step->channel);
    free(step->items.items);
}
