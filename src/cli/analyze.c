/* oxibench analyze: a recording's trend, beats or results on standard output. */
#include "cli/commands.h"
#include "cli/input_options.h"
#include "report/export.h"
#include "store/session/beats.h"

enum { FLUSH_SIZE = 64 * 1024 };

struct beat_table {
    struct rows rows;
    FILE *stream;
};

static void write_beat(void *context, const struct beat *beat)
{
    struct beat_table *table = context;
    beat_write(&table->rows, beat);
    if (table->rows.text.size >= FLUSH_SIZE)
        rows_flush(&table->rows, table->stream);
}

static bool check_has_wave(const struct recording *recording, struct error *error)
{
    return recording->wave_rate_hz > 0 ||
           FAIL(error,
                _("%s: no waveform to find beats in; try --table trend, or name the waveform "
                  "with --pleth-column"),
                recording->path);
}

/* Written as they are found, so that a long recording takes no memory; but through a draft, so
 * that a fault late in the input leaves no half of a table. */
static bool print_beats(const char *path, struct recording_options input, struct error *error)
{
    struct output draft;
    if (!output_begin(&draft, "-", "analyze", error))
        return false;
    struct beat_table table = {.stream = draft.stream};
    input.on_beat = write_beat;
    input.context = &table;
    row_heading(&table.rows, BEATS_HEADING);
    struct recording *recording = recording_open(path, &input, error);
    bool drafted = recording && check_has_wave(recording, error);
    recording_close(recording);
    rows_flush(&table.rows, table.stream);
    rows_free(&table.rows);
    return output_end(&draft, drafted, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const struct operands *inputs = &arguments->operands;
    const char *path = inputs->items[0];
    struct export_options options = EXPORT_WHOLE;
    options.input = input_options(arguments);
    options.table = export_table_named(arguments_text(arguments, "table"));
    options.is_as_stored = true;
    if (!export_check(&options, inputs->count, error))
        return EXIT_USAGE;
    bool printed = options.table == EXPORT_BEATS ? print_beats(path, options.input, error)
                   : options.table == EXPORT_SUMMARY
                       ? export_write_summary(inputs->items, inputs->count, &options, "-", error)
                       : export_write(path, &options, "-", error);
    return printed ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {"table", "trend|beats|results|desaturations|summary",
     .help = N_("a row for each second (the default), beat, result, desaturation or session")},
    {0},
};

const struct command COMMAND_ANALYZE = {
    .name = "analyze",
    .usage = "INPUT... [--table TABLE]",
    .summary = N_("print the trend, beats or results of a recording, or a class, as CSV"),
    .example = "analyze pulse-wave.csv --table beats",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .run = run,
};
