/* oxibench report: the lab report, or a comparison of a class. */
#include "report/report.h"

#include "base/data.h"
#include "base/os/file.h"
#include "cli/commands.h"
#include "cli/input_options.h"
#include "cli/target.h"
#include "store/archive.h"
#include "store/session/parts.h"

static const struct command_option OPTIONS[] = {
    {"out", "FILE", N_("a .docx, .pdf or .html file, or - for standard output"), .required = true},
    {0},
};

/* A folder of sessions stands for all of them, oldest first. */
static void add_input(struct names *inputs, const char *path)
{
    struct archive archive = {0};
    if (file_is_folder(path) && !folder_is_session(path))
        archive = archive_list(path);
    for (size_t i = archive.count; i-- > 0;)
        ARRAY_PUSH(inputs, text_duplicate(archive.items[i].path));
    if (!archive.count)
        ARRAY_PUSH(inputs, text_duplicate(path));
    archive_free(&archive);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct recording_options options = input_options(arguments);
    struct names inputs = {0};
    FOR_EACH (operand, &arguments->operands)
        add_input(&inputs, *operand);
    bool written = report_write_paths((const char *const *)inputs.items, inputs.count, &options,
                                      arguments_text(arguments, "out"), error);
    names_free(&inputs);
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
