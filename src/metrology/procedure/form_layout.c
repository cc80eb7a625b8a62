#include "metrology/procedure/form_layout.h"

#include "metrology/procedure/procedure.h"

static const char *const COLUMN_NAMES[FORM_COLUMN_COUNT] = {
    [COLUMN_NUMBER] = "number",
    [COLUMN_SETPOINT] = "setpoint",
    [COLUMN_READINGS] = "readings",
    [COLUMN_DEVIATIONS] = "deviations",
    [COLUMN_MEAN] = "mean",
    [COLUMN_ERROR] = "error",
    [COLUMN_RELATIVE] = "relative",
    [COLUMN_LARGEST] = "largest",
    [COLUMN_SPREAD] = "spread",
    [COLUMN_SD] = "sd",
    [COLUMN_UNCERTAINTY] = "uncertainty",
    [COLUMN_LIMIT] = "limit",
    [COLUMN_ALLOWED] = "allowed",
    [COLUMN_VERDICT] = "verdict",
};

static const char *const PART_NAMES[] = {[PART_BUDGET] = "budget",
                                         [PART_UNCERTAINTY] = "uncertainty",
                                         [PART_CONCLUSION] = "conclusion",
                                         [PART_REASONS] = "reasons"};

static const char *const USUAL_COLUMNS[] = {
    [STATISTIC_LARGEST] = "number, setpoint, readings, largest, limit, verdict",
    [STATISTIC_MEAN] = "number, setpoint, readings, mean, error, limit, verdict",
    [STATISTIC_SPREAD] = "number, setpoint, readings, spread, limit, verdict",
};

/* `count` if it is not among them. */
static size_t index_of(const char *name, const char *const *names, size_t count)
{
    size_t index = 0;
    while (index < count && !text_equal(names[index], name))
        index++;
    return index;
}

static bool parse_columns(const char *text, struct form_columns *columns)
{
    AUTO_FREE char *list = text_duplicate(text);
    size_t column = 0;
    for (char *rest = list; rest && column < FORM_COLUMN_COUNT;) {
        column = index_of(text_trim(strsep(&rest, ",")), COLUMN_NAMES, FORM_COLUMN_COUNT);
        ARRAY_PUSH(columns, (enum form_column)column);
    }
    return column < FORM_COLUMN_COUNT;
}

/* A channel's columns stand under its name, or else under "columns". `section` may be NULL. */
static bool read_columns(const struct ini_file *file, const struct ini_section *section,
                         struct part *part, struct error *error)
{
    const struct ini_entry *common = ini_find(section, "columns");
    const struct ini_entry *own = ini_find(section, part->step->name), *entry = own ? own : common;
    if (!entry)
        return parse_columns(USUAL_COLUMNS[part->step->channel->statistic], &part->columns);
    return parse_columns(entry->value, &part->columns) ||
           INI_FAIL(file, entry->line, error,
                    _("'%s' is no list of columns, such as setpoint, readings, error, verdict"),
                    entry->value);
}

static bool add_part(const struct procedure *procedure, const struct ini_entry *page,
                     const char *name, struct form_layout *layout, struct error *error)
{
    struct part part = {.step = procedure_find_step(procedure, name), .page = layout->pages};
    if (!part.step) {
        size_t kind = index_of(name, PART_NAMES, COUNT_OF(PART_NAMES));
        if (kind == COUNT_OF(PART_NAMES))
            return INI_FAIL(procedure->file, page->line, error,
                            _("'%s' is neither a section of this file, nor budget, uncertainty, "
                              "conclusion or reasons"),
                            name);
        part.kind = (enum form_part_kind)kind;
    }
    bool read = !part.step || !part.step->channel ||
                read_columns(procedure->file, layout->title.section, &part, error);
    ARRAY_PUSH(&layout->parts, part);
    return read;
}

static bool read_page(const struct procedure *procedure, struct ini_entry *page,
                      struct form_layout *layout, struct error *error)
{
    page->used = true;
    layout->pages++;
    AUTO_FREE char *list = text_duplicate(page->value);
    bool read = true;
    for (char *rest = list; read && rest;)
        read = add_part(procedure, page, text_trim(strsep(&rest, ",")), layout, error);
    return read;
}

bool form_layout_read(const struct procedure *procedure, struct ini_section *section,
                      struct form_layout *layout, struct error *error)
{
    static const char *const OCCASIONS[] = {"always", "pass", "fail", NULL};
    *layout =
        (struct form_layout){.name = section->name + strlen("form "), .title = {section, "title"}};
    int occasion = FORM_ALWAYS;
    if (!ini_choice(procedure->file, section, "when", OCCASIONS, &occasion, error))
        return false;
    layout->occasion = (enum form_occasion)occasion;
    const struct ini_entry *running = ini_find(section, "running");
    const struct step *owner;
    if (running && !(layout->running = procedure_find_item(procedure, running->value, &owner)))
        return INI_FAIL(procedure->file, running->line, error, _("there is no item '%s'"),
                        running->value);
    FOR_EACH (entry, &section->entries)
        if (text_equal(entry->key, "page") && !read_page(procedure, entry, layout, error))
            return false;
    return (*localized(layout->title) && layout->pages) ||
           INI_FAIL(procedure->file, section->line, error, _("a form needs a title and a page"));
}

struct form_layout form_layout_plain(const struct procedure *procedure)
{
    struct form_layout layout = {.name = "protocol", .title = procedure->title, .pages = 1};
    FOR_EACH (step, &procedure->steps) {
        struct part part = {.step = step, .page = 1};
        if (step->channel)
            parse_columns(USUAL_COLUMNS[step->channel->statistic], &part.columns);
        if (step->kind != STEP_BUDGET)
            ARRAY_PUSH(&layout.parts, part);
    }
    ARRAY_PUSH(&layout.parts, (struct part){.kind = PART_UNCERTAINTY, .page = 1});
    ARRAY_PUSH(&layout.parts, (struct part){.kind = PART_CONCLUSION, .page = 1});
    return layout;
}

void form_layout_free(struct form_layout *layout)
{
    FOR_EACH (part, &layout->parts)
        free(part->columns.items);
    free(layout->parts.items);
}
