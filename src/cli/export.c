/* oxibench export: data and charts for other programs. */
#include "report/export.h"

#include "cli/commands.h"
#include "cli/input_options.h"
#include "cli/target.h"

static const struct command_option OPTIONS[] = {
    {"out", "PATH", N_("the file to write, or - for standard output"), .required = true},
    {"format", EXPORT_FORMAT_NAMES, .help = N_("by default, as the name of the file ends")},
    {"table", EXPORT_TABLE_NAMES,
     .help = N_("what to export; the trend by default. The summary has a row for each session")},
    {"from", "S", N_("start at this time, in seconds"), .low = -1e10, .high = 1e10},
    {"to", "S", N_("end at this time"), .low = -1e10, .high = 1e10},
    {"phase", "NAME", .help = N_("only a phase (hold), a test (squats) or both (squats:recovery)")},
    {"step", "S", N_("average over steps of so many seconds"), .low = 0.001, .high = 86400},
    {0},
};

/* A file's suffix is the name of its format. */
static enum export_format format_of(const struct arguments *arguments, const char *path)
{
    const char *name = arguments_text(arguments, "format"), *dot = strrchr(path, '.');
    return export_format_named(name ? name : text_equal(path, "-") ? "csv" : dot ? dot + 1 : "");
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *path = arguments_text(arguments, "out");
    const struct operands *inputs = &arguments->operands;
    struct export_options options = {.input = input_options(arguments),
                                     .format = format_of(arguments, path),
                                     .table =
                                         export_table_named(arguments_text(arguments, "table")),
                                     .from_s = arguments_number(arguments, "from", NAN),
                                     .to_s = arguments_number(arguments, "to", NAN),
                                     .phase = arguments_text(arguments, "phase"),
                                     .step_s = arguments_number(arguments, "step", 0)};
    if (options.format == EXPORT_FORMAT_COUNT)
        error_set(error, _("the name %s does not tell the format; add --format %s"), path,
                  EXPORT_FORMAT_NAMES);
    if (options.format == EXPORT_FORMAT_COUNT || !export_check(&options, inputs->count, error))
        return EXIT_USAGE;
    if (options.table == EXPORT_SUMMARY
            ? !export_write_summary(inputs->items, inputs->count, &options, path, error)
            : !export_write(inputs->items[0], &options, path, error))
        return EXIT_FAULT;
    target_warn_of_suffix(arguments, export_format_suffix(options.format));
    return EXIT_DONE;
}

const struct command COMMAND_EXPORT = {
    .name = "export",
    .usage = "INPUT... [--table TABLE] [--format FORMAT] --out PATH",
    .summary = N_("write data or a chart for a spreadsheet or a text"),
    .example = "export my-session --format png --phase breath-hold --out hold.png",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .run = run,
};
