#include "report/export/sheet.h"

#include "report/common/average.h"
#include "report/common/describe.h"
#include "report/export/summary.h"
#include "store/session/beats.h"
#include "store/session/reader.h"
#include "store/session/sheet_words.h"

enum { FLUSH_BYTES = 1 << 16 };

/* Every row carries the mark, so that it survives when rows are copied or sorted. */
static void flush_as_simulated(struct sheet *sheet)
{
    bool excel = sheet->rows.excel;
    for (const char *row = buffer_text(&sheet->rows.text); *row; row = strchr(row, '\n') + 1) {
        fprintf(sheet->stream, "%.*s%c%s%s", (int)strcspn(row, "\r\n"), row, excel ? ';' : ',',
                sheet->has_heading ? "yes" : SIMULATED_COLUMN, excel ? "\r\n" : "\n");
        sheet->has_heading = true;
    }
    buffer_clear(&sheet->rows.text);
}

static void flush_from(struct sheet *sheet, size_t bytes)
{
    if (!sheet->stream || sheet->rows.text.size < bytes)
        return;
    if (sheet->marks_simulated)
        flush_as_simulated(sheet);
    else
        rows_flush(&sheet->rows, sheet->stream);
}

static void write_trend(struct sheet *sheet)
{
    const struct excerpt *excerpt = sheet->excerpt;
    const struct added_channels *added = &excerpt->recording->info.channels;
    trend_write_heading(&sheet->rows, TREND_HEADING, added);
    FOR_EACH (row, &excerpt->trend) {
        trend_row_write(&sheet->rows, row, phase_at(&excerpt->phases, row->time_s), added);
        flush_from(sheet, FLUSH_BYTES);
    }
}

static void write_sample(void *context, const struct sample *sample)
{
    struct sheet *sheet = context;
    pleth_row_write(&sheet->rows, sample, sheet->excerpt->recording->has_light);
    flush_from(sheet, FLUSH_BYTES);
}

static bool write_wave(struct sheet *sheet, struct error *error)
{
    row_heading(&sheet->rows, PLETH_HEADING(sheet->excerpt->recording->has_light));
    return average_read_wave(sheet->excerpt, write_sample, sheet, error);
}

static void write_beats(struct sheet *sheet)
{
    row_heading(&sheet->rows, BEATS_HEADING);
    FOR_EACH (beat, &sheet->excerpt->recording->beats) {
        if (excerpt_touches(sheet->excerpt, beat->time_s, beat->time_s))
            beat_write(&sheet->rows, beat);
        flush_from(sheet, FLUSH_BYTES);
    }
}

static void write_figures(struct sheet *sheet, const char *name, const char *title,
                          const struct results *results)
{
    if (sheet->stream) {
        results_write(&sheet->rows, name, results);
        return;
    }
    FOR_EACH (result, results) {
        row_text(&sheet->rows, title);
        row_text(&sheet->rows, result->label);
        summary_write_result(&sheet->rows, result);
        row_text(&sheet->rows, result->shown_unit);
        row_end(&sheet->rows);
    }
}

static void write_stretch(struct sheet *sheet, const struct span *span)
{
    const struct excerpt *excerpt = sheet->excerpt;
    AUTO_FREE struct results results = results_between(
        &excerpt->recording->trend, &excerpt->recording->beats, span->from_s, span->to_s);
    AUTO_FREE char *name = text_format("stretch#%td", span - excerpt->spans.items + 1);
    AUTO_FREE char *title = text_format(_("From %.0f to %.0f s"), span->from_s, span->to_s);
    if (excerpt_is_whole(excerpt))
        write_figures(sheet, RESULTS_WHOLE_SESSION, _("The whole recording"), &results);
    else
        write_figures(sheet, name, title, &results);
}

/* The figures of every test that the excerpt touches, and then its own. */
static void write_results(struct sheet *sheet)
{
    const struct excerpt *excerpt = sheet->excerpt;
    row_heading(&sheet->rows, RESULTS_HEADING);
    FOR_EACH (test, &excerpt->tests)
        if (excerpt_is_whole(excerpt) ||
            excerpt_touches(excerpt, test->from_s, nextafter(test->to_s, -INFINITY)))
            write_figures(sheet, test->name, describe_test(test).text, &test->results);
    FOR_EACH (span, &excerpt->spans)
        write_stretch(sheet, span);
}

static void write_events(struct sheet *sheet)
{
    const struct excerpt *excerpt = sheet->excerpt;
    row_heading(&sheet->rows,
                sheet->stream ? EVENTS_HEADING : EVENTS_HEADING "," SHEET_STORED_EVENT_HEADING);
    FOR_EACH (event, &excerpt->recording->events) {
        if (!excerpt_has_event(excerpt, event))
            continue;
        struct event_words words = describe_event(event, &excerpt->tests);
        row_number(&sheet->rows, event->time_s, 3);
        row_text(&sheet->rows, sheet->stream ? event_kind_name(event->kind) : words.kind);
        row_text(&sheet->rows, sheet->stream ? event->text : words.text);
        if (!sheet->stream) {
            row_text(&sheet->rows, event_kind_name(event->kind));
            row_text(&sheet->rows, event->text);
        }
        row_end(&sheet->rows);
    }
}

static void write_desaturations(struct sheet *sheet)
{
    AUTO_FREE struct desaturations dips = desaturations_of(&sheet->excerpt->recording->trend);
    row_heading(&sheet->rows, "time_s,elapsed,duration_s,baseline,spo2_min,spo2_drop");
    FOR_EACH (dip, &dips) {
        if (!excerpt_touches(sheet->excerpt, dip->from_s, dip->from_s))
            continue;
        row_number(&sheet->rows, dip->from_s, 3);
        row_text(&sheet->rows, describe_elapsed(dip->from_s).text);
        row_number(&sheet->rows, dip->to_s - dip->from_s, 3);
        row_number(&sheet->rows, dip->baseline, 2);
        row_number(&sheet->rows, dip->lowest, 2);
        row_number(&sheet->rows, dip->baseline - dip->lowest, 2);
        row_end(&sheet->rows);
    }
}

static const struct {
    const char *name;
    void (*write)(struct sheet *sheet); /* NULL for the waveform, which is read from disk */
} TABLES[EXPORT_TABLE_COUNT] = {
    [EXPORT_USUAL] = {N_("trend"), write_trend},
    [EXPORT_TREND] = {"trend", write_trend},
    [EXPORT_PLETH] = {N_("pleth"), NULL},
    [EXPORT_BEATS] = {N_("beats"), write_beats},
    [EXPORT_RESULTS] = {N_("results"), write_results},
    [EXPORT_EVENTS] = {N_("events"), write_events},
    [EXPORT_DESATURATIONS] = {N_("desaturations"), write_desaturations},
    [EXPORT_SUMMARY] = {N_("summary"), NULL}, /* see summary.h */
};

const char *sheet_name(enum export_table table)
{
    return TABLES[table].name;
}

bool sheet_write(struct sheet *sheet, enum export_table table, struct error *error)
{
    bool read = true;
    if (TABLES[table].write)
        TABLES[table].write(sheet);
    else
        read = write_wave(sheet, error);
    flush_from(sheet, 0);
    rows_free(&sheet->rows);
    return read;
}
