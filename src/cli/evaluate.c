/* oxibench evaluate: a student's algorithm beside the bench's own, on signals with a known truth.
 */
#include "cli/commands.h"
#include "cli/target.h"
#include "report/agreement/pages.h"

enum { USUAL_TIMEOUT_S = 10 };

static const struct command_option OPTIONS[] = {
    {"out", "FILE", .help = N_("write a page with the plots (.html, .docx, .pdf)")},
    {"signal", "NAME", .help = N_("run this signal alone")},
    {"timeout", "S", N_("seconds that the program may take on a signal; 10 by default"), .low = 0.1,
     .high = 3600},
    {0},
};

static void print_scores(const struct evaluation *evaluation, bool is_first)
{
    static const char *const ALGORITHMS[] = {
        [ALGORITHM_YOURS] = "yours", [ALGORITHM_BENCH] = "bench"};
    AUTO_FREE struct rows rows = {0};
    if (is_first)
        row_heading(&rows, "signal,algorithm,channel,shown,bias,arms");
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++) {
            struct evaluation_score score = evaluation_score(evaluation, algorithm, channel);
            row_text(&rows, evaluation->signal->name);
            row_text(&rows, ALGORITHMS[algorithm]);
            row_text(&rows, channel_info(channel, NULL)->key);
            row_number(&rows, score.shown, 1);
            row_number(&rows, score.bias, 2);
            row_number(&rows, score.arms, 2);
            row_end(&rows);
        }
    rows_flush(&rows, stdout);
    fflush(stdout);
}

/* The same traceback nine times would bury the table. */
static void tell_faults(const struct evaluations *all)
{
    const struct evaluation *last = &all->items[all->count - 1];
    const char *name = last->signal->name, *errors = buffer_text(&last->errors);
    if (*last->fault.text)
        fprintf(stderr, _("oxibench: on the signal %s, your program gave no answer: %s\n"), name,
                last->fault.text);
    if (*errors && (all->count == 1 || !text_equal(errors, buffer_text(&last[-1].errors))))
        fprintf(stderr, _("oxibench: on the signal %s, it wrote to stderr:\n%s"), name, errors);
}

static bool evaluate(struct evaluations *all, const struct arguments *arguments,
                     struct error *error)
{
    const char *name = arguments_text(arguments, "signal"), *out = arguments_text(arguments, "out");
    const struct test_signal *first = name ? test_signal_find(name, error) : TEST_SIGNALS;
    if (!first || !target_check_contents(arguments, error))
        return false;
    AUTO_FREE struct operands words = {0};
    AUTO_FREE struct buffer program = {0};
    FOR_EACH (word, &arguments->operands) {
        ARRAY_PUSH(&words, *word);
        buffer_add_item(&program, " ", *word);
    }
    ARRAY_PUSH(&words, NULL);
    struct process_setup setup = {
        words.items, .longest_s = arguments_number(arguments, "timeout", USUAL_TIMEOUT_S)};
    size_t faults = 0;
    for (size_t i = 0; i < (name ? 1 : TEST_SIGNALS_JUDGED); i++) {
        if (!evaluations_run(all, first + i, setup, error))
            return false;
        if (!text_equal(out, "-"))
            print_scores(&all->items[i], i == 0);
        tell_faults(all);
        faults += *all->items[i].fault.text != 0;
    }
    return (!out || evaluation_page_write(all, program.data, out, error)) &&
           (!faults || FAIL(error, _("signals without an answer: %zu of %zu"), faults, all->count));
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct evaluations all = {0};
    bool good = evaluate(&all, arguments, error);
    evaluations_free(&all);
    return good ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_EVALUATE = {
    .name = "evaluate",
    .usage = "[--out FILE] -- PROGRAM [ARGUMENT]...",
    .summary = N_("score your own algorithm, which turns time_s,red,ir into time_s,spo2,hr"),
    .example = "evaluate --out mine.pdf -- python3 mine.py",
    .options = {OPTIONS},
    .fewest_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .run = run,
};
