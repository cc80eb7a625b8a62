#include "base/os/wait.h"
#include "cli/commands.h"
#include "sim/demo.h"
#include "sim/simulation.h"
#include "sim/test_signal.h"
#include "store/output.h"
#include "table/row.h"

enum { LONGEST_S = 7 * 24 * 3600 };

static const struct command_option OPTIONS[] = {
    {"device", "NAME", .help = N_("the profile whose format to play; oxibench-sim by default")},
    {"spo2", "N", .help = N_("saturation at rest, %"), .low = 1, .high = 100},
    {"hr", "N", .help = N_("pulse at rest, per minute"), .low = 15, .high = 320},
    {"pi", "N", .help = N_("perfusion index at rest, %"), .low = 0, .high = 20},
    {"duration", "S", .help = N_("seconds to play; by default 120 to a file, and no end on a pty"),
     .low = 0.1, .high = LONGEST_S},
    {"seed", "N", .help = N_("the same seed gives the same bytes"), .low = 0, .high = UINT32_MAX},
    {"script", "rest|learn",
     .help = N_(
         "learn is two minutes of rest, finger out, breath-hold and squats; it is the default for "
         "a file of that length or more, unless --spo2, --hr or --pi is given")},
    {"signal", "NAME",
     .help = N_(
         "write a table of red and infrared with the true SpO2 and pulse, instead of a wire log; an unknown name lists them all")},
    {"out", "FILE", .help = N_("write a wire log here; - is standard output")},
    {"raw", NULL, .help = N_("write the device's bytes alone, instead of a wire log")},
    {"pty", NULL, .help = N_("play in real time on a new pseudo-terminal, and print its path")},
    {0},
};

static enum script choose_script(const struct arguments *arguments, double duration_s)
{
    if (arguments_has(arguments, "script"))
        return text_equal(arguments_text(arguments, "script"), "learn") ? SCRIPT_LEARN
                                                                        : SCRIPT_REST;
    bool has_setpoint = arguments_has(arguments, "spo2") || arguments_has(arguments, "hr") ||
                        arguments_has(arguments, "pi");
    return arguments_has(arguments, "out") && duration_s >= SCRIPT_LEARN_S && !has_setpoint
               ? SCRIPT_LEARN
               : SCRIPT_REST;
}

static struct subject_controls choose_controls(const struct arguments *arguments,
                                               enum script script)
{
    struct subject_controls controls = subject_default_controls();
    controls.spo2 = arguments_number(arguments, "spo2", controls.spo2);
    controls.hr =
        arguments_number(arguments, "hr", script == SCRIPT_LEARN ? SCRIPT_LEARN_HR : controls.hr);
    controls.perfusion = arguments_number(arguments, "pi", controls.perfusion);
    return controls;
}

static bool play_to_file(const struct simulation *simulation, const char *path, bool raw,
                         struct error *error)
{
    struct output file;
    if (!output_begin(&file, path, "simulate", error))
        return false;
    bool drafted = simulation_write(simulation, raw, file.stream) ||
                   FAIL(error, _("interrupted; %s was not written"), path);
    return output_end(&file, drafted, error);
}

static bool play_on_pty(const struct simulation *simulation, struct error *error)
{
    struct pty pty;
    if (!pty_open(&pty, error))
        return false;
    signals_watch(); /* before anyone learns the path, and may want to stop us */
    puts(pty.path);
    fflush(stdout);
    fprintf(stderr, _("A simulated %s is playing there; Ctrl-C ends it. In another terminal:\n"),
            simulation->profile->name);
    fprintf(stderr, "  oxibench --port %s\n", pty.path);
    simulation_serve(simulation, &pty);
    pty_close(&pty);
    return true;
}

struct signal_table {
    struct rows rows;
    FILE *stream;
};

static void write_sample(void *context, const struct sample *sample)
{
    struct signal_table *table = context;
    row_fixed(&table->rows, sample->time_s, 2);
    for (enum channel channel = CHANNEL_RED; channel <= CHANNEL_HR; channel++)
        row_number(&table->rows, sample->values[channel], 2);
    row_text(&table->rows, "yes");
    row_end(&table->rows);
    rows_flush(&table->rows, table->stream);
}

static enum exit_status write_signal(const struct arguments *arguments, struct error *error)
{
    static const char *const NOT_WITH[] = {"device", "spo2", "hr", "pi", "script", "raw", "pty"};
    for (size_t i = 0; i < COUNT_OF(NOT_WITH); i++)
        if (arguments_has(arguments, NOT_WITH[i])) {
            error_set(error, _("--signal does not go with --%s"), NOT_WITH[i]);
            return EXIT_USAGE;
        }
    const struct test_signal *signal = test_signal_find(arguments_text(arguments, "signal"), error);
    if (!signal)
        return EXIT_USAGE;
    struct curve *curve = curve_load(CURVE_DEFAULT, error);
    struct output file;
    bool begun = curve && output_begin(&file, arguments_text(arguments, "out"), "simulate", error);
    if (begun) {
        AUTO_FREE struct signal_table table = {.stream = file.stream};
        row_heading(&table.rows, "time_s,red,ir,spo2,hr,simulated");
        test_signal_play(signal, curve, (uint64_t)arguments_number(arguments, "seed", 1),
                         arguments_number(arguments, "duration", TEST_SIGNAL_S), write_sample,
                         &table);
    }
    curve_free(curve);
    return begun && output_end(&file, true, error) ? EXIT_DONE : EXIT_FAULT;
}

static bool play(const struct arguments *arguments, const struct profile *profile,
                 struct error *error)
{
    struct curve *curve = curve_load(CURVE_DEFAULT, error);
    if (!curve)
        return false;
    const char *out = arguments_text(arguments, "out");
    struct simulation simulation = {
        .profile = profile,
        .duration_s = arguments_number(arguments, "duration", out ? SCRIPT_LEARN_S : INFINITY),
        .seed = (uint64_t)arguments_number(arguments, "seed", 1),
    };
    simulation.script = choose_script(arguments, simulation.duration_s);
    simulation.subject =
        subject_new(simulation.seed, curve, choose_controls(arguments, simulation.script));
    bool played = out ? play_to_file(&simulation, out, arguments_has(arguments, "raw"), error)
                      : play_on_pty(&simulation, error);
    subject_free(simulation.subject);
    curve_free(curve);
    return played;
}

static enum exit_status simulate(const struct arguments *arguments, struct error *error)
{
    if (arguments_has(arguments, "out") == arguments_has(arguments, "pty")) {
        error_set(error, _("give either --out FILE or --pty"));
        return EXIT_USAGE;
    }
    if (arguments_has(arguments, "signal"))
        return write_signal(arguments, error);
    const char *device = arguments_text(arguments, "device");
    struct profile *profile = profile_load(device ? device : DEMO_DEVICE, error);
    if (!profile)
        return EXIT_FAULT;
    bool played = profile_require_format(profile, error) && play(arguments, profile, error);
    profile_free(profile);
    return played ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_SIMULATE = {
    .name = "simulate",
    .usage = "[OPTION]... --out FILE | --pty",
    .summary = N_("play a simulated oximeter, in any profile's format"),
    .example = "simulate --device contec-v7 --spo2 92 --duration 60 --out test.csv",
    .options = {OPTIONS},
    .run = simulate,
};
