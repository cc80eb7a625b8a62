#include <unistd.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "base/os/signals.h"
#include "cli/commands.h"
#include "cli/source_options.h"
#include "cli/typing.h"
#include "live/live.h"
#include "wire/log/replay.h"

enum { HISTORY_S = 600 };

/* A recording that talks in plain lines on stderr, and takes typed lines as keys and marks. */
struct console {
    struct live *live;
    double duration_s;
    bool has_tests, has_samples;
    unsigned ailments_told; /* a bit for each, since all was last well */
    size_t outcomes_told;
    int squats_told;
};

static void say(const struct console *console, const char *text)
{
    fprintf(stderr, "%s  %s\n", number_clock(console->live->now_s).text, text);
}

static void hear_sample(void *context, const struct sample *sample)
{
    (void)sample;
    ((struct console *)context)->has_samples = true;
}

static void hear_event(void *context, const struct event *event)
{
    struct console *console = context;
    const struct exercise_phase *phase = runner_phase(&console->live->runner);
    if (event->kind == EVENT_PHASE && phase) {
        char *text = phase->kind == PHASE_HOLD
                         ? text_format(_("%s; press Enter when you breathe again"), phase->prompt)
                         : text_format(_("%s (%g s)"), phase->prompt, phase->seconds);
        say(console, text);
        free(text);
        console->squats_told = 0;
    }
    for (enum alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        if (event->kind == EVENT_ALARM && text_equal(event->text, ALARM_KINDS[alarm].name))
            say(console, _(ALARM_KINDS[alarm].label));
}

static void tell_outcomes(struct console *console)
{
    const struct test_outcomes *outcomes = recorder_outcomes(console->live->recorder);
    for (; console->outcomes_told < outcomes->count; console->outcomes_told++)
        FOR_EACH (result, &outcomes->items[console->outcomes_told].results)
            if (result->headline)
                fprintf(stderr, "       %s: %s\n", result->label, result->shown);
}

/* Nobody has to press a key between tests. False when the last one is over. */
static bool lead_tests(struct console *console)
{
    struct live *live = console->live;
    struct exercise_runner *runner = &live->runner;
    if (runner->state == RUNNER_ENDED && !recorder_outcome_is_pending(live->recorder))
        runner_proceed(runner, live->now_s);
    if (runner->state == RUNNER_CAUTION) {
        say(console, runner_exercise(runner)->title);
        if (*runner_exercise(runner)->caution)
            say(console, runner_exercise(runner)->caution);
        say(console, _("A teaching tool, not a medical device."));
        say(console, _("Waiting for a steady signal"));
        runner_proceed(runner, live->now_s);
    }
    int squat = (int)ceil(runner_count(runner, live->now_s));
    if (squat > console->squats_told && isatty(STDERR_FILENO))
        fprintf(stderr, "\a       %d\r", console->squats_told = squat);
    return runner->state != RUNNER_IDLE;
}

/* An empty line is the test's key, and any other a mark. */
static void take_line(void *context, const char *line)
{
    struct live *live = context;
    if (*line)
        live_add_event(live, EVENT_MARK, line);
    else if (live->runner.state == RUNNER_RUNNING)
        runner_proceed(&live->runner, live->now_s);
}

static bool goes_on(struct console *console)
{
    struct live *live = console->live;
    const char *advice = receiver_advice(live->receiver);
    unsigned fault = 1U << live->receiver->diagnosis.fault;
    if (advice && !(console->ailments_told & fault)) {
        say(console, advice);
        console->ailments_told |= fault;
    } else if (live->receiver->diagnosis.fault == LINE_FAULT_NONE && !advice) {
        console->ailments_told = 0;
    }
    tell_outcomes(console);
    return (!console->has_tests || lead_tests(console)) && live->now_s < console->duration_s &&
           !live_has_ended(live) && !live_disk_fault(live);
}

static void run_console(struct console *console, const struct source_choice *choice)
{
    struct typing typing = typing_start(choice->port ? choice->port : choice->replay);
    console->live->until_s = console->duration_s;
    while (goes_on(console)) {
        struct wait_input keys = {.fd = typing_fd(&typing)};
        if (live_turn(console->live, &keys, 1).finish)
            break;
        if (keys.is_ready)
            typing_read(&typing, take_line, console->live);
    }
    typing_free(&typing);
}

static bool check_heard(const struct console *console, struct error *error)
{
    const struct receiver *receiver = console->live->receiver;
    if (replay_fault(receiver->source))
        return FAIL(error, "%s", replay_fault(receiver->source));
    if (console->has_samples)
        return true;
    const char *name = receiver->source->name;
    if (!live_has_ended(console->live) || !isfinite(receiver->byte_s))
        return FAIL(error, _("%s: no readings were recorded. %s"), name,
                    receiver_diagnosis(receiver));
    if (!receiver->profile)
        return FAIL(
            error,
            _("%s: its bytes are those of no known device. Name it with --device, or try 'oxibench learn'"),
            name);
    return FAIL(error, _("%s: its bytes hold no readings of %s"), name, receiver->profile->name);
}

/* Whatever can be refused is, before the folder is made. */
static bool prepare(struct live *live, const struct source_choice *choice,
                    const struct arguments *arguments, struct error *error)
{
    const char *exercise = arguments_text(arguments, "exercise");
    const char *subject = arguments_text(arguments, "subject");
    live->runner.hold_s = arguments_number(arguments, "hold", 0);
    return live_set_subject(live, subject ? subject : "", error) &&
           live_connect(live, choice, error) &&
           (!live->receiver->profile || profile_require_format(live->receiver->profile, error)) &&
           (!exercise || runner_choose(&live->runner, exercise, 0, error));
}

static bool record(struct live *live, const struct source_choice *choice,
                   const struct arguments *arguments, struct error *error)
{
    const char *folder = arguments_text(arguments, "out");
    signals_watch();
    if (!prepare(live, choice, arguments, error) || !live_start_recording(live, folder, error))
        return false;
    struct console console = {.live = live,
                              .duration_s = arguments_number(arguments, "duration", INFINITY),
                              .has_tests = arguments_has(arguments, "exercise")};
    live_listen(live, (struct listener){
                          .on_sample = hear_sample, .on_event = hear_event, .context = &console});
    fprintf(stderr,
            live_is_simulated(live) ? _("Recording simulated data to %s; Ctrl-C stops.\n")
                                    : _("Recording to %s; Ctrl-C stops.\n"),
            folder);
    run_console(&console, choice);
    if (live->runner.state == RUNNER_SETTLING)
        say(&console, _("The test did not begin: there was no steady signal"));
    else if (live->runner.state == RUNNER_RUNNING)
        say(&console, _("The test was stopped before its end"));
    bool saved = live_stop_recording(live, error);
    live_unlisten(live, &console);
    if (!saved)
        return FAIL(error, _("%s. What was written is intact; go on in another folder."),
                    error->text);
    fprintf(stderr, _("The session is in %s\n"), folder);
    return check_heard(&console, error);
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
    struct live *live = live_new(HISTORY_S, limits);
    bool good = record(live, &choice, arguments, error);
    live_free(live);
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
    .options = {OPTIONS, SOURCE_OPTIONS, MONITOR_OPTIONS},
    .run = run,
};
