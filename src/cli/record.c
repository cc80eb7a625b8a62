#include "base/os/console.h"
#include "base/os/wait.h"
#include "cli/commands.h"
#include "cli/source_options.h"
#include "cli/typing.h"
#include "live/bench.h"
#include "wire/log/replay.h"

enum { HISTORY_S = 600 };

/* A recording that talks in plain lines on stderr, and takes typed lines as keys and marks. */
struct console {
    struct bench *bench;
    double duration_s;
    bool has_tests;
    unsigned faults_told[2]; /* of each device: a bit for each, since all was last well */
    size_t outcomes_told;
    int squats_told;
};

static void say(const struct console *console, const char *text)
{
    fprintf(stderr, "%s  %s\n", number_clock(console->bench->now_s).text, text);
}

static void hear_event(void *context, const struct event *event)
{
    struct console *console = context;
    const struct exercise_phase *phase = runner_phase(&console->bench->runner);
    if (event->kind == EVENT_PHASE && phase) {
        AUTO_FREE char *text =
            phase->kind == PHASE_HOLD
                ? text_format(_("%s; press Enter when you breathe again"), phase->prompt)
                : text_format(_("%s (%g s)"), phase->prompt, phase->seconds);
        say(console, text);
        console->squats_told = 0;
    }
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (event->kind == EVENT_ALARM && text_equal(event->text, ALARM_KINDS[alarm].name))
            say(console, _(ALARM_KINDS[alarm].label));
}

static void tell_outcomes(struct console *console)
{
    const struct test_outcomes *outcomes = recorder_outcomes(console->bench->recorder);
    for (; console->outcomes_told < outcomes->count; console->outcomes_told++)
        FOR_EACH (result, &outcomes->items[console->outcomes_told].results)
            if (result->headline)
                fprintf(stderr, "       %s: %s\n", result->label, result->shown);
}

static void decline_questions(const struct console *console)
{
    struct exercise_runner *runner = &console->bench->runner;
    struct error impossible;
    for (const struct exercise_question *open; (open = runner_open_question(runner));) {
        AUTO_FREE char *text = text_format(
            _("The grade may depend on --answer %s=..., which was not given"), open->name);
        say(console, text);
        runner_answer(runner, open->name, "", &impossible);
    }
}

/* Nobody has to press a key between tests. False when the last one is over. */
static bool lead_tests(struct console *console)
{
    struct bench *bench = console->bench;
    struct exercise_runner *runner = &bench->runner;
    if (runner->state == RUNNER_ENDED && !recorder_outcome_is_pending(bench->recorder))
        runner_proceed(runner, bench->now_s);
    if (runner->state == RUNNER_CAUTION) {
        say(console, runner_exercise(runner)->title);
        if (*runner_exercise(runner)->caution)
            say(console, runner_exercise(runner)->caution);
        say(console, _("A teaching tool, not a medical device."));
        decline_questions(console);
        say(console, _("Waiting for a steady signal"));
        runner_proceed(runner, bench->now_s);
    }
    int squat = (int)ceil(runner_count(runner, bench->now_s));
    if (squat > console->squats_told && console_is_terminal(stderr))
        fprintf(stderr, "\a       %d\r", console->squats_told = squat);
    return runner->state != RUNNER_IDLE;
}

/* An empty line is the test's key, and any other a mark. */
static void take_line(void *context, const char *line)
{
    struct bench *bench = context;
    if (*line)
        bench_add_event(bench, bench->now_s, EVENT_MARK, line);
    else if (bench->runner.state == RUNNER_RUNNING)
        runner_proceed(&bench->runner, bench->now_s);
}

static void tell_advice(struct console *console, size_t index)
{
    const struct receiver *receiver = device_receiver(live_device(console->bench->live, index));
    const char *advice = receiver_advice(receiver);
    unsigned fault = 1U << receiver->diagnosis.fault;
    if (advice && !(console->faults_told[index] & fault)) {
        AUTO_FREE char *text = text_format(index ? _("Reference: %s") : "%s", advice);
        say(console, text);
        console->faults_told[index] |= fault;
    } else if (receiver->diagnosis.fault == LINE_FAULT_NONE && !advice) {
        console->faults_told[index] = 0;
    }
}

static bool goes_on(struct console *console)
{
    struct bench *bench = console->bench;
    for (size_t i = 0; live_device(bench->live, i); i++)
        tell_advice(console, i);
    tell_outcomes(console);
    return (!console->has_tests || lead_tests(console)) && bench->now_s < console->duration_s &&
           !device_has_ended(bench->device) && !bench_disk_fault(bench) &&
           !bench_recording_is_full(bench);
}

static void run_console(struct console *console, const struct source_choice *choice)
{
    struct typing typing = typing_start(choice->port ? choice->port : choice->replay);
    live_run_until(console->bench->live, console->duration_s);
    while (goes_on(console)) {
        struct live_wait wait = {.keys = {.fd = typing_fd(&typing)}, .longest_s = 1};
        if (bench_turn(console->bench, &wait).finish)
            break;
        if (wait.keys.is_ready)
            typing_read(&typing, take_line, console->bench);
    }
    typing_free(&typing);
}

static bool check_heard(const struct device *device, struct error *error)
{
    const struct receiver *receiver = device_receiver(device);
    if (replay_fault(receiver->source))
        return FAIL(error, "%s", replay_fault(receiver->source));
    if (receiver->has_given_samples)
        return true;
    const char *name = receiver->source->name;
    if (!device_has_ended(device) || !isfinite(receiver->byte_s))
        return FAIL(error, _("%s: no readings were recorded. %s"), name,
                    receiver_diagnosis(receiver));
    if (!receiver->profile)
        return FAIL(
            error,
            _("%s: its bytes are those of no known device. Name it with --device, or try 'oxibench learn'"),
            name);
    return FAIL(error, _("%s: its bytes hold no readings of %s"), name, receiver->profile->name);
}

static bool check_format(const struct device *device, struct error *error)
{
    const struct profile *profile = device ? device_receiver(device)->profile : NULL;
    return !profile || profile_require_format(profile, error);
}

/* Whatever can be refused is, before the folder is made. */
static bool prepare(struct bench *bench, const struct source_choice *choice,
                    const struct arguments *arguments, struct error *error)
{
    const char *exercise = arguments_text(arguments, "exercise");
    const char *subject = arguments_text(arguments, "subject");
    bench->runner.hold_s = arguments_number(arguments, "hold", 0);
    return bench_set_subject(bench, subject ? subject : "", error) &&
           bench_connect(bench, choice, error) && check_format(bench->device, error) &&
           check_format(bench->reference.device, error) &&
           (!exercise || runner_choose(&bench->runner, exercise, 0, error)) &&
           answer_options(arguments, &bench->runner, error);
}

static bool record(struct bench *bench, const struct source_choice *choice,
                   const struct arguments *arguments, struct error *error)
{
    const char *folder = arguments_text(arguments, "out");
    signals_watch();
    if (!prepare(bench, choice, arguments, error) || !bench_start_recording(bench, folder, error))
        return false;
    struct console console = {.bench = bench,
                              .duration_s = arguments_number(arguments, "duration", INFINITY),
                              .has_tests = arguments_has(arguments, "exercise")};
    bench_watch(bench, (struct listener){.on_event = hear_event, .context = &console});
    fprintf(stderr,
            device_is_simulated(bench->device)
                ? _("Recording simulated data to %s; Ctrl-C stops.\n")
                : _("Recording to %s; Ctrl-C stops.\n"),
            folder);
    run_console(&console, choice);
    if (bench->runner.state == RUNNER_SETTLING)
        say(&console, _("The test did not begin: there was no steady signal"));
    else if (bench->runner.state == RUNNER_RUNNING)
        say(&console, _("The test was stopped before its end"));
    bool saved = bench_stop_recording(bench, error);
    bench_watch(bench, (struct listener){0});
    if (!saved)
        return FAIL(error, _("%s. What was written is intact; go on in another folder."),
                    error->text);
    fprintf(stderr, _("The session is in %s\n"), folder);
    if (bench->reference.device)
        fprintf(stderr, _("'oxibench compare %s' tells how the two oximeters agree.\n"), folder);
    return check_heard(bench->device, error) &&
           (!bench->reference.device || check_heard(bench->reference.device, error));
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct source_choice choice;
    struct alarm_limits limits = ALARM_DEFAULT_LIMITS;
    if (!source_options(arguments, &choice, error) || !alarm_options(arguments, &limits, error))
        return EXIT_USAGE;
    if (!source_is_chosen(&choice)) {
        error_set(error, _("give one of --port, --replay and --demo"));
        return EXIT_USAGE;
    }
    struct bench *bench = bench_new(HISTORY_S, limits);
    bool good = record(bench, &choice, arguments, error);
    bench_free(bench);
    return good ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {.name = "out", .argument = "DIR", .help = N_("the new session folder"), .required = true},
    {"duration", "S", N_("stop after this many seconds"), .low = 0.1, .high = 7 * 86400},
    {"hold", "S", N_("end a breath-hold after this many seconds"), .low = 1, .high = 600},
    {0},
};

const struct command COMMAND_RECORD = {
    .name = "record",
    .usage = "SOURCE --out DIR [--duration S] [--exercise NAME]",
    .summary = N_("record a session without a screen"),
    .example = "record --port /dev/ttyUSB0 --exercise lab --subject S01 --out s01",
    .options = {OPTIONS, SOURCE_OPTIONS, REFERENCE_OPTIONS, MONITOR_OPTIONS, INPUT_OPTIONS},
    .run = run,
};
