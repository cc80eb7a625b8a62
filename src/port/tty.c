#include "port/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/file.h"

enum { BITS_A_BYTE = 12, FIFO_BYTES = 32, USB_LATENCY_MS = 20, LONGEST_DRAIN_MS = 1000 };
static const double BAUD_TOLERANCE = 0.03;

/* minicom and cu announce themselves by a file that holds their process id. */
static bool has_lock_file(const char *device)
{
    AUTO_FREE char *path = text_format("/var/lock/LCK..%s", file_name(device));
    AUTO_FREE struct buffer text = {0};
    struct error ignored;
    long owner = file_read(path, 256, &text, &ignored) ? strtol(buffer_text(&text), NULL, 10) : 0;
    return owner > 0 && (kill((pid_t)owner, 0) == 0 || errno == EPERM);
}

static int lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK ? EBUSY : 0;
}

/* libserialport cannot switch RTS/CTS flow control off: it clears the flag in the wrong word. XON
 * and XOFF are data here, and three-wire cables have no CTS. */
static int make_raw(struct tty *tty)
{
    struct termios raw = tty->found;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)(IXOFF | IXANY | INPCK);
    raw.c_cflag = (raw.c_cflag & ~(tcflag_t)CRTSCTS) | CLOCAL | CREAD;
    if (tcsetattr(tty->fd, TCSANOW, &raw) != 0)
        return errno;
    if (tty->found.c_lflag & ECHO)
        tcflush(tty->fd, TCOFLUSH);
    tcflow(tty->fd, TCOON);
    return 0;
}

/* sp_open() changes the settings at once, so a plain descriptor has first shown that the port is
 * free and noted them. It gives up its lock, because libserialport 0.1.2 takes one of its own. */
static int hand_to_library(struct tty *tty)
{
    int plain = tty->fd;
    flock(plain, LOCK_UN);
    errno = EIO;
    if (sp_open(tty->uart, SP_MODE_READ_WRITE) != SP_OK) {
        sp_free_port(tty->uart);
        tty->uart = NULL;
        return errno;
    }
    sp_get_port_handle(tty->uart, &tty->fd);
    close(plain);
    return lock(tty->fd);
}

static int open_terminal(struct tty *tty, const char *device)
{
    if (has_lock_file(device))
        return EBUSY;
    tty->fd = open(device, O_RDWR | O_NONBLOCK | O_NOCTTY);
    if (tty->fd < 0 || tcgetattr(tty->fd, &tty->found) != 0)
        return errno;
    /* The user's own terminal, once raw, would not even take Ctrl-C. */
    if (tcgetsid(tty->fd) >= 0 && isatty(STDERR_FILENO))
        return ENOTTY;
    if (lock(tty->fd))
        return EBUSY;
    tty->is_terminal = true;
    /* This comes first, since until then the port may echo what the device sends. */
    int cause = make_raw(tty);
    return cause || sp_get_port_by_name(device, &tty->uart) != SP_OK ? cause : hand_to_library(tty);
}

static int open_by_kind(struct tty *tty, const char *device)
{
    struct stat info;
    if (text_equal(device, "-"))
        tty->fd = dup(STDIN_FILENO);
    else if (stat(device, &info) != 0)
        return errno;
    else if (S_ISCHR(info.st_mode))
        return open_terminal(tty, device);
    else if (S_ISFIFO(info.st_mode))
        tty->fd = open(device, O_RDONLY | O_NONBLOCK);
    else
        return ENOTTY;
    return tty->fd < 0 ? errno : lock(tty->fd);
}

int tty_open(struct tty *tty, const char *device)
{
    *tty = (struct tty){.fd = -1};
    int cause = open_by_kind(tty, device);
    if (cause)
        tty_close(tty);
    return cause;
}

/* Lets a stop command leave at the baud rate that it was meant for. tcdrain() and close() would
 * wait on a stuck adapter, so this waits as long as the bytes need, and drops what is left. */
static void drain(struct tty *tty)
{
    double bits = BITS_A_BYTE * ((double)sp_output_waiting(tty->uart) + FIFO_BYTES);
    poll(NULL, 0, (int)fmin(USB_LATENCY_MS + 1000 * bits / tty->line.baud, LONGEST_DRAIN_MS));
    if (sp_output_waiting(tty->uart) > 0)
        tcflush(tty->fd, TCOFLUSH);
}

void tty_close(struct tty *tty)
{
    if (tty->line.baud)
        drain(tty);
    /* With echo back on, the device would get its own bytes, now and at the next opening. */
    tty->found.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
    if (tty->is_terminal)
        tcsetattr(tty->fd, TCSANOW, &tty->found);
    if (tty->uart) {
        sp_close(tty->uart);
        sp_free_port(tty->uart);
    } else if (tty->fd >= 0) {
        close(tty->fd);
    }
    *tty = (struct tty){.fd = -1};
}

static bool has_parity(struct line line)
{
    return line.baud && line.parity != 'N';
}

/* libserialport never checks parity. With these flags the kernel does, and marks what fails. */
static bool check_parity(struct tty *tty, bool on)
{
    const tcflag_t flags = INPCK | PARMRK;
    struct termios settings;
    if (tcgetattr(tty->fd, &settings) != 0)
        return false;
    if (on == !!(settings.c_iflag & PARMRK))
        return true;
    settings.c_iflag = on ? settings.c_iflag | flags : settings.c_iflag & ~flags;
    tty->mark_size = 0;
    /* Unread bytes were marked by the other rule. */
    return tcsetattr(tty->fd, TCSANOW, &settings) == 0 && tcflush(tty->fd, TCIFLUSH) == 0;
}

/* A driver that lacks a rate, or mark and space parity, says nothing and takes another. */
static bool has_taken(const struct tty *tty, struct line line, struct sp_port_config *config)
{
    struct termios settings;
    if (strchr("MS", line.parity) &&
        (tcgetattr(tty->fd, &settings) != 0 || !(settings.c_cflag & CMSPAR)))
        return false;
    int baud = 0;
    return sp_get_config(tty->uart, config) != SP_OK ||
           sp_get_config_baudrate(config, &baud) != SP_OK || baud <= 0 ||
           fabs((double)baud / line.baud - 1) < BAUD_TOLERANCE;
}

static bool set_uart_line(struct tty *tty, struct line line)
{
    struct sp_port_config *config;
    if (!check_parity(tty, has_parity(line)) || sp_new_config(&config) != SP_OK)
        return false;
    sp_set_config_baudrate(config, line.baud);
    sp_set_config_bits(config, line.data_bits);
    static const char PARITIES[] = {
        [SP_PARITY_NONE] = 'N', [SP_PARITY_ODD] = 'O',   [SP_PARITY_EVEN] = 'E',
        [SP_PARITY_MARK] = 'M', [SP_PARITY_SPACE] = 'S', '\0'};
    sp_set_config_parity(config, (enum sp_parity)(strchr(PARITIES, line.parity) - PARITIES));
    sp_set_config_stopbits(config, line.stop_bits);
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED); /* 0.1.1 leaves it uninitialised */
    bool accepted = sp_set_config(tty->uart, config) == SP_OK && has_taken(tty, line, config);
    if (accepted)
        tty->line = line;
    sp_free_config(config);
    return accepted;
}

bool tty_set_line(struct tty *tty, struct line line)
{
    if (tty->uart)
        return set_uart_line(tty, line);
    /* Any line suits a pty or a pipe, but a pty's other end may want to know the speed. */
    struct termios settings;
    if (tty->is_terminal && tcgetattr(tty->fd, &settings) == 0 &&
        cfsetspeed(&settings, (speed_t)line.baud) == 0)
        tcsetattr(tty->fd, TCSANOW, &settings);
    return true;
}

bool tty_set_modem(struct tty *tty, enum modem_line which, bool on)
{
    return tty->uart &&
           (which == MODEM_DTR ? sp_set_dtr(tty->uart, on ? SP_DTR_ON : SP_DTR_OFF)
                               : sp_set_rts(tty->uart, on ? SP_RTS_ON : SP_RTS_OFF)) == SP_OK;
}

unsigned tty_inputs(struct tty *tty)
{
    _Static_assert(SP_SIG_CTS << 2 == MODEM_CTS && SP_SIG_RI << 2 == MODEM_RI, "the same order");
    enum sp_signal signals;
    return tty->uart && sp_get_signals(tty->uart, &signals) == SP_OK ? signals << 2 : 0;
}

/* The kernel gives a bad byte X as `ff 00 X`, and a true ff as `ff ff`. A read may end anywhere. */
static void remove_marks(struct tty *tty, struct chunk *chunk)
{
    size_t kept = 0;
    for (size_t i = 0; i < chunk->size; i++) {
        uint8_t byte = chunk->bytes[i];
        if ((tty->mark_size == 0 && byte == 0xff) || (tty->mark_size == 1 && byte == 0)) {
            tty->mark_size++;
            continue;
        }
        chunk->bad[kept] = tty->mark_size == 2;
        chunk->bytes[kept++] = byte;
        tty->mark_size = 0;
    }
    chunk->size = kept;
}

/* A read of 0 bytes may be a quiet port, a pipe that has no writer yet, or the end of either.
 * Only poll() tells them apart. */
bool tty_read(struct tty *tty, struct chunk *chunk)
{
    struct pollfd watch = {.fd = tty->fd, .events = POLLIN};
    chunk->size = 0;
    if (poll(&watch, 1, 0) <= 0)
        return true;
    ssize_t count = tty->uart ? sp_nonblocking_read(tty->uart, chunk->bytes, sizeof chunk->bytes)
                              : read(tty->fd, chunk->bytes, sizeof chunk->bytes);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR;
    chunk->size = (size_t)count;
    if (has_parity(tty->line))
        remove_marks(tty, chunk);
    return count > 0 || (tty->is_terminal && watch.revents == POLLIN);
}

bool tty_write(struct tty *tty, const uint8_t *bytes, size_t size)
{
    if (tty->uart)
        return sp_nonblocking_write(tty->uart, bytes, size) == (ssize_t)size;
    return tty->is_terminal && write(tty->fd, bytes, size) == (ssize_t)size;
}
