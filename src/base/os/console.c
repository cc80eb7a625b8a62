#include "base/os/console.h"

#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/core/memory.h"

static void (*restore_console)(void); /* a signal handler has no context */

bool console_is_terminal(FILE *stream)
{
    return isatty(stream == stdin    ? STDIN_FILENO
                  : stream == stdout ? STDOUT_FILENO
                                     : STDERR_FILENO);
}

bool console_size(int *rows, int *columns)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *rows = size.ws_row;
    *columns = size.ws_col;
    return *rows && *columns;
}

void console_resume_output(void)
{
    tcflow(STDOUT_FILENO, TCOOFF);
    tcflow(STDOUT_FILENO, TCOON);
}

static void restore_and_die(int number)
{
    restore_console();
    raise(number);
}

void console_on_crash(void (*restore)(void))
{
    static const int FATAL[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL, SIGABRT,
                                SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};
    restore_console = restore;
    for (size_t i = 0; i < COUNT_OF(FATAL); i++) {
        struct sigaction action;
        if (sigaction(FATAL[i], NULL, &action) != 0 || action.sa_handler != SIG_DFL)
            continue;
        action = (struct sigaction){.sa_handler = restore_and_die, .sa_flags = (int)SA_RESETHAND};
        sigaction(FATAL[i], &action, NULL);
    }
}

void console_write_raw(const char *bytes, size_t size)
{
    (void)!write(STDOUT_FILENO, bytes, size);
}
