#include "exercise/exercise.h"

#include "base/os/file.h"

enum { LONGEST_PHASE_S = 3600, LONGEST_NAME = 64 };

/* What follows the first word of a heading such as [pulse p1]; NULL if it starts otherwise. */
static const char *heading_after(const struct ini_section *section, const char *word)
{
    if (!text_starts_with(section->name, word))
        return NULL;
    const char *rest = section->name + strlen(word);
    return !*rest || *rest == ' ' ? rest + strspn(rest, " ") : NULL;
}

bool phase_name_is_own(const char *name)
{
    enum phase_kind kind = phase_kind_of(name);
    return kind == PHASE_KINDS || !text_equal(name, phase_kind_name(kind));
}

const struct exercise_question *exercise_question(const struct exercise *exercise, const char *name)
{
    FOR_EACH (question, &exercise->questions)
        if (text_equal(question->name, name))
            return question;
    return NULL;
}

static bool is_joined(const char *name, const char *first, const char *second)
{
    return text_starts_with(name, first) && text_equal(name + strlen(first), second);
}

/* Whether the sections so far give a result of this name. */
static bool defines(const struct exercise *exercise, const char *name)
{
    FOR_EACH (window, &exercise->windows)
        if (text_equal(name, window->name) || is_joined(name, window->name, "_change"))
            return true;
    FOR_EACH (phase, &exercise->phases)
        if (phase_name_is_own(phase->name) &&
            (is_joined(name, "hr_", phase->name) || is_joined(name, "spo2_", phase->name) ||
             is_joined(name, "time_", phase->name)))
            return true;
    return exercise_question(exercise, name) != NULL;
}

static bool check_quantity(const struct exercise *exercise, const char *name, int line,
                           struct error *error)
{
    return defines(exercise, name) || quantity_can_be_graded(name) ||
           INI_FAIL(exercise->file, line, error,
                    _("'%s' is neither a result nor a [pulse] section above"), name);
}

/* A section's name, after `prefix`, becomes that of a result. */
static bool check_new_name(const struct exercise *exercise, const struct ini_section *section,
                           const char *prefix, const char *name, struct error *error)
{
    AUTO_FREE char *quantity = text_format("%s%s", prefix, name);
    return (*name && strlen(name) <= LONGEST_NAME && !strpbrk(name, "<>=,|") &&
            !quantity_is_known(quantity) && !defines(exercise, quantity)) ||
           INI_FAIL(exercise->file, section->line, error,
                    _("give it a short new name, as in [pulse p1], [stage standing] or [ask age]"));
}

static bool read_phase(struct exercise *exercise, const struct ini_section *section,
                       struct exercise_phase phase, struct error *error)
{
    static const char *const LUNGS[] = {"empty", "full", NULL};
    const struct ini_file *file = exercise->file;
    int full = 0;
    if (!ini_number(file, section, "seconds", 1, LONGEST_PHASE_S, &phase.seconds, error) ||
        (phase.kind == PHASE_LOAD &&
         !ini_number(file, section, "count", 1, 1000, &phase.count, error)) ||
        (phase.kind == PHASE_HOLD && !ini_choice(file, section, "lungs", LUNGS, &full, error)))
        return false;
    if (!phase.seconds)
        return INI_FAIL(file, section->line, error, _("[%s] needs seconds"), section->name);
    if (!exercise->phases.count && phase.kind != PHASE_REST)
        return INI_FAIL(file, section->line, error,
                        _("the first phase must be a rest, since the others are compared with it"));
    phase.lungs_full = full;
    phase.prompt = ini_local_text(section, "prompt", phase_label(phase.name));
    ARRAY_PUSH(&exercise->phases, phase);
    return true;
}

static bool read_stage(struct exercise *exercise, const struct ini_section *section,
                       const char *name, struct error *error)
{
    const char *kinds[PHASE_KINDS + 1] = {0};
    for (enum phase_kind kind = PHASE_REST; kind < PHASE_KINDS; kind++)
        kinds[kind] = phase_kind_name(kind);
    int kind = (int)(exercise->phases.count ? phase_kind_of(name) : PHASE_REST);
    return (!phase_name_is_own(name) ||
            (check_new_name(exercise, section, "hr_", name, error) &&
             check_new_name(exercise, section, "spo2_", name, error))) &&
           ini_choice(exercise->file, section, "kind", kinds, &kind, error) &&
           read_phase(exercise, section,
                      (struct exercise_phase){name, name, .kind = (enum phase_kind)kind}, error);
}

/* The nearest phase above that `in` names; without it, the recovery above. Returns its length. */
static double place_window(const struct exercise_phases *phases, const char *in,
                           struct pulse_window *window)
{
    double seconds = 0;
    window->runs_on = !in;
    for (size_t i = phases->count; i-- > 0;) {
        const struct exercise_phase *phase = &phases->items[i];
        if (in ? strcasecmp(in, phase->heading) == 0 : phase->kind == PHASE_RECOVERY) {
            window->phase = i;
            seconds += phase->seconds;
        }
        if (in ? seconds > 0 : phase->kind != PHASE_RECOVERY)
            break;
    }
    return seconds;
}

static bool read_window(struct exercise *exercise, const struct ini_section *section,
                        const char *name, struct error *error)
{
    const struct ini_file *file = exercise->file;
    const char *in = ini_text(section, "in");
    struct pulse_window window = {.name = name, .label = ini_local_text(section, "label", name)};
    double length_s = place_window(&exercise->phases, in, &window), least_s = in ? -length_s : 0;
    if (!check_new_name(exercise, section, "", name, error))
        return false;
    if (!length_s)
        return INI_FAIL(file, section->line, error,
                        _("there is no phase '%s' above; name the window's phase with 'in'"),
                        in ? in : phase_kind_name(PHASE_RECOVERY));
    if (!ini_number(file, section, "from", least_s, LONGEST_PHASE_S, &window.from_s, error) ||
        !ini_number(file, section, "to", least_s, LONGEST_PHASE_S, &window.to_s, error))
        return false;
    if (window.to_s <= window.from_s)
        return INI_FAIL(file, section->line, error, _("'to' must be later than 'from'"));
    if (window.to_s > (window.from_s < 0 ? 0 : length_s))
        return INI_FAIL(file, section->line, error,
                        _("'to' is past the end of the phase '%s', which lasts %g s"),
                        exercise->phases.items[window.phase].heading, length_s);
    ARRAY_PUSH(&exercise->windows, window);
    return true;
}

static bool read_question(struct exercise *exercise, const struct ini_section *section,
                          const char *name, struct error *error)
{
    if (!check_new_name(exercise, section, "", name, error))
        return false;
    ARRAY_PUSH(&exercise->questions, (struct exercise_question){.name = name});
    return question_read(&exercise->questions.items[exercise->questions.count - 1], exercise->file,
                         section, error);
}

static bool read_index(struct exercise *exercise, const struct ini_section *section,
                       struct error *error)
{
    const struct ini_file *file = exercise->file;
    const struct ini_entry *sum = ini_find(section, "sum");
    if (!sum || !*sum->value || exercise->index_terms.count)
        return INI_FAIL(file, section->line, error, _("there is one [index], and it needs a sum"));
    exercise->index_terms = text_split_list(sum->value);
    FOR_EACH (term, &exercise->index_terms)
        if (!check_quantity(exercise, *term + (**term == '-'), sum->line, error))
            return false;
    return ini_number(file, section, "subtract", -1e6, 1e6, &exercise->index_subtract, error) &&
           ini_number(file, section, "divide", 1e-6, 1e6, &exercise->index_divide, error);
}

static bool parse_condition(const struct exercise *exercise, const char *text,
                            struct condition *condition)
{
    char name[sizeof condition->quantity], sign[3];
    int length = 0;
    if (sscanf(text, " %95[^<>=]%2[<>=] %n", name, sign, &length) != 2)
        return false;
    *condition = (struct condition){
        .below = strchr(sign, '<'), .equal = strchr(sign, '='), .above = strchr(sign, '>')};
    text_copy(condition->quantity, sizeof condition->quantity, text_trim(name));
    const struct exercise_question *question = exercise_question(exercise, condition->quantity);
    if (!question || !question->answers.count)
        return number_parse(text + length, &condition->value);
    condition->word = question_choice(question, text + length);
    return condition->word && !condition->below && !condition->above;
}

static bool read_grade(struct exercise *exercise, const struct ini_section *section,
                       const char *word, struct error *error)
{
    ARRAY_PUSH(&exercise->grades,
               (struct grade){word, ini_local_text(section, "label", word), {0}});
    struct grade *grade = &exercise->grades.items[exercise->grades.count - 1];
    FOR_EACH (entry, &section->entries) {
        if (!text_equal(entry->key, "when"))
            continue;
        entry->used = true;
        struct condition condition;
        if (!parse_condition(exercise, entry->value, &condition))
            return INI_FAIL(
                exercise->file, entry->line, error,
                _("expected a comparison such as 'hold_time < 30' or 'sex = male', not '%s'"),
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
            return read_phase(
                exercise, section,
                (struct exercise_phase){phase_kind_name(kind), section->name, .kind = kind}, error);
    const char *name;
    if ((name = heading_after(section, "stage")))
        return read_stage(exercise, section, name, error);
    if ((name = heading_after(section, "ask")))
        return read_question(exercise, section, name, error);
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
    exercise->title = ini_local_text(head, "title", "");
    exercise->caution = ini_local_text(head, "caution", "");
    exercise->method = ini_local_text(head, "method", "");
    exercise->theory = ini_local_text(head, "theory", "");
    exercise->scale = ini_local_text(head, "scale", "");
    exercise->sequence = text_split_list(ini_text(head, "sequence"));
    exercise->index_divide = 1;
    FOR_EACH (section, &file->sections)
        if (!read_section(exercise, section, error))
            return false;
    if (!ini_check_all_used(file, error))
        return false;
    if (!*exercise->title)
        return INI_FAIL(file, head ? head->line : 1, error, _("[exercise] needs a title"));
    if (!exercise->sequence.count == !exercise->phases.count)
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
    FOR_EACH (question, &exercise->questions)
        question_free(question);
    free(exercise->questions.items);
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
