/* oxibench report: the lab report, or a comparison of a class. */
#include "report/report.h"

#include "cli/commands.h"
#include "cli/input_options.h"
#include "cli/target.h"

static const struct command_option OPTIONS[] = {
    {"out", "FILE", N_("a .docx, .pdf or .html file, or - for standard output"), .required = true},
    {0},
};

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct recording_options options = input_options(arguments);
    bool written = report_write_paths(arguments->operands.items, arguments->operands.count,
                                      &options, arguments_text(arguments, "out"), error);
    if (written)
        target_warn_of_suffix(arguments, ".html");
    return written ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_REPORT = {
    .name = "report",
    .usage = "INPUT... --out FILE",
    .summary = N_("write the lab report; several inputs give a comparison"),
    .example = "report my-session --out report.docx",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .run = run,
};
