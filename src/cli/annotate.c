/* oxibench annotate: a new session from any recording, with a test around each effort. */
#include "base/core/charset.h"
#include "cli/commands.h"
#include "cli/input_options.h"
#include "exercise/annotation.h"
#include "store/session_copy.h"

struct added_tests ARRAY_OF(struct added_test);

static bool parse_effort(const char *text, struct added_test *effort, struct error *error)
{
    const char *dots = strstr(text, "..");
    AUTO_FREE char *from = text_format("%.*s", dots ? (int)(dots - text) : 0, text);
    return (dots && number_parse(from, &effort->from_s) && number_parse(dots + 2, &effort->to_s) &&
            effort->from_s < effort->to_s) ||
           FAIL(error, _("--effort takes its start and its end in seconds, as 180..360, not '%s'"),
                text);
}

static bool parse_efforts(const struct arguments *arguments, struct added_tests *efforts,
                          struct error *error)
{
    FOR_EACH (option, &arguments->options) {
        struct added_test effort = {0};
        if (!text_equal(option->name, "effort"))
            continue;
        if (!parse_effort(option->value, &effort, error))
            return false;
        FOR_EACH (other, efforts)
            if (effort.from_s < other->to_s && effort.to_s > other->from_s)
                return FAIL(error, _("--effort %s overlaps another"), option->value);
        ARRAY_PUSH(efforts, effort);
    }
    return true;
}

static bool add_tests(struct recording *recording, const struct exercise *exercise,
                      const struct added_tests *efforts, struct error *error)
{
    /* A trend's first row, at 1 s, tells of the second before it. */
    double first_s = recording->is_session ? 0 : recording->from_s;
    FOR_EACH (effort, efforts)
        if (!annotation_add_test(&recording->events,
                                 (struct added_test){exercise, effort->from_s, effort->to_s,
                                                     first_s, recording->to_s},
                                 error))
            return false;
    return true;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    AUTO_FREE struct added_tests efforts = {0};
    if (!parse_efforts(arguments, &efforts, error))
        return EXIT_USAGE;
    const char *folder = arguments_text(arguments, "out");
    struct recording_options options = input_options(arguments);
    struct exercise *exercise = exercise_load(arguments_text(arguments, "exercise"), error);
    struct recording *recording =
        exercise ? recording_open(arguments->operands.items[0], &options, error) : NULL;
    bool is_written = recording && add_tests(recording, exercise, &efforts, error) &&
                      session_copy_write(recording, &recording->events, folder, error);
    recording_close(recording);
    exercise_free(exercise);
    if (!is_written)
        return EXIT_FAULT;
    AUTO_FREE char *shown = charset_printable(folder, "");
    fprintf(stderr, _("The session is in %s"), shown);
    fputc('\n', stderr);
    return EXIT_DONE;
}

static const struct command_option OPTIONS[] = {
    {"exercise", "NAME", N_("the test that was done, such as breath-hold"), .required = true},
    {"effort", "FROM..TO", N_("a hold or a load, in seconds; give one for each"), .required = true},
    {"out", "DIR", N_("the folder of the new session"), .required = true},
    {0},
};

const struct command COMMAND_ANNOTATE = {
    .name = "annotate",
    .usage = "INPUT --exercise NAME --effort FROM..TO... --out DIR",
    .summary = N_("make a session of a recording, with a test around each effort"),
    .example = "annotate night.csv --exercise breath-hold --effort 180..240 --out holds",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
