#include "report/export.h"

#include "document/figure.h"
#include "report/common/average.h"
#include "report/common/trend_chart.h"
#include "report/common/wave_chart.h"
#include "report/export/sheet.h"
#include "report/export/summary.h"

static bool write_csv(const struct excerpt *excerpt, const struct export_options *options,
                      const struct output *file, struct error *error)
{
    struct sheet sheet = {
        .excerpt = excerpt,
        .rows.excel = options->format == EXPORT_CSV_EXCEL,
        .stream = file->stream,
        .marks_simulated = excerpt->recording->info.simulated && !options->is_as_stored,
    };
    if (sheet.rows.excel)
        fputs("\uFEFF", file->stream);
    return sheet_write(&sheet, options->table, error);
}

static bool write_chart(const struct excerpt *excerpt, const struct export_options *options,
                        const struct output *file, struct error *error)
{
    static const enum figure_format FORMATS[] = {
        [EXPORT_PNG] = FIGURE_PNG, [EXPORT_SVG] = FIGURE_SVG, [EXPORT_PDF] = FIGURE_PDF};
    struct chart *chart = options->table == EXPORT_PLETH   ? wave_chart_of_excerpt(excerpt, error)
                          : options->table == EXPORT_BEATS ? wave_chart_of_beats(excerpt)
                                                           : trend_chart_of_excerpt(excerpt);
    AUTO_FREE struct buffer bytes = {0};
    bool drawn = chart && figure_render(&(struct figure){.chart = chart}, FORMATS[options->format],
                                        &bytes, error);
    fwrite(buffer_text(&bytes), 1, bytes.size, file->stream);
    chart_free(chart);
    return drawn;
}

static const struct format {
    const char *name, *suffix;
    format_writer *write;
    enum export_table last_table; /* it cannot hold those that follow */
} FORMATS[EXPORT_FORMAT_COUNT] = {
    [EXPORT_CSV] = {"csv", ".csv", write_csv, EXPORT_SUMMARY},
    [EXPORT_CSV_EXCEL] = {"csv-excel", ".csv", write_csv, EXPORT_SUMMARY},
    [EXPORT_XLSX] = {"xlsx", ".xlsx", workbook_write, EXPORT_SUMMARY},
    [EXPORT_EDF] = {"edf", ".edf", edf_write, EXPORT_PLETH},
    [EXPORT_PNG] = {"png", ".png", write_chart, EXPORT_BEATS},
    [EXPORT_SVG] = {"svg", ".svg", write_chart, EXPORT_BEATS},
    [EXPORT_PDF] = {"pdf", ".pdf", write_chart, EXPORT_BEATS},
};

const char *export_format_name(enum export_format format)
{
    return FORMATS[format].name;
}

const char *export_format_suffix(enum export_format format)
{
    return FORMATS[format].suffix;
}

enum export_format export_format_named(const char *name)
{
    enum export_format format = EXPORT_CSV;
    while (format < EXPORT_FORMAT_COUNT && strcasecmp(name, FORMATS[format].name) != 0)
        format++;
    return format;
}

enum export_table export_table_named(const char *name)
{
    enum export_table table = EXPORT_TABLE_COUNT - 1;
    while (table > EXPORT_USUAL && !text_equal(name, sheet_name(table)))
        table--;
    return table;
}

bool export_check(const struct export_options *options, size_t input_count, struct error *error)
{
    const struct format *format = &FORMATS[options->format];
    const char *table = sheet_name(options->table);
    if (options->table > format->last_table)
        return FAIL(error, _("the format %s cannot hold the table %s; try csv or xlsx"),
                    format->name, table);
    bool is_whole = isnan(options->from_s) && isnan(options->to_s) && !options->phase;
    if (options->table == EXPORT_SUMMARY && !is_whole)
        return FAIL(error,
                    _("the summary is of whole sessions; leave out --from, --to and --phase"));
    if (options->table != EXPORT_SUMMARY && input_count > 1)
        return FAIL(error, _("several inputs go only with --table summary"));
    if (options->from_s > options->to_s)
        return FAIL(error, _("the time range ends before it starts"));
    if (options->step_s > 0 && options->table > EXPORT_PLETH)
        return FAIL(error, _("the table %s cannot be averaged; only trend and pleth can"), table);
    if (options->table != EXPORT_PLETH && options->step_s != floor(options->step_s))
        return FAIL(error, _("the trend has a row a second, so its step must be whole seconds"));
    return true;
}

static bool choose(struct excerpt *excerpt, const struct export_options *options,
                   struct error *error)
{
    const struct recording *recording = excerpt->recording;
    bool needs_wave = options->table == EXPORT_PLETH || options->table == EXPORT_BEATS;
    if (needs_wave && !(recording->wave_rate_hz > 0))
        return FAIL(error, _("%s has no pulse wave, and so no table %s; try the table trend"),
                    recording->path, sheet_name(options->table));
    if (options->phase && !excerpt_keep_phase(excerpt, options->phase, error))
        return false;
    if (!excerpt_keep_times(excerpt, options->from_s, options->to_s, error))
        return false;
    if (options->table == EXPORT_PLETH)
        excerpt->wave_step_s = options->step_s * recording->wave_rate_hz > 1 ? options->step_s : 0;
    else if (options->step_s > 0)
        average_trend(excerpt, options->step_s);
    return true;
}

bool export_write(const char *input, const struct export_options *options, const char *path,
                  struct error *error)
{
    struct recording *recording = recording_open(input, &options->input, error);
    if (!recording)
        return false;
    struct excerpt excerpt = excerpt_of(recording);
    struct output file;
    bool written = choose(&excerpt, options, error) && output_begin(&file, path, "export", error);
    if (written) {
        bool drafted = FORMATS[options->format].write(&excerpt, options, &file, error);
        written = output_end(&file, drafted, error);
    }
    excerpt_free(&excerpt);
    recording_close(recording);
    return written;
}

static bool draft_summary(const struct roster *roster, enum export_format format,
                          const struct output *file, struct error *error)
{
    if (format == EXPORT_XLSX)
        return workbook_write_summary(roster, file, error);
    AUTO_FREE struct rows rows = {.excel = format == EXPORT_CSV_EXCEL};
    if (rows.excel)
        fputs("\uFEFF", file->stream);
    summary_write(&rows, roster);
    rows_flush(&rows, file->stream);
    return true;
}

bool export_write_summary(const char *const *inputs, size_t count,
                          const struct export_options *options, const char *path,
                          struct error *error)
{
    struct roster roster;
    struct output file;
    bool written = roster_open(&roster, inputs, count, &options->input, true, error) &&
                   output_begin(&file, path, "export", error);
    if (written) {
        roster_check(&roster);
        written = output_end(&file, draft_summary(&roster, options->format, &file, error), error);
    }
    roster_close(&roster);
    return written;
}
