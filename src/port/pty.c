#include "port/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* A real device's format has no room to say that it is simulated, but a line has no use for a
 * window, so its size can: one that no terminal has. */
static const struct winsize SIMULATORS_MARK = {.ws_xpixel = 'o', .ws_ypixel = 'x'};

bool pty_is_simulators(int fd)
{
    struct winsize size;
    return ioctl(fd, TIOCGWINSZ, &size) == 0 && memcmp(&size, &SIMULATORS_MARK, sizeof size) == 0;
}

/* The settings outlast this opening, so that even `cat` gets the bytes as they were sent. */
static bool make_raw(const char *path)
{
    int fd = open(path, O_RDWR | O_NOCTTY);
    if (fd < 0)
        return false;
    struct termios settings = {0};
    tcgetattr(fd, &settings);
    cfmakeraw(&settings);
    bool made = tcsetattr(fd, TCSANOW, &settings) == 0;
    close(fd);
    return made;
}

bool pty_open(struct pty *pty, struct error *error)
{
    pty->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (pty->fd >= 0 && grantpt(pty->fd) == 0 && unlockpt(pty->fd) == 0 &&
        ptsname_r(pty->fd, pty->path, sizeof pty->path) == 0 && make_raw(pty->path) &&
        ioctl(pty->fd, TIOCSWINSZ, &SIMULATORS_MARK) == 0)
        return true;
    error_set_errno(error, "/dev/ptmx");
    pty_close(pty);
    return false;
}

void pty_close(struct pty *pty)
{
    if (pty->fd >= 0)
        close(pty->fd);
    pty->fd = -1;
}

bool pty_listen(struct pty *pty, struct buffer *heard)
{
    char bytes[4096];
    ssize_t count = read(pty->fd, bytes, sizeof bytes);
    if (count > 0)
        buffer_add(heard, bytes, (size_t)count);
    return count >= 0 || errno != EIO;
}

bool pty_send(struct pty *pty, const void *bytes, size_t size)
{
    return write(pty->fd, bytes, size) == (ssize_t)size;
}
