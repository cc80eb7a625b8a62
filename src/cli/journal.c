/* oxibench journal: the records of all verifications and calibrations, as a table. */
#include "metrology/verification/record_journal.h"

#include "cli/commands.h"
#include "cli/run_options.h"
#include "cli/target.h"
#include "store/output.h"

static const struct command_option OPTIONS[] = {
    {"due", .help = N_("only the instruments that have failed, or are due within a month")},
    {"days", "N", N_("the same, within so many days"), .high = 36500},
    {"format", "csv|csv-excel", .help = N_("csv-excel has semicolons, for a Russian Excel")},
    {"out", "FILE", .help = N_("write the table to a file")},
    {0},
};

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *serial = arguments->operands.count ? arguments->operands.items[0] : "";
    const char *out = arguments_text(arguments, "out");
    bool only_due = arguments_has(arguments, "due") || arguments_has(arguments, "days");
    double horizon = date_today() + arguments_number(arguments, "days", JOURNAL_DUE_DAYS);
    struct buffer remarks = {0};
    struct record_journal journal = record_journal_load(&remarks);
    struct rows rows = {.excel = text_equal(arguments_text(arguments, "format"), "csv-excel")};
    if (rows.excel)
        buffer_add_text(&rows.text, "\uFEFF");
    row_heading(&rows, JOURNAL_HEADING);
    size_t listed = 0;
    FOR_EACH (entry, &journal) {
        if (journal_entry_has_serial(entry, serial) &&
            (!only_due || record_journal_is_due(&journal, entry, horizon))) {
            journal_entry_add_row(entry, &rows);
            listed++;
        }
    }
    buffer_printf(&remarks, _("Records: %zu of %zu.\n"), listed, journal.count);
    record_journal_free(&journal);
    target_warn_of_suffix(arguments, ".csv");
    bool written = !out || output_write(out, &rows.text, error);
    if (out)
        buffer_clear(&rows.text);
    print_results(&rows, &remarks);
    return written ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_JOURNAL = {
    .name = "journal",
    .usage = "[SERIAL] [--due] [--out FILE.csv]",
    .summary = N_("list the verifications that were done, and those that are due"),
    .example = "journal --due",
    .options = {OPTIONS},
    .most_operands = 1,
    .run = run,
};
