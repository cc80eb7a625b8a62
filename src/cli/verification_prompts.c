#include "cli/verification_prompts.h"

#include <string.h>
#include <unistd.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "base/data.h"
#include "base/os/signals.h"
#include "cli/typing.h"
#include "metrology/run/advice.h"

static const double TURN_S = 0.1;

struct conversation {
    struct verification_run *run;
    struct typing typing;
    struct names heard; /* lines, of which so many have been acted on: */
    size_t taken;
    bool is_stopped;
    bool is_person; /* a script's lines are kept until they are wanted */
    unsigned stages_told, notes_told;
    char heading_told[sizeof(struct prompt){0}.heading + sizeof(struct prompt){0}.text];
    const char *trouble_told;
};

static void say(const char *text)
{
    char *printable = text_duplicate(text);
    text_make_printable(printable, "\n");
    fprintf(stderr, "%s\n", printable);
    free(printable);
}

static void tell_stage(struct conversation *talk)
{
    const struct verification_run *run = talk->run;
    char heading[sizeof talk->heading_told];
    snprintf(heading, sizeof heading, "%s\n%s", run->prompt.heading, run->prompt.text);
    if (!text_equal(heading, talk->heading_told)) {
        say("");
        say(heading);
    }
    text_copy(talk->heading_told, sizeof talk->heading_told, heading);
    if (run->stage == STAGE_SETTLE)
        fprintf(stderr, "%s ", number_clock(run->prompt.settling_s).text);
    say(verification_run_instruction(run));
}

static bool is_out_of_lines(const struct conversation *talk)
{
    return talk->typing.ended && talk->taken == talk->heard.count;
}

static void tell_news(struct conversation *talk)
{
    const struct verification_run *run = talk->run;
    const char *trouble = verification_run_problem(run);
    if (trouble && trouble != talk->trouble_told)
        say(trouble);
    if (run->notes != talk->notes_told && *run->note.text)
        say(run->note.text);
    bool is_moot = run->stage == STAGE_DONE || (run->stage == STAGE_ASK && is_out_of_lines(talk));
    if (run->stages != talk->stages_told && !is_moot)
        tell_stage(talk);
    talk->trouble_told = trouble;
    talk->notes_told = run->notes;
    talk->stages_told = run->stages;
}

static void list_lines(const struct verification_run *run)
{
    struct plan_lines lines = {0};
    run->plan.actions->list(run->plan.state, &lines);
    FOR_EACH (line, &lines) {
        char *text =
            text_format("%-20s %s  %s", line->key, line->figures, verdict_label(line->verdict));
        say(text);
        free(text);
    }
    free(lines.items);
}

/* What follows `command` in `line`; NULL if the line is no such command. */
static char *after_command(char *line, const char *command)
{
    size_t length = strlen(command);
    bool is_it = text_starts_with(line, command) && (!line[length] || line[length] == ' ');
    return is_it ? text_trim(line + length) : NULL;
}

static void act_on(struct conversation *talk, char *line)
{
    struct error error;
    const char *rest;
    if (text_equal(line, "stop")) {
        talk->is_stopped = true;
    } else if (text_equal(line, "list")) {
        list_lines(talk->run);
    } else if (text_equal(line, "skip")) {
        verification_run_skip_questions(talk->run);
    } else if ((rest = after_command(line, "redo"))) {
        verification_run_redo(talk->run, rest);
    } else if (talk->run->stage != STAGE_ASK && (rest = after_command(line, "set"))) {
        if (!verification_run_move(talk->run, rest, &error))
            say(error.text);
    } else {
        verification_run_enter(talk->run, line);
    }
}

static void hear(void *context, const char *line)
{
    ARRAY_PUSH(&((struct conversation *)context)->heard, text_duplicate(line));
}

/* Returns whether there was a line, or something in its place. Once the input has ended, questions
 * are passed over, so that the demo needs no answers. */
static bool take_line(struct conversation *talk)
{
    if (talk->taken < talk->heard.count)
        act_on(talk, talk->heard.items[talk->taken++]);
    else if (talk->typing.ended && talk->run->stage == STAGE_ASK)
        verification_run_enter(talk->run, "");
    else if (talk->typing.ended && verification_run_needs_line(talk->run))
        talk->is_stopped = true;
    else
        return false;
    return true;
}

static void turn(struct conversation *talk)
{
    bool listens = talk->is_person || verification_run_takes_line(talk->run);
    if (listens && take_line(talk))
        return;
    struct live_wait wait = {.keys = {.fd = listens ? typing_fd(&talk->typing) : -1},
                             .longest_s = TURN_S};
    talk->is_stopped |= live_wait(talk->run->live, &wait).finish;
    live_step(talk->run->live);
    if (wait.keys.is_ready)
        typing_read(&talk->typing, hear, talk);
    verification_run_step(talk->run);
}

void verification_prompts_run(struct verification_run *run, const char *source_path)
{
    struct conversation talk = {
        .run = run, .typing = typing_start(source_path), .is_person = isatty(STDIN_FILENO)};
    say(run->plan.title);
    say(_(
        "At any prompt: list, redo [POINT], set VALUE (another setpoint), skip (the questions), or stop."));
    tell_news(&talk);
    while (run->stage != STAGE_DONE && !talk.is_stopped && !*run->unsaved.text) {
        turn(&talk);
        tell_news(&talk);
    }
    say("");
    typing_free(&talk.typing);
    names_free(&talk.heard);
}
