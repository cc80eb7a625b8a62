#include "ui/core/terminal.h"

#include <curses.h>
#include <wchar.h>

#include "base/os/console.h"
#include "base/os/wait.h"
#include "base/os/worker.h"

enum frame_edge { FRAME_BEGINS = 1, FRAME_ENDS = 2 };

struct terminal {
    SCREEN *screen;
    FILE *input, *output;
    WINDOW *pad; /* for keys, since reading from a window would send it to the terminal first */
    const char *sync; /* asks the terminal to show a frame all at once; NULL if it cannot */
    struct worker *painter;
    bool with_bell;
};

/* Not by endwin(), after which the painter's next frame would take the terminal again. Curses is
 * unsafe in a handler, but nothing is left to lose. */
static void restore_after_crash(void)
{
    static const char *const UNDOING[] = {"sgr0", "cnorm", "rmcup"};
    reset_shell_mode();
    for (size_t i = 0; i < COUNT_OF(UNDOING); i++) {
        const char *code = tigetstr(UNDOING[i]);
        if (code)
            console_write_raw(code, strcspn(code, "$")); /* less its padding */
    }
}

bool terminal_is_present(struct error *error)
{
    return console_is_terminal(stdout) ||
           FAIL(error, _("the screen needs a terminal; without one, use oxibench record"));
}

struct terminal *terminal_open(struct error *error)
{
    if (!terminal_is_present(error))
        return NULL;
    FILE *input = console_is_terminal(stdin) ? stdin : fopen("/dev/tty", "re");
    if (!input) {
        error_set_errno(error, "/dev/tty");
        return NULL;
    }
    /* Before curses, which then leaves these signals alone. */
    signals_watch();
    signals_watch_suspend();
    struct terminal *terminal = NEW(struct terminal);
    terminal->input = input;
    terminal->output = console_open_output();
    terminal->screen = terminal->output ? newterm(NULL, terminal->output, input) : NULL;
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
    console_on_crash(restore_after_crash);
    cbreak();
    noecho();
    typeahead(-1);
    curs_set(0);
    leaveok(stdscr, TRUE);
    style_start();
    terminal->pad = newpad(1, 1);
    keypad(terminal->pad, TRUE);
    nodelay(terminal->pad, TRUE);
    set_escdelay(25);
    terminal->painter = worker_new();
    return terminal;
}

void terminal_close(struct terminal *terminal)
{
    console_resume_output(); /* or a Ctrl-S would keep the program from ending */
    worker_free(terminal->painter);
    if (terminal->screen) {
        endwin();
        delscreen(terminal->screen);
    }
    if (terminal->input != stdin)
        fclose(terminal->input);
    if (terminal->output)
        fclose(terminal->output);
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

/* Curses knows only the sequences that terminfo lists. The Esc of another, such as Ctrl with an
 * arrow, must not stop a test. PRESS_NONE for one that means nothing here. */
static int read_escape(WINDOW *pad)
{
    int next = wgetch(pad);
    if (next != '[' && next != 'O') {
        if (next != ERR)
            ungetch(next);
        return PRESS_ESCAPE;
    }
    do
        next = wgetch(pad);
    while (next >= ' ' && next < '@');
    static const enum press BY_LAST_LETTER[] = {
        ['A'] = PRESS_UP,   ['B'] = PRESS_DOWN, ['C'] = PRESS_RIGHT,
        ['D'] = PRESS_LEFT, ['F'] = PRESS_END,  ['H'] = PRESS_HOME};
    return next >= 0 && next < (int)COUNT_OF(BY_LAST_LETTER) ? (int)BY_LAST_LETTER[next]
                                                             : PRESS_NONE;
}

static int special_key(wint_t code)
{
    static const struct {
        wint_t code;
        enum press press;
    } SPECIAL[] = {
        {KEY_LEFT, PRESS_LEFT},           {KEY_RIGHT, PRESS_RIGHT},   {KEY_UP, PRESS_UP},
        {KEY_DOWN, PRESS_DOWN},           {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},           {KEY_END, PRESS_END},       {KEY_ENTER, PRESS_ENTER},
        {KEY_BACKSPACE, PRESS_BACKSPACE}, {KEY_DC, PRESS_BACKSPACE},  {KEY_F(1), PRESS_HELP},
    };
    for (size_t i = 0; i < COUNT_OF(SPECIAL); i++)
        if (SPECIAL[i].code == code)
            return (int)SPECIAL[i].press;
    return PRESS_NONE;
}

int terminal_read_key(struct terminal *terminal)
{
    WINDOW *pad = terminal->pad;
    int key = PRESS_NONE;
    wint_t code;
    for (int kind; key == PRESS_NONE && (kind = wget_wch(pad, &code)) != ERR;) {
        if (kind == KEY_CODE_YES)
            key = special_key(code);
        else if (code == PRESS_ESCAPE)
            key = read_escape(pad);
        else
            key = code == '\b' ? PRESS_BACKSPACE : code == '\r' ? PRESS_ENTER : (int)code;
    }
    return key;
}

int terminal_latin_key(int key)
{
    static const wchar_t RUSSIAN[] =
        L"йцукенгшщзхъфывапролджэячсмитьбюЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ";
    static const char LATIN[] = "qwertyuiop[]asdfghjkl;'zxcvbnm,.QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>";
    const wchar_t *letter = key ? wcschr(RUSSIAN, key) : NULL;
    return letter ? LATIN[letter - RUSSIAN] : key;
}

struct area terminal_begin_frame(struct terminal *terminal)
{
    int rows, columns;
    if (console_size(&rows, &columns) && is_term_resized(rows, columns)) {
        resize_term(rows, columns);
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
