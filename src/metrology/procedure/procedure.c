#include "metrology/procedure/procedure.h"

#include "base/data.h"
#include "base/os/file.h"
#include "metrology/common/cells.h"

const struct step *procedure_find_step(const struct procedure *procedure, const char *name)
{
    FOR_EACH (step, &procedure->steps)
        if (step->kind != STEP_BUDGET && text_equal(step->name, name))
            return step;
    return NULL;
}

const struct item *procedure_find_item(const struct procedure *procedure, const char *name,
                                       const struct step **step)
{
    FOR_EACH (candidate, &procedure->steps) {
        FOR_EACH (item, &candidate->items) {
            if (step_takes_answers(candidate) && strcasecmp(item->name, name) == 0) {
                *step = candidate;
                return item;
            }
        }
    }
    return NULL;
}

const struct measurand *procedure_find_channel(const struct procedure *procedure, const char *name)
{
    const struct step *exact = procedure_find_step(procedure, name);
    if (exact && exact->channel)
        return exact->channel;
    FOR_EACH (step, &procedure->steps)
        if (step->channel &&
            (name_is_among(name, step->name) ||
             (step->channel->aliases && name_is_among(name, step->channel->aliases))))
            return step->channel;
    return NULL;
}

const struct measurand *procedure_require_channel(const struct procedure *procedure,
                                                  const char *name, struct error *error)
{
    const struct measurand *channel = procedure_find_channel(procedure, name);
    if (channel)
        return channel;
    AUTO_FREE struct buffer list = {0};
    FOR_EACH (step, &procedure->steps)
        if (step->channel)
            buffer_add_item(&list, ", ", step->name);
    if (*name)
        error_set(error, _("%s has no channel '%.60s'; its channels are %s"), procedure->name, name,
                  buffer_text(&list));
    else
        error_set(error, _("the channel is missing; those of %s are %s"), procedure->name,
                  buffer_text(&list));
    return NULL;
}

static bool read_heading(struct procedure *procedure, struct error *error)
{
    static const char *const LANGUAGES[] = {"en", "ru", "zh", NULL};
    const struct ini_file *file = procedure->file;
    const struct ini_section *section = ini_find_section(file, "procedure");
    procedure->title = (struct localized_text){section, "title"};
    if (!*localized(procedure->title))
        return FAIL(error, _("%s: a procedure needs a [procedure] section with a title"),
                    file->path);
    int language = 0;
    bool read =
        ini_choice(file, section, "language", LANGUAGES, &language, error) &&
        ini_flag(file, section, "verdict", &procedure->gives_verdict, error) &&
        ini_flag(file, section, "channels_alone", &procedure->channels_alone, error) &&
        ini_number(file, section, "interval_months", 1, 240, &procedure->interval_months, error) &&
        ini_number(file, section, "settling_s", 0, 3600, &procedure->settling_s, error);
    procedure->language = LANGUAGES[language];
    return read;
}

static bool read_steps(struct procedure *procedure, struct error *error)
{
    FOR_EACH (section, &procedure->file->sections) {
        if (text_starts_with(section->name, "form ") || text_equal(section->name, "procedure"))
            continue;
        struct step step;
        bool read = step_read(procedure->file, section, &step, error);
        ARRAY_PUSH(&procedure->steps, step);
        if (!read)
            return false;
    }
    FOR_EACH (step, &procedure->steps)
        if (step->channel)
            return true;
    return FAIL(error, _("%s: a procedure needs a [channel NAME] section"), procedure->file->path);
}

static bool attach_budget(const struct procedure *procedure, const struct step *budget,
                          struct error *error)
{
    const struct step *owner = procedure_find_step(procedure, budget->name);
    if (!owner || !owner->channel || owner->channel->budget)
        return INI_FAIL(procedure->file, budget->line, error,
                        _("a budget is named after its channel, which has only one"));
    owner->channel->budget = budget;
    return true;
}

/* A table of readings names items and channels in one column, so no two may share a name. */
static const char *repeated_name(const struct procedure *procedure, const struct step *step)
{
    if (procedure_find_step(procedure, step->name) != step)
        return step->name;
    const struct step *owner;
    FOR_EACH (item, &step->items)
        if (step_takes_answers(step) &&
            (procedure_find_item(procedure, item->name, &owner) != item ||
             procedure_find_channel(procedure, item->name)))
            return item->name;
    return NULL;
}

static bool link_steps(const struct procedure *procedure, struct error *error)
{
    FOR_EACH (step, &procedure->steps) {
        if (step->kind == STEP_BUDGET) {
            if (!attach_budget(procedure, step, error))
                return false;
            continue;
        }
        const char *repeated = repeated_name(procedure, step);
        if (repeated)
            return INI_FAIL(procedure->file, step->line, error, _("the name '%s' is used twice"),
                            repeated);
    }
    return true;
}

static bool read_forms(struct procedure *procedure, struct error *error)
{
    struct form_layouts *forms = &procedure->forms;
    FOR_EACH (section, &procedure->file->sections) {
        if (!text_starts_with(section->name, "form "))
            continue;
        ARRAY_PUSH(forms, (struct form_layout){0});
        if (!form_layout_read(procedure, section, &forms->items[forms->count - 1], error))
            return false;
    }
    if (!forms->count)
        ARRAY_PUSH(forms, form_layout_plain(procedure));
    return true;
}

struct procedure *procedure_load(const char *name, struct error *error)
{
    AUTO_FREE char *path = data_find("procedures", name, ".ini", error);
    if (!path)
        return NULL;
    struct procedure *procedure = NEW(struct procedure);
    *procedure = (struct procedure){.file = ini_file_load(path, error),
                                    .name = file_stem(path),
                                    .gives_verdict = true,
                                    .settling_s = 20};
    if (procedure->file && read_heading(procedure, error) && read_steps(procedure, error) &&
        link_steps(procedure, error) && read_forms(procedure, error) &&
        ini_check_all_used(procedure->file, error))
        return procedure;
    procedure_free(procedure);
    return NULL;
}

void procedure_free(struct procedure *procedure)
{
    if (!procedure)
        return;
    FOR_EACH (step, &procedure->steps)
        step_free(step);
    FOR_EACH (layout, &procedure->forms)
        form_layout_free(layout);
    free(procedure->steps.items);
    free(procedure->forms.items);
    free(procedure->name);
    ini_file_free(procedure->file);
    free(procedure);
}
