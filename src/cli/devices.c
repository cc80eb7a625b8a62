#include "base/data.h"
#include "cli/commands.h"
#include "table/row.h"
#include "wire/format/profile.h"

static void add_device(struct rows *rows, const struct profile *profile)
{
    row_text(rows, profile->name);
    row_text(rows, line_format(profile->line).text);
    row_number(rows, profile->format ? profile->rate_hz : NAN, 3);
    row_text(rows, profile->title);
    row_text(rows, profile->checked);
    row_end(rows);
}

/* A faulty profile is reported, and does not hide the others. */
static enum exit_status list_devices(const struct arguments *arguments, struct error *error)
{
    (void)arguments;
    struct names names = data_list("devices", ".ini");
    AUTO_FREE struct rows rows = {0};
    row_heading(&rows, "device,line,rate_hz,title,checked");
    if (!names.count)
        error_set(error, _("there are no device profiles. Check OXIBENCH_DATA"));
    FOR_EACH (name, &names) {
        struct error fault;
        struct profile *profile = profile_load(*name, &fault);
        if (profile)
            add_device(&rows, profile);
        else
            error_set(error, "%s%s%s", error->text, error->text[0] ? "\n" : "", fault.text);
        profile_free(profile);
    }
    rows_flush(&rows, stdout);
    names_free(&names);
    return error->text[0] ? EXIT_FAULT : EXIT_DONE;
}

const struct command COMMAND_DEVICES = {
    .name = "devices",
    .usage = "",
    .summary = N_("list the device profiles, and what each was checked against"),
    .example = "devices",
    .run = list_devices,
};
