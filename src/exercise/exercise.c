#include "exercise/exercise.h"

#include "base/os/file.h"
#include "exercise/quantity.h"

enum { LONGEST_PHASE_S = 3600, LONGEST_NAME = 32 };

static const char *translated(const struct ini_section *section, const char *key)
{
    const char *text = ini_translated(section, key, language_code());
    return text ? text : "";
}

/* What follows the first word of a heading such as [pulse p1]; NULL if it starts otherwise. */
static const char *heading_after(const struct ini_section *section, const char *word)
{
    if (!text_starts_with(section->name, word))
        return NULL;
    const char *rest = section->name + strlen(word);
    return !*rest || *rest == ' ' ? rest + strspn(rest, " ") : NULL;
}

static struct names split_list(const char *list)
{
    struct names names = {0};
    AUTO_FREE char *copy = text_duplicate(list ? list : "");
    for (char *rest = copy; rest;) {
        const char *name = text_trim(strsep(&rest, ","));
        if (*name)
            ARRAY_PUSH(&names, text_duplicate(name));
    }
    return names;
}

static bool check_quantity(const struct exercise *exercise, const char *name, int line,
                           struct error *error)
{
    FOR_EACH (window, &exercise->windows)
        if (text_starts_with(name, window->name)) {
            const char *rest = name + strlen(window->name);
            if (!*rest || text_equal(rest, "_change"))
                return true;
        }
    return quantity_can_be_graded(name) ||
           INI_FAIL(exercise->file, line, error,
                    _("'%s' is neither a result nor a [pulse] section above"), name);
}

/* Results are worked out for one effort. */
static bool may_come_next(const struct exercise_phases *phases, enum phase_kind kind)
{
    enum phase_kind last = phases->count ? phases->items[phases->count - 1].kind : PHASE_REST;
    return last <= kind && !(last == PHASE_HOLD && kind == PHASE_LOAD);
}

static bool read_phase(struct exercise *exercise, const struct ini_section *section,
                       enum phase_kind kind, struct error *error)
{
    static const char *const LUNGS[] = {"empty", "full", NULL};
    const struct ini_file *file = exercise->file;
    struct exercise_phase phase = {kind, translated(section, "prompt"), NAN, 0, false};
    int full = 0;
    if (!ini_number(file, section, "seconds", 1, LONGEST_PHASE_S, &phase.seconds, error) ||
        (kind == PHASE_LOAD && !ini_number(file, section, "count", 1, 1000, &phase.count, error)) ||
        (kind == PHASE_HOLD && !ini_choice(file, section, "lungs", LUNGS, &full, error)))
        return false;
    if (isnan(phase.seconds))
        return INI_FAIL(file, section->line, error, _("[%s] needs seconds"), section->name);
    if (!may_come_next(&exercise->phases, kind))
        return INI_FAIL(file, section->line, error,
                        _("phases go in the order rest, prepare, hold or load, recovery"));
    phase.lungs_full = full;
    if (!*phase.prompt)
        phase.prompt = phase_label(phase_kind_name(kind));
    ARRAY_PUSH(&exercise->phases, phase);
    return true;
}

static double recovery_length_s(const struct exercise *exercise)
{
    double seconds = 0;
    FOR_EACH (phase, &exercise->phases)
        seconds += phase->kind == PHASE_RECOVERY ? phase->seconds : 0;
    return seconds;
}

static bool read_window(struct exercise *exercise, const struct ini_section *section,
                        const char *name, struct error *error)
{
    const struct ini_file *file = exercise->file;
    struct pulse_window window = {name, translated(section, "label"), 0, 0};
    if (!*name || strlen(name) > LONGEST_NAME || quantity_is_known(name))
        return INI_FAIL(file, section->line, error, _("give it a short new name: [pulse p1]"));
    if (!ini_number(file, section, "from", 0, LONGEST_PHASE_S, &window.from_s, error) ||
        !ini_number(file, section, "to", 0, LONGEST_PHASE_S, &window.to_s, error))
        return false;
    if (window.to_s <= window.from_s)
        return INI_FAIL(file, section->line, error, _("'to' must be later than 'from'"));
    if (window.to_s > recovery_length_s(exercise))
        return INI_FAIL(file, section->line, error,
                        _("'to' is past the end of the recovery above, which lasts %g s"),
                        recovery_length_s(exercise));
    ARRAY_PUSH(&exercise->windows, window);
    return true;
}

static bool read_index(struct exercise *exercise, const struct ini_section *section,
                       struct error *error)
{
    const struct ini_file *file = exercise->file;
    const struct ini_entry *sum = ini_find(section, "sum");
    if (!sum || !*sum->value || exercise->index_terms.count)
        return INI_FAIL(file, section->line, error, _("there is one [index], and it needs a sum"));
    exercise->index_terms = split_list(sum->value);
    FOR_EACH (term, &exercise->index_terms)
        if (!check_quantity(exercise, *term, sum->line, error))
            return false;
    return ini_number(file, section, "subtract", -1e6, 1e6, &exercise->index_subtract, error) &&
           ini_number(file, section, "divide", 1e-6, 1e6, &exercise->index_divide, error);
}

static bool parse_condition(const char *text, struct condition *condition)
{
    char sign[3];
    int length = 0;
    if (sscanf(text, " %47[^<>= ] %2[<>=] %n", condition->quantity, sign, &length) != 2)
        return false;
    condition->below = strchr(sign, '<');
    condition->equal = strchr(sign, '=');
    condition->above = strchr(sign, '>');
    return number_parse(text + length, &condition->value);
}

static bool read_grade(struct exercise *exercise, const struct ini_section *section,
                       const char *word, struct error *error)
{
    const char *label = translated(section, "label");
    ARRAY_PUSH(&exercise->grades, (struct grade){word, *label ? label : word, {0}});
    struct grade *grade = &exercise->grades.items[exercise->grades.count - 1];
    FOR_EACH (entry, &section->entries) {
        if (!text_equal(entry->key, "when"))
            continue;
        entry->used = true;
        struct condition condition;
        if (!parse_condition(entry->value, &condition))
            return INI_FAIL(exercise->file, entry->line, error,
                            _("expected a comparison such as 'hold_time < 30', not '%s'"),
                            entry->value);
        if (!check_quantity(exercise, condition.quantity, entry->line, error))
            return false;
        ARRAY_PUSH(&grade->conditions, condition);
    }
    return true;
}

static bool read_section(struct exercise *exercise, const struct ini_section *section,
                         struct error *error)
{
    for (enum phase_kind kind = PHASE_REST; kind < PHASE_KINDS; kind++)
        if (heading_after(section, phase_kind_name(kind)))
            return read_phase(exercise, section, kind, error);
    const char *name;
    if ((name = heading_after(section, "pulse")))
        return read_window(exercise, section, name, error);
    if ((name = heading_after(section, "grade")) && *name)
        return read_grade(exercise, section, name, error);
    if (text_equal(section->name, "index"))
        return read_index(exercise, section, error);
    return !*section->name || text_equal(section->name, "exercise") ||
           INI_FAIL(exercise->file, section->line, error, _("unknown section [%s]"), section->name);
}

static bool read_exercise(struct exercise *exercise, struct error *error)
{
    const struct ini_file *file = exercise->file;
    const struct ini_section *head = ini_find_section(file, "exercise");
    exercise->title = translated(head, "title");
    exercise->caution = translated(head, "caution");
    exercise->method = translated(head, "method");
    exercise->theory = translated(head, "theory");
    exercise->scale = translated(head, "scale");
    exercise->sequence = split_list(ini_text(head, "sequence"));
    exercise->index_divide = 1;
    FOR_EACH (section, &file->sections)
        if (!read_section(exercise, section, error))
            return false;
    if (!ini_check_all_used(file, error))
        return false;
    if (!*exercise->title)
        return INI_FAIL(file, head ? head->line : 1, error, _("[exercise] needs a title"));
    bool rests_first = exercise->phases.count && exercise->phases.items[0].kind == PHASE_REST;
    if (exercise->sequence.count ? exercise->phases.count > 0 : !rests_first)
        return INI_FAIL(file, head->line, error,
                        _("an exercise has either phases, from [rest] on, or a sequence"));
    return true;
}

struct exercise *exercise_load(const char *name, struct error *error)
{
    char *path = data_find("exercises", name, ".ini", error);
    if (!path)
        return NULL;
    struct exercise *exercise = NEW(struct exercise);
    exercise->reference = text_equal(name, path) ? realpath(path, NULL) : NULL;
    if (!exercise->reference)
        exercise->reference = text_duplicate(name);
    exercise->file = ini_file_load(path, error);
    free(path);
    if (exercise->file && read_exercise(exercise, error))
        return exercise;
    exercise_free(exercise);
    return NULL;
}

void exercise_free(struct exercise *exercise)
{
    if (!exercise)
        return;
    FOR_EACH (grade, &exercise->grades)
        free(grade->conditions.items);
    free(exercise->grades.items);
    free(exercise->windows.items);
    free(exercise->phases.items);
    names_free(&exercise->index_terms);
    names_free(&exercise->sequence);
    ini_file_free(exercise->file);
    free(exercise->reference);
    free(exercise);
}

struct exercise *exercise_recall(const char *reference)
{
    struct error gone;
    struct exercise *exercise = exercise_load(reference, &gone);
    if (exercise)
        return exercise;
    exercise = NEW(struct exercise);
    exercise->title = exercise->reference = file_stem(reference);
    exercise->caution = exercise->method = exercise->theory = exercise->scale = "";
    return exercise;
}

static bool load_sequence(const struct exercise *whole, struct exercises *exercises,
                          struct error *error)
{
    int line = ini_find(ini_find_section(whole->file, "exercise"), "sequence")->line;
    FOR_EACH (name, &whole->sequence) {
        struct exercise *part = exercise_load(*name, error);
        if (!part)
            return INI_FAIL(whole->file, line, error, "%s", error->text);
        ARRAY_PUSH(exercises, part);
        if (part->sequence.count)
            return INI_FAIL(whole->file, line, error, _("'%s' is itself a sequence"), *name);
    }
    return true;
}

bool exercises_load(const char *name, struct exercises *exercises, struct error *error)
{
    struct exercise *exercise = exercise_load(name, error);
    if (!exercise)
        return false;
    if (!exercise->sequence.count) {
        ARRAY_PUSH(exercises, exercise);
        return true;
    }
    bool loaded = load_sequence(exercise, exercises, error);
    exercise_free(exercise);
    if (!loaded)
        exercises_free(exercises);
    return loaded;
}

void exercises_free(struct exercises *exercises)
{
    FOR_EACH (exercise, exercises)
        exercise_free(*exercise);
    free(exercises->items);
    *exercises = (struct exercises){0};
}
