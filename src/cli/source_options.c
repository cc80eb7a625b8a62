#include "cli/source_options.h"

const struct command_option SOURCE_OPTIONS[] = {
    {.name = "port", .argument = "PATH", .help = N_("read a serial port, a pty or a pipe")},
    {.name = "replay",
     .argument = "FILE",
     .help = N_("play back a session, a wire log or a table")},
    {.name = "demo", .help = N_("use the simulated subject")},
    {.name = "device", .argument = "NAME", .help = N_("the device's profile; else it is detected")},
    {.name = "line", .argument = "LINE", .help = N_("line settings, such as '19200 8O1'")},
    {.name = "speed", .argument = "N", .help = N_("replay or demo N times faster, or 'max'")},
    {"seed", "N", N_("another simulated subject"), .low = 0, .high = UINT32_MAX},
    {.name = "curve", .argument = "NAME", .help = N_("calibration curve for red and infrared")},
    {.name = "swap-lights", .help = N_("take red for infrared and infrared for red")},
    {0},
};

const struct command_option REFERENCE_OPTIONS[] = {
    {"reference-port", "PATH", .help = N_("a second oximeter on the same subject")},
    {"reference-device", "NAME", .help = N_("its profile; else it is detected")},
    {"reference-line", "LINE", .help = N_("its line settings")},
    {"reference-bias", "N", N_("the demo plays a second oximeter, whose SpO2 is N higher"), -20,
     .high = 20},
    {"reference-delay", "S", N_("or whose readings come so much later"), .low = 0, .high = 60},
    {0},
};

const struct command_option MONITOR_OPTIONS[] = {
    {.name = "subject", .argument = "LABEL", .help = N_("whose session it is")},
    {.name = "exercise", .argument = "NAME", .help = N_("lead through this test, such as lab")},
    {"answer", "TEXT",
     .help = N_("answer a question of the test, as in sex=female; may be repeated")},
    {"spo2-low", "N", N_("alarm under this SpO2"), ALARM_SPO2_LOWEST, .high = ALARM_SPO2_HIGHEST},
    {"hr-low", "N", N_("alarm under this pulse"), ALARM_HR_LOWEST, .high = ALARM_HR_HIGHEST},
    {"hr-high", "N", N_("alarm over this pulse"), ALARM_HR_LOWEST, .high = ALARM_HR_HIGHEST},
    {0},
};

static bool parse_speed(const char *text, double *speed, struct error *error)
{
    *speed = INFINITY;
    return text_equal(text, "max") ||
           (number_parse(text, speed) && *speed >= 0.01 && *speed <= 1e6) ||
           FAIL(error, _("--speed takes a number from 0.01 to 1000000, or max, not '%s'"), text);
}

static bool read_reference(const struct arguments *arguments, struct source_choice *choice,
                           struct error *error)
{
    struct reference_choice *reference = &choice->reference;
    const char *line = arguments_text(arguments, "reference-line");
    *reference = (struct reference_choice){
        .port = arguments_text(arguments, "reference-port"),
        .demo = arguments_has(arguments, "reference-bias") ||
                arguments_has(arguments, "reference-delay"),
        .device = arguments_text(arguments, "reference-device"),
        .spo2_bias = arguments_number(arguments, "reference-bias", 0),
        .delay_s = arguments_number(arguments, "reference-delay", 0),
    };
    if (reference->demo && !choice->demo)
        return FAIL(error, _("--reference-bias and --reference-delay go with --demo"));
    if (reference->port && (choice->demo || choice->replay))
        return FAIL(
            error,
            _("--reference-port goes with --port; the demo plays a second oximeter with --reference-bias 0"));
    if (!reference->port && (line || (reference->device && !choice->demo && !choice->replay)))
        return FAIL(error, _("--reference-device and --reference-line go with --reference-port"));
    reference->demo |= choice->demo && reference->device;
    return !line || line_parse(line, &reference->line, error);
}

bool source_options(const struct arguments *arguments, struct source_choice *choice,
                    struct error *error)
{
    *choice = (struct source_choice){
        .port = arguments_text(arguments, "port"),
        .replay = arguments_text(arguments, "replay"),
        .demo = arguments_has(arguments, "demo"),
        .device = arguments_text(arguments, "device"),
        .seed = (uint64_t)arguments_number(arguments, "seed", USUAL_SEED),
        .curve = arguments_text(arguments, "curve"),
        .swaps_lights = arguments_has(arguments, "swap-lights"),
        .input = input_options(arguments),
    };
    const char *line = arguments_text(arguments, "line");
    const char *speed = arguments_text(arguments, "speed");
    if ((choice->port != NULL) + (choice->replay != NULL) + choice->demo > 1)
        return FAIL(error, _("give only one of --port, --replay and --demo"));
    if (speed && choice->port)
        return FAIL(error, _("--speed goes with --replay or --demo"));
    if (line && (choice->replay || choice->demo))
        return FAIL(error, _("--line goes with --port"));
    return read_reference(arguments, choice, error) &&
           (!line || line_parse(line, &choice->line, error)) &&
           (!speed || parse_speed(speed, &choice->speed, error));
}

bool alarm_options(const struct arguments *arguments, struct alarm_limits *limits,
                   struct error *error)
{
    limits->spo2_low = arguments_number(arguments, "spo2-low", limits->spo2_low);
    limits->hr_low = arguments_number(arguments, "hr-low", limits->hr_low);
    limits->hr_high = arguments_number(arguments, "hr-high", limits->hr_high);
    return alarm_limits_check(*limits, error);
}

bool answer_options(const struct arguments *arguments, struct exercise_runner *runner,
                    struct error *error)
{
    FOR_EACH (option, &arguments->options) {
        if (!text_equal(option->name, "answer"))
            continue;
        AUTO_FREE char *name = text_duplicate(option->value);
        char *typed = name;
        strsep(&typed, "=");
        if (!typed || runner->state == RUNNER_IDLE)
            return FAIL(error, _("--answer goes with --exercise, as in --answer sex=female"));
        if (!runner_answer(runner, text_trim(name), text_trim(typed), error))
            return false;
    }
    return true;
}
