/* oxibench export: data and charts for other programs. */
#include "report/export.h"

#include "cli/commands.h"
#include "cli/input_options.h"
#include "cli/target.h"

static const struct command_option OPTIONS[] = {
    {"out", "PATH", N_("the file to write, or - for standard output"), .required = true},
    {"format", EXPORT_FORMAT_NAMES, .help = N_("by default, as the name of the file ends")},
    {"table", EXPORT_TABLE_NAMES, .help = N_("what to export; the trend by default")},
    {"from", "S", N_("start at this time, in seconds"), .low = -1e10, .high = 1e10},
    {"to", "S", N_("end at this time"), .low = -1e10, .high = 1e10},
    {"phase", "NAME", .help = N_("only a phase (hold), a test (squats) or both (squats:recovery)")},
    {"step", "S", N_("average over steps of so many seconds"), .low = 0.001, .high = 86400},
    {0},
};

static bool read_options(const struct arguments *arguments, struct export_options *options,
                         struct error *error)
{
    const char *format = arguments_text(arguments, "format");
    const char *table = arguments_text(arguments, "table");
    const char *path = arguments_text(arguments, "out");
    *options = (struct export_options){.from_s = arguments_number(arguments, "from", NAN),
                                       .to_s = arguments_number(arguments, "to", NAN),
                                       .phase = arguments_text(arguments, "phase"),
                                       .step_s = arguments_number(arguments, "step", 0)};
    if (format)
        export_format_parse(format, &options->format);
    else if (!text_equal(path, "-") && !export_format_of_path(path, &options->format))
        return FAIL(error, _("the name %s does not tell the format; add --format %s"), path,
                    EXPORT_FORMAT_NAMES);
    if (table)
        export_table_parse(table, &options->table);
    return export_check(options, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct export_options options;
    if (!read_options(arguments, &options, error))
        return EXIT_USAGE;
    struct recording_options input = input_options(arguments);
    struct recording *recording = recording_open(arguments->operands.items[0], &input, error);
    if (!recording)
        return EXIT_FAULT;
    bool written = export_write(recording, &options, arguments_text(arguments, "out"), error);
    recording_close(recording);
    if (written)
        target_warn_of_suffix(arguments, export_format_suffix(options.format));
    return written ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_EXPORT = {
    .name = "export",
    .usage = "INPUT [--format FORMAT] --out PATH",
    .summary = N_("write data or a chart for a spreadsheet or a text"),
    .example = "export my-session --format png --phase breath-hold --out hold.png",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
