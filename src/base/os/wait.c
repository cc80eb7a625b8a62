#include "base/os/wait.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

static const double LONGEST_WAIT_S = 60;

static int signal_pipe[2] = {-1, -1};

static void note_signal(int number)
{
    int saved = errno;
    unsigned char byte = (unsigned char)number;
    (void)!write(signal_pipe[1], &byte, 1);
    errno = saved;
}

static void handle(int number, void (*handler)(int))
{
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

int signals_watch(void)
{
    static const int CAUGHT[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH, SIGCONT};
    if (signal_pipe[0] >= 0)
        return signal_pipe[0];
    if (pipe2(signal_pipe, O_NONBLOCK | O_CLOEXEC) != 0)
        abort();
    for (size_t i = 0; i < COUNT_OF(CAUGHT); i++) {
        struct sigaction before;
        sigaction(CAUGHT[i], NULL, &before);
        bool under_nohup = CAUGHT[i] == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup)
            handle(CAUGHT[i], note_signal);
    }
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
    return signal_pipe[0];
}

void signals_watch_suspend(void)
{
    handle(SIGTSTP, note_signal);
}

void signals_suspend(void)
{
    handle(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    signals_watch_suspend();
}

struct signal_news signals_take(void)
{
    struct signal_news news = {0};
    for (unsigned char number; read(signal_pipe[0], &number, 1) == 1;) {
        if (number == SIGWINCH)
            news.resized = true;
        else if (number == SIGTSTP)
            news.suspend = true;
        else if (number == SIGCONT)
            news.continued = true;
        else
            news.finish = true;
    }
    return news;
}

struct signal_news wait_for(struct wait_input *inputs, size_t count, double longest_s)
{
    assert(count <= WAIT_INPUT_LIMIT);
    struct pollfd polled[WAIT_INPUT_LIMIT + 1];
    for (size_t i = 0; i < count; i++)
        polled[i] = (struct pollfd){inputs[i].fd, inputs[i].is_muted ? 0 : POLLIN, 0};
    polled[count] = (struct pollfd){signals_watch(), POLLIN, 0};
    poll(polled, count + 1, (int)ceil(1000 * number_clamp(longest_s, 0, LONGEST_WAIT_S)));
    for (size_t i = 0; i < count; i++) {
        inputs[i].is_ready = polled[i].revents != 0;
        inputs[i].is_closed = polled[i].revents & (POLLHUP | POLLERR | POLLNVAL);
    }
    return polled[count].revents ? signals_take() : (struct signal_news){0};
}
