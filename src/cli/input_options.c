#include "cli/input_options.h"

/* The columns come first, in the order of `enum column`. */
const struct command_option INPUT_OPTIONS[] = {
    [COLUMN_TIME] = {"time-column", "COLUMN", .help = N_("heading or number of the time column")},
    [COLUMN_DATE] = {"date-column", "COLUMN", .help = N_("the same for the date")},
    [COLUMN_OF(CHANNEL_PLETH)] = {"pleth-column", "COLUMN",
                                  .help = N_("the same for the pulse wave")},
    [COLUMN_OF(CHANNEL_RED)] = {"red-column", "COLUMN", .help = N_("the same for red light")},
    [COLUMN_OF(CHANNEL_IR)] = {"ir-column", "COLUMN", .help = N_("the same for infrared light")},
    [COLUMN_OF(CHANNEL_SPO2)] = {"spo2-column", "COLUMN", .help = N_("the same for SpO2")},
    [COLUMN_OF(CHANNEL_HR)] = {"hr-column", "COLUMN", .help = N_("the same for the pulse rate")},
    [COLUMN_OF(CHANNEL_PI)] = {"pi-column", "COLUMN",
                               .help = N_("the same for the perfusion index")},
    {"sheet", "NAME", .help = N_("sheet of a workbook, in place of the one that fits best")},
    {"time-unit", "s|ms|us|ns|min|h", .help = N_("unit of the time column")},
    {"rate", "HZ", N_("rows a second, in place of the table's times"), .low = 0.001, .high = 4000},
    {"device", "NAME", .help = N_("profile that decodes a wire log, or a session's log anew")},
    {"curve", "NAME", .help = N_("calibration curve for SpO2 from red and infrared")},
    {.name = "swap-lights", .help = N_("take red for infrared and infrared for red")},
    {0},
};

static void print_note(void *context __attribute__((unused)), const char *note)
{
    fprintf(stderr, "oxibench: %s\n", note);
}

struct recording_options input_options(const struct arguments *arguments)
{
    const char *unit = arguments_text(arguments, "time-unit");
    struct recording_options options = {.device = arguments_text(arguments, "device"),
                                        .curve = arguments_text(arguments, "curve"),
                                        .swaps_lights = arguments_has(arguments, "swap-lights"),
                                        .sheet = arguments_text(arguments, "sheet"),
                                        .rate_hz = arguments_number(arguments, "rate", 0),
                                        .time_unit = unit ? unit_parse(unit) : UNIT_NONE,
                                        .shows_progress = true,
                                        .notes.on_note = print_note};
    for (enum column column = COLUMN_TIME; column < COLUMN_STATUS; column++)
        options.columns[column] = arguments_text(arguments, INPUT_OPTIONS[column].name);
    return options;
}
