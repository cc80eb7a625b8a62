#include "report/export/summary.h"

#include "report/common/describe.h"

struct summary_column {
    const struct test_outcome *test; /* the first that has it; NULL for the whole recording */
    const struct result *result;
};

struct summary_columns ARRAY_OF(struct summary_column);

struct summary_row {
    struct test_outcomes tests;
    struct results whole;
};

static const char *test_name(const struct test_outcome *test)
{
    return test ? test->name : RESULTS_WHOLE_SESSION;
}

/* A new column follows the result that it follows in its own test, so the order stays the usual. */
static void add_columns(struct summary_columns *columns, const struct test_outcome *test,
                        const struct results *results)
{
    size_t first = 0, end;
    while (first < columns->count &&
           !text_equal(test_name(columns->items[first].test), test_name(test)))
        first++;
    for (end = first;
         end < columns->count && text_equal(test_name(columns->items[end].test), test_name(test));)
        end++;
    size_t next = first;
    FOR_EACH (result, results) {
        size_t at = first;
        while (at < end && !text_equal(columns->items[at].result->quantity, result->quantity))
            at++;
        if (at == end) {
            ARRAY_PUSH(columns, (struct summary_column){0});
            at = next;
            memmove(&columns->items[at + 1], &columns->items[at],
                    (columns->count - 1 - at) * sizeof *columns->items);
            columns->items[at] = (struct summary_column){test, result};
            end++;
        } else if (*result->unit) { /* a word in its place has none */
            columns->items[at].result = result;
        }
        next = at + 1;
    }
}

static void write_heading(struct rows *rows, const struct summary_columns *columns)
{
    static const char *const FIRST[] = {"session", "subject", "start", "flags"};
    for (size_t i = 0; i < COUNT_OF(FIRST); i++)
        row_text(rows, FIRST[i]);
    FOR_EACH (column, columns) {
        const struct result *result = column->result;
        AUTO_FREE char *heading =
            rows->sink ? text_format("%s: %s%s%s",
                                     column->test ? describe_test(column->test).text
                                                  : _("The whole recording"),
                                     result->label, *result->unit ? ", " : "", result->shown_unit)
                       : text_format("%s.%s", test_name(column->test), result->quantity);
        row_text(rows, heading);
    }
    row_end(rows);
}

void summary_write_result(struct rows *rows, const struct result *result)
{
    if (!result || isnan(result->value)) {
        row_text(rows, !result ? "" : rows->sink ? result->shown : result->word);
    } else if (result->bound) {
        struct description cell = describe("%s%s", result_sign(result),
                                           number_short(result->value, AMPLITUDE_DECIMALS).text);
        char *point = strchr(cell.text, '.');
        if (point && rows->excel)
            *point = ',';
        row_text(rows, rows->sink ? describe_figure("%s", cell.text).text : cell.text);
    } else {
        row_number(rows, result->value, AMPLITUDE_DECIMALS);
    }
}

static const struct result *find_result(const struct summary_row *row,
                                        const struct summary_column *column)
{
    if (!column->test)
        return results_find(&row->whole, column->result->quantity);
    FOR_EACH (test, &row->tests)
        if (text_equal(test->name, column->test->name))
            return results_find(&test->results, column->result->quantity);
    return NULL;
}

static void write_row(struct rows *rows, const struct roster_entry *entry,
                      const struct summary_row *row, const struct summary_columns *columns)
{
    const struct recording *recording = entry->recording;
    AUTO_FREE char *flags = roster_flags(entry, rows->sink != NULL);
    row_text(rows, entry->name);
    row_text(rows, recording->info.subject);
    row_text(rows, rows->sink ? describe_start(recording).text : recording->info.start);
    row_text(rows, flags);
    FOR_EACH (column, columns)
        summary_write_result(rows, find_result(row, column));
    row_end(rows);
}

void summary_write(struct rows *rows, const struct roster *roster)
{
    size_t count = roster->entries.count;
    AUTO_FREE struct summary_row *table = memory_zeroed(count, sizeof *table);
    AUTO_FREE struct summary_columns columns = {0};
    for (size_t i = 0; i < count; i++) {
        const struct recording *recording = roster->entries.items[i].recording;
        table[i].tests = results_of_tests(&recording->trend, &recording->events, &recording->beats);
        table[i].whole = results_between(&recording->trend, &recording->beats, recording->from_s,
                                         recording->to_s);
        FOR_EACH (test, &table[i].tests)
            if (!test->discarded)
                add_columns(&columns, test, &test->results);
    }
    for (size_t i = 0; i < count; i++)
        add_columns(&columns, NULL, &table[i].whole);
    write_heading(rows, &columns);
    for (size_t i = 0; i < count; i++)
        write_row(rows, &roster->entries.items[i], &table[i], &columns);
    for (size_t i = 0; i < count; i++) {
        test_outcomes_free(&table[i].tests);
        free(table[i].whole.items);
    }
}
