#include "ui/core/terminal.h"

#include <curses.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/core/language.h"
#include "base/core/memory.h"
#include "base/os/signals.h"
#include "base/os/worker.h"

enum frame_edge { FRAME_BEGINS = 1, FRAME_ENDS = 2 };

struct terminal {
    SCREEN *screen;
    FILE *input;
    struct keyboard *keyboard;
    const char *sync; /* asks the terminal to show a frame all at once; NULL if it cannot */
    struct worker *painter;
    bool with_bell;
};

/* Not by endwin(), after which the painter's next frame would take the terminal again. Curses is
 * unsafe in a handler, but nothing is left to lose. */
/* NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c) */
static void restore_and_die(int number)
{
    static const char *const UNDOING[] = {"sgr0", "cnorm", "rmcup"};
    reset_shell_mode();
    for (size_t i = 0; i < COUNT_OF(UNDOING); i++) {
        const char *code = tigetstr(UNDOING[i]);
        if (code)
            (void)!write(STDOUT_FILENO, code, strcspn(code, "$")); /* less its padding */
    }
    raise(number);
}
/* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */

static void restore_on_crash(void)
{
    static const int FATAL[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL, SIGABRT,
                                SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(FATAL); i++) {
        struct sigaction action;
        if (sigaction(FATAL[i], NULL, &action) != 0 || action.sa_handler != SIG_DFL)
            continue;
        action = (struct sigaction){.sa_handler = restore_and_die, .sa_flags = (int)SA_RESETHAND};
        sigaction(FATAL[i], &action, NULL);
    }
}

bool terminal_is_present(struct error *error)
{
    return isatty(STDOUT_FILENO) ||
           FAIL(error, _("the screen needs a terminal; without one, use oxibench record"));
}

struct terminal *terminal_open(struct error *error)
{
    if (!terminal_is_present(error))
        return NULL;
    FILE *input = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "re");
    if (!input) {
        error_set_errno(error, "/dev/tty");
        return NULL;
    }
    /* Before curses, which then leaves these signals alone. */
    signals_watch();
    signals_watch_suspend();
    struct terminal *terminal = NEW(struct terminal);
    terminal->input = input;
    terminal->screen = newterm(NULL, stdout, input);
    if (!terminal->screen || !tigetstr("cup")) {
        terminal_close(terminal);
        error_set(error, _("this terminal cannot show the screen; try TERM=xterm"));
        return NULL;
    }
    /* Until it has been left and entered again, ncurses writes at every move of the cursor. */
    endwin();
    refresh();
    const char *sync = tigetstr("Sync");
    terminal->sync = (intptr_t)sync == -1 ? NULL : sync;
    restore_on_crash();
    cbreak();
    noecho();
    typeahead(-1);
    curs_set(0);
    leaveok(stdscr, TRUE);
    style_start();
    terminal->keyboard = keyboard_new();
    terminal->painter = worker_new();
    return terminal;
}

void terminal_close(struct terminal *terminal)
{
    /* Undoes a Ctrl-S, which would otherwise keep the program from ending. */
    tcflow(STDOUT_FILENO, TCOOFF);
    tcflow(STDOUT_FILENO, TCOON);
    worker_free(terminal->painter);
    if (terminal->screen) {
        endwin();
        delscreen(terminal->screen);
    }
    if (terminal->input != stdin)
        fclose(terminal->input);
    free(terminal->keyboard);
    free(terminal);
}

int terminal_keyboard_fd(const struct terminal *terminal)
{
    return fileno(terminal->input);
}

bool terminal_is_busy(const struct terminal *terminal)
{
    return worker_is_busy(terminal->painter);
}

int terminal_read_key(struct terminal *terminal)
{
    return keyboard_read(terminal->keyboard);
}

struct area terminal_begin_frame(struct terminal *terminal)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row && size.ws_col &&
        is_term_resized(size.ws_row, size.ws_col)) {
        resize_term(size.ws_row, size.ws_col);
        terminal_forget_contents(terminal);
    }
    style_use(STYLE_PLAIN);
    erase();
    return (struct area){0, 0, COLS, LINES};
}

static void mark_frame(const struct terminal *terminal, enum frame_edge edge)
{
    if (!terminal->sync)
        return;
    putp(tiparm(terminal->sync, edge));
    fflush(stdout);
}

static void paint(void *context)
{
    const struct terminal *terminal = context;
    mark_frame(terminal, FRAME_BEGINS);
    refresh();
    mark_frame(terminal, FRAME_ENDS);
    if (terminal->with_bell)
        beep();
}

void terminal_send_frame(struct terminal *terminal, bool with_bell)
{
    terminal->with_bell = with_bell;
    worker_start(terminal->painter, paint, terminal);
}

void terminal_forget_contents(struct terminal *terminal)
{
    worker_wait(terminal->painter);
    clearok(curscr, TRUE);
}

void terminal_suspend(struct terminal *terminal)
{
    worker_wait(terminal->painter);
    endwin();
    signals_suspend();
    refresh();
}
