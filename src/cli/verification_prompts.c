#include "cli/verification_prompts.h"

#include "base/os/console.h"
#include "base/os/wait.h"
#include "cli/typing.h"
#include "metrology/run/verification_run.h"

static const double TURN_S = 0.1;

struct prompt_session {
    struct verification_run *run;
    struct typing typing;
    struct names lines; /* lines, of which so many have been acted on: */
    size_t taken;
    bool is_stopped;
    bool is_interactive; /* a script's lines are kept until they are wanted */
    unsigned stages_printed, notes_printed;
    char heading_printed[sizeof(struct prompt){0}.heading + sizeof(struct prompt){0}.text];
    const char *problem_printed;
};

static void print_line(const char *text)
{
    AUTO_FREE char *printable = text_duplicate(text);
    text_make_printable(printable, "\n");
    fprintf(stderr, "%s\n", printable);
}

static void print_stage(struct prompt_session *session)
{
    const struct verification_run *run = session->run;
    char heading[sizeof session->heading_printed];
    snprintf(heading, sizeof heading, "%s\n%s", run->prompt.heading, run->prompt.text);
    if (!text_equal(heading, session->heading_printed)) {
        print_line("");
        print_line(heading);
    }
    text_copy(session->heading_printed, sizeof session->heading_printed, heading);
    if (run->stage == STAGE_SETTLE)
        fprintf(stderr, "%s ", number_clock(run->prompt.settling_s).text);
    print_line(verification_run_instruction(run));
}

static bool is_out_of_lines(const struct prompt_session *session)
{
    return session->typing.ended && session->taken == session->lines.count;
}

static void print_changes(struct prompt_session *session)
{
    const struct verification_run *run = session->run;
    const char *problem = verification_run_problem(run);
    if (problem && problem != session->problem_printed)
        print_line(problem);
    if (run->notes != session->notes_printed && *run->note.text)
        print_line(run->note.text);
    bool is_needless =
        run->stage == STAGE_DONE || (run->stage == STAGE_ASK && is_out_of_lines(session));
    if (run->stages != session->stages_printed && !is_needless)
        print_stage(session);
    session->problem_printed = problem;
    session->notes_printed = run->notes;
    session->stages_printed = run->stages;
}

static void list_lines(const struct verification_run *run)
{
    AUTO_FREE struct plan_lines lines = verification_run_lines(run);
    FOR_EACH (line, &lines) {
        AUTO_FREE char *text =
            text_format("%-20s %s  %s", line->key, line->figures, verdict_label(line->verdict));
        print_line(text);
    }
}

/* What follows `command` in `line`; NULL if the line is no such command. */
static char *after_command(char *line, const char *command)
{
    size_t length = strlen(command);
    bool is_it = text_starts_with(line, command) && (!line[length] || line[length] == ' ');
    return is_it ? text_trim(line + length) : NULL;
}

static void act_on(struct prompt_session *session, char *line)
{
    struct error error;
    const char *rest;
    if (text_equal(line, "stop")) {
        session->is_stopped = true;
    } else if (text_equal(line, "list")) {
        list_lines(session->run);
    } else if (text_equal(line, "skip")) {
        verification_run_skip_questions(session->run);
    } else if ((rest = after_command(line, "redo"))) {
        verification_run_redo(session->run, rest);
    } else if (session->run->stage != STAGE_ASK && (rest = after_command(line, "set"))) {
        if (!verification_run_move(session->run, rest, &error))
            print_line(error.text);
    } else {
        verification_run_enter(session->run, line);
    }
}

static void keep_line(void *context, const char *line)
{
    ARRAY_PUSH(&((struct prompt_session *)context)->lines, text_duplicate(line));
}

/* Returns whether there was a line, or something in its place. Once the input has ended, questions
 * are skipped, so that the demo needs no answers. */
static bool take_line(struct prompt_session *session)
{
    if (session->taken < session->lines.count)
        act_on(session, session->lines.items[session->taken++]);
    else if (session->typing.ended && session->run->stage == STAGE_ASK)
        verification_run_skip_questions(session->run);
    else if (session->typing.ended && verification_run_needs_line(session->run))
        session->is_stopped = true;
    else
        return false;
    return true;
}

static void turn(struct prompt_session *session)
{
    bool reads_input = session->is_interactive || verification_run_takes_line(session->run);
    if (reads_input && take_line(session))
        return;
    struct live_wait wait = {.keys = {.fd = reads_input ? typing_fd(&session->typing) : -1},
                             .longest_s = TURN_S};
    session->is_stopped |= live_wait(session->run->live, &wait).finish;
    live_step(session->run->live);
    if (wait.keys.is_ready)
        typing_read(&session->typing, keep_line, session);
    verification_run_step(session->run);
}

void verification_prompts_run(struct verification_run *run, const char *source_path)
{
    struct prompt_session session = {.run = run,
                                     .typing = typing_start(source_path),
                                     .is_interactive = console_is_terminal(stdin)};
    print_line(run->plan.title);
    print_line(_(
        "At any prompt: list, redo [POINT [#N]], set VALUE (another setpoint), skip (the questions), or stop."));
    print_changes(&session);
    while (run->stage != STAGE_DONE && !session.is_stopped && !*run->unsaved.text) {
        turn(&session);
        print_changes(&session);
    }
    print_line("");
    typing_free(&session.typing);
    names_free(&session.lines);
}
