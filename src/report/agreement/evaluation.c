#include "report/agreement/evaluation.h"

#include "base/core/charset.h"
#include "base/os/spool.h"
#include "signal/tracker.h"
#include "table/table.h"

enum { SEED = 1, OUTPUT_LIMIT_MB = 16, ERRORS_SHOWN = 2000 };
static const double ANSWER_HOLDS_S = 5, SAME_TIME_S = 1e-6;

struct signal_feed {
    struct evaluation *evaluation;
    struct tracker *tracker;
    struct rows input;
};

static void keep_bench_row(void *context, const struct trend_row *row)
{
    ARRAY_PUSH(&((struct evaluation *)context)->answers[ALGORITHM_BENCH], *row);
}

/* Neither algorithm sees the truth. */
static void take_sample(void *context, const struct sample *sample)
{
    struct signal_feed *feed = context;
    if (sample->time_s >= EVALUATION_FROM_S && sample->time_s == floor(sample->time_s)) {
        struct trend_row truth = trend_row_empty(sample->time_s, STATUS_OK);
        truth.spo2 = sample->spo2;
        truth.hr = sample->hr;
        ARRAY_PUSH(&feed->evaluation->truth, truth);
    }
    struct sample light = sample_empty(sample->time_s, STATUS_OK);
    row_fixed(&feed->input, light.time_s, 2);
    row_number(&feed->input, light.red = sample->red, 0);
    row_number(&feed->input, light.ir = sample->ir, 0);
    row_end(&feed->input);
    tracker_push(feed->tracker, &light);
}

static bool play(struct evaluation *evaluation, FILE *input, struct error *error)
{
    struct curve *curve = curve_load(CURVE_DEFAULT, error);
    if (!curve)
        return false;
    struct tracker_setup setup = {.wave_rate_hz = TEST_SIGNAL_RATE_HZ,
                                  .pleth_low = NAN,
                                  .pleth_high = NAN,
                                  .computes = true,
                                  .curve = curve,
                                  .sink = {.on_row = keep_bench_row, .context = evaluation}};
    struct signal_feed feed = {.evaluation = evaluation, .tracker = tracker_new(setup, 0)};
    row_heading(&feed.input, "time_s,red,ir");
    test_signal_play(evaluation->signal, curve, SEED, TEST_SIGNAL_S, take_sample, &feed);
    rows_flush(&feed.input, input);
    rows_free(&feed.input);
    tracker_free(feed.tracker);
    curve_free(curve);
    return (fseek(input, 0, SEEK_SET) == 0 && !ferror(input)) || FAIL_ERRNO(error, P_tmpdir);
}

/* A heading names the columns; without one they go by their order. */
static struct table *open_answer(const char *path, int columns[3], struct error *error)
{
    static const char *const NAMES[] = {"time_s|time", "spo2", "hr|pulse"};
    struct error ignored;
    struct table *table = table_open(path, "time_s|time|spo2|hr|pulse", &ignored);
    for (int i = 0; table && i < 3; i++)
        columns[i] = table_find(table, NAMES[i]);
    if (table && columns[0] != TABLE_NO_COLUMN &&
        (columns[1] != TABLE_NO_COLUMN || columns[2] != TABLE_NO_COLUMN))
        return table;
    table_close(table);
    table = table_open(path, NULL, &ignored);
    for (int i = 0; i < 3; i++)
        columns[i] = i;
    if (table && !table_has_header(table) && table_width(table) == 3)
        return table;
    table_close(table);
    error_set(error, _("it did not print a table with the columns time_s,spo2,hr"));
    return NULL;
}

static bool read_row(struct table *table, const int columns[3], struct trend *rows,
                     struct error *error)
{
    struct trend_row row = trend_row_empty(NAN, STATUS_OK);
    if (!table_number(table, columns[0], &row.time_s, error) ||
        !table_number(table, columns[1], &row.spo2, error) ||
        !table_number(table, columns[2], &row.hr, error))
        return false;
    if (!(row.time_s >= 0 && row.time_s <= TEST_SIGNAL_S + ANSWER_HOLDS_S))
        return TABLE_FAIL(table, error, _("time_s must be in seconds, from 0 to %d"),
                          TEST_SIGNAL_S);
    if (rows->count && row.time_s < rows->items[rows->count - 1].time_s)
        return TABLE_FAIL(table, error, _("the time is earlier than the one above it"));
    ARRAY_PUSH(rows, row);
    return true;
}

/* As on a display, the latest row stands until the next, but not for long. */
static void take_each_second(const struct trend *rows, struct trend *answer)
{
    for (int second = 0; rows->count && second < TEST_SIGNAL_S; second++) {
        size_t end = trend_index(rows, second + SAME_TIME_S);
        if (!end || rows->items[end - 1].time_s <= second - ANSWER_HOLDS_S)
            continue;
        struct trend_row row = rows->items[end - 1];
        row.time_s = second;
        ARRAY_PUSH(answer, row);
    }
}

static bool read_answer(const struct spool *output, struct trend *answer, struct error *error)
{
    int columns[3];
    struct table *table = open_answer(output->path, columns, error);
    AUTO_FREE struct trend rows = {0};
    enum table_step step = TABLE_FAILED;
    while (table && (step = table_next(table, error)) == TABLE_ROW &&
           read_row(table, columns, &rows, error))
        continue;
    table_close(table);
    if (step != TABLE_END)
        return spool_blame(output, _("its output"), error);
    take_each_second(&rows, answer);
    return rows.count || FAIL(error, _("it printed a heading, but no rows"));
}

static bool check_end(struct process_end end, double longest_s, struct error *error)
{
    if (end.outcome == PROCESS_CRASHED)
        return FAIL(error, _("it crashed: %s"), strsignal(end.code));
    if (end.outcome == PROCESS_TOO_SLOW)
        return FAIL(error,
                    _("it had not ended after %g s, and was stopped; --timeout gives it longer"),
                    longest_s);
    if (end.outcome == PROCESS_TOO_MUCH_OUTPUT)
        return FAIL(error, _("it printed more than %d MB, and was stopped"), OUTPUT_LIMIT_MB);
    return !end.code || FAIL(error, _("it ended with status %d"), end.code);
}

/* The end, since that is where a traceback names the fault. */
static void keep_errors(FILE *stream, struct buffer *errors)
{
    char text[ERRORS_SHOWN + 1] = "";
    bool is_cut = fseek(stream, -ERRORS_SHOWN, SEEK_END) == 0;
    if (!is_cut)
        rewind(stream);
    text[fread(text, 1, ERRORS_SHOWN, stream)] = '\0';
    const char *line = is_cut ? strchr(text, '\n') : NULL;
    AUTO_FREE char *shown = charset_printable(line && line[1] ? line + 1 : text, "\n\t");
    buffer_printf(errors, "%s%s%s", is_cut ? "...\n" : "", shown,
                  *shown && !text_ends_with(shown, "\n") ? "\n" : "");
}

bool evaluations_run(struct evaluations *all, const struct test_signal *signal,
                     struct process_setup program, struct error *error)
{
    ARRAY_PUSH(all, (struct evaluation){.signal = signal});
    struct evaluation *evaluation = &all->items[all->count - 1];
    struct spool input = {0}, output = {0}, errors = {0};
    bool good = spool_create(&input, error) && spool_create(&output, error) &&
                spool_create(&errors, error) && play(evaluation, input.file, error);
    program = (struct process_setup){program.arguments, input.file,        output.file,
                                     errors.file,       program.longest_s, OUTPUT_LIMIT_MB << 20};
    struct process_end end;
    good = good && process_run(&program, &end, error) &&
           (end.outcome != PROCESS_INTERRUPTED || FAIL(error, _("interrupted")));
    struct error fault;
    if (good)
        keep_errors(errors.file, &evaluation->errors);
    if (good && !(check_end(end, program.longest_s, &fault) &&
                  read_answer(&output, &evaluation->answers[ALGORITHM_YOURS], &fault)))
        evaluation->fault = fault;
    spool_close(&input);
    spool_close(&output);
    spool_close(&errors);
    return good;
}

void evaluations_free(struct evaluations *all)
{
    FOR_EACH (evaluation, all) {
        free(evaluation->truth.items);
        for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
            free(evaluation->answers[algorithm].items);
        buffer_free(&evaluation->errors);
    }
    free(all->items);
}

struct evaluation_score evaluation_score(const struct evaluation *evaluation,
                                         enum algorithm algorithm, enum channel channel)
{
    AUTO_FREE struct reading_pairs pairs = {0};
    agreement_add_pairs(&pairs, &evaluation->answers[algorithm], &evaluation->truth, channel, 0, 0);
    struct agreement agreement = agreement_of(&pairs);
    return (struct evaluation_score){100.0 * (double)pairs.count / (double)evaluation->truth.count,
                                     agreement.bias, agreement.arms};
}
