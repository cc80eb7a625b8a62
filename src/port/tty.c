#include "port/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/core/memory.h"
#include "base/core/text.h"
#include "base/os/file.h"

/* minicom and cu announce themselves by a file that holds their process id. */
static bool has_lock_file(const char *device)
{
    char *path = text_format("/var/lock/LCK..%s", basename(device));
    struct buffer text = {0};
    struct error ignored;
    long owner = file_read(path, 256, &text, &ignored) ? strtol(buffer_text(&text), NULL, 10) : 0;
    buffer_free(&text);
    free(path);
    return owner > 0 && (kill((pid_t)owner, 0) == 0 || errno == EPERM);
}

static int lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK ? EBUSY : 0;
}

static int make_raw(struct channel *channel)
{
    struct termios raw = channel->found;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    raw.c_cflag |= CLOCAL | CREAD;
    return tcsetattr(channel->fd, TCSANOW, &raw) == 0 ? 0 : errno;
}

/* sp_open() changes the settings at once, so a plain descriptor has first shown that the port is
 * free and noted them. It gives up its lock, because libserialport 0.1.2 takes one of its own. */
static int hand_to_library(struct channel *channel)
{
    int plain = channel->fd;
    flock(plain, LOCK_UN);
    errno = EIO;
    if (sp_open(channel->uart, SP_MODE_READ_WRITE) != SP_OK) {
        sp_free_port(channel->uart);
        channel->uart = NULL;
        return errno;
    }
    sp_get_port_handle(channel->uart, &channel->fd);
    close(plain);
    /* XON and XOFF are data here, and three-wire cables have no CTS. */
    if (sp_set_flowcontrol(channel->uart, SP_FLOWCONTROL_NONE) != SP_OK)
        return EIO;
    return lock(channel->fd);
}

static int open_terminal(struct channel *channel, const char *device)
{
    if (has_lock_file(device))
        return EBUSY;
    channel->fd = open(device, O_RDWR | O_NONBLOCK | O_NOCTTY);
    if (channel->fd < 0 || tcgetattr(channel->fd, &channel->found) != 0)
        return errno;
    /* The user's own terminal, once raw, would not even take Ctrl-C. */
    if (tcgetsid(channel->fd) >= 0 && isatty(STDERR_FILENO))
        return ENOTTY;
    if (lock(channel->fd))
        return EBUSY;
    channel->is_terminal = true;
    if (sp_get_port_by_name(device, &channel->uart) == SP_OK)
        return hand_to_library(channel);
    return make_raw(channel);
}

static int open_by_kind(struct channel *channel, const char *device)
{
    struct stat info;
    if (text_equal(device, "-"))
        channel->fd = dup(STDIN_FILENO);
    else if (stat(device, &info) != 0)
        return errno;
    else if (S_ISCHR(info.st_mode))
        return open_terminal(channel, device);
    else if (S_ISFIFO(info.st_mode))
        channel->fd = open(device, O_RDONLY | O_NONBLOCK);
    else
        return ENOTTY;
    return channel->fd < 0 ? errno : lock(channel->fd);
}

int channel_open(struct channel *channel, const char *device)
{
    *channel = (struct channel){.fd = -1};
    int cause = open_by_kind(channel, device);
    if (cause)
        channel_close(channel);
    return cause;
}

void channel_close(struct channel *channel)
{
    /* Draining lets a stop command leave at the baud rate that it was meant for. */
    if (channel->is_terminal)
        tcsetattr(channel->fd, TCSADRAIN, &channel->found);
    if (channel->uart) {
        sp_close(channel->uart);
        sp_free_port(channel->uart);
    } else if (channel->fd >= 0) {
        close(channel->fd);
    }
    *channel = (struct channel){.fd = -1};
}

static bool set_uart_line(struct sp_port *uart, struct line line)
{
    struct sp_port_config *config;
    if (sp_new_config(&config) != SP_OK)
        return false;
    sp_set_config_baudrate(config, line.baud);
    sp_set_config_bits(config, line.data_bits);
    sp_set_config_parity(config, line.parity == 'E'   ? SP_PARITY_EVEN
                                 : line.parity == 'O' ? SP_PARITY_ODD
                                                      : SP_PARITY_NONE);
    sp_set_config_stopbits(config, line.stop_bits);
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED); /* 0.1.1 leaves it uninitialised */
    bool accepted = sp_set_config(uart, config) == SP_OK;
    sp_free_config(config);
    return accepted;
}

bool channel_set_line(struct channel *channel, struct line line)
{
    if (channel->uart)
        return set_uart_line(channel->uart, line);
    /* Any line suits a pty or a pipe, but a pty's other end may want to know the speed. */
    struct termios settings;
    if (channel->is_terminal && tcgetattr(channel->fd, &settings) == 0 &&
        cfsetspeed(&settings, (speed_t)line.baud) == 0)
        tcsetattr(channel->fd, TCSANOW, &settings);
    return true;
}

bool channel_set_modem(struct channel *channel, enum modem_line which, bool on)
{
    if (channel->uart && which == MODEM_DTR)
        return sp_set_dtr(channel->uart, on ? SP_DTR_ON : SP_DTR_OFF) == SP_OK;
    if (channel->uart && which == MODEM_RTS)
        return sp_set_rts(channel->uart, on ? SP_RTS_ON : SP_RTS_OFF) == SP_OK;
    return false;
}

unsigned channel_inputs(struct channel *channel)
{
    static const struct {
        enum sp_signal signal;
        enum modem_line line;
    } INPUTS[] = {{SP_SIG_CTS, MODEM_CTS},
                  {SP_SIG_DSR, MODEM_DSR},
                  {SP_SIG_DCD, MODEM_DCD},
                  {SP_SIG_RI, MODEM_RI}};
    enum sp_signal signals;
    unsigned lines = 0;
    if (!channel->uart || sp_get_signals(channel->uart, &signals) != SP_OK)
        return 0;
    for (size_t i = 0; i < COUNT_OF(INPUTS); i++)
        if (signals & INPUTS[i].signal)
            lines |= INPUTS[i].line;
    return lines;
}

/* A read of 0 bytes may be a quiet port, a pipe that has no writer yet, or the end of either.
 * Only poll() tells them apart. */
ssize_t channel_read(struct channel *channel, uint8_t *bytes, size_t size)
{
    struct pollfd watch = {.fd = channel->fd, .events = POLLIN};
    if (poll(&watch, 1, 0) <= 0)
        return 0;
    ssize_t count = channel->uart ? sp_nonblocking_read(channel->uart, bytes, size)
                                  : read(channel->fd, bytes, size);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? 0 : -1;
    bool hung_up = !channel->is_terminal || watch.revents != POLLIN;
    return count == 0 && hung_up ? -1 : count;
}

bool channel_write(struct channel *channel, const uint8_t *bytes, size_t size)
{
    if (channel->uart)
        return sp_nonblocking_write(channel->uart, bytes, size) == (ssize_t)size;
    return channel->is_terminal && write(channel->fd, bytes, size) == (ssize_t)size;
}
