#include "base/os/console.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/core/charset.h"

static void (*restore_console)(void); /* a signal handler has no context */

bool console_is_terminal(FILE *stream)
{
    return isatty(stream == stdin    ? STDIN_FILENO
                  : stream == stdout ? STDOUT_FILENO
                                     : STDERR_FILENO);
}

struct converted_stream {
    FILE *target;
    struct buffer pending;
};

/* A word that may go on in the next block waits for it. */
static ssize_t write_converted(void *cookie, const char *bytes, size_t size)
{
    struct converted_stream *stream = cookie;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] & 0x80) {
            buffer_add_byte(&stream->pending, bytes[i]);
            continue;
        }
        if (stream->pending.size) {
            AUTO_FREE char *word = charset_decode_names(stream->pending.data),
                           *encoded = charset_encode(word);
            fputs(encoded, stream->target);
            buffer_clear(&stream->pending);
        }
        fputc(bytes[i], stream->target);
    }
    return fflush(stream->target) == 0 && !ferror(stream->target) ? (ssize_t)size : 0;
}

void console_convert(FILE **stream)
{
    bool is_converted = fileno(*stream) < 0;
    if (is_converted || !charset_is_single_byte())
        return;
    static struct converted_stream streams[2]; /* they last as long as stdout and stderr */
    struct converted_stream *cookie = &streams[stream == &stderr];
    cookie->target = *stream;
    FILE *converted = fopencookie(cookie, "w", (cookie_io_functions_t){.write = write_converted});
    if (!converted)
        abort();
    setvbuf(converted, NULL, _IONBF, 0);
    *stream = converted;
}

FILE *console_open_output(void)
{
    return fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
}

bool console_size(int *rows, int *columns)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *rows = size.ws_row;
    *columns = size.ws_col;
    return *rows && *columns;
}

int console_input_fd(void)
{
    return isatty(STDIN_FILENO) && tcgetpgrp(STDIN_FILENO) != getpgrp() ? -1 : STDIN_FILENO;
}

long console_read(char *bytes, size_t size)
{
    if (console_input_fd() < 0)
        return 0;
    ssize_t count = read(STDIN_FILENO, bytes, size);
    return count > 0 ? count : count < 0 && (errno == EINTR || errno == EAGAIN) ? 0 : -1;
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
