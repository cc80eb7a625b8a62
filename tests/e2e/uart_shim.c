/* For LD_PRELOAD: shows pseudo-terminals as the UARTs /dev/ttyFAKE0 to 9, so that the unmodified
 * libserialport, which refuses a pty, can be tested without hardware.
 *
 * $FAKE_UART is a folder that stands in for / on the paths in FAKED; fake_uart.py fills it. The
 * settings in force go to dev/ttyFAKE0.line as "19200 8O1 1 1 mark": the line, DTR, RTS, and what
 * becomes of a byte that fails its check. Files beside it switch faults on:
 *   .denied   the port will not open, even for root
 *   .no-cts   CTS is low, so nothing is sent while RTS/CTS flow control is on
 *   .stuck    nothing is sent at all
 *   .plain    the driver has only the usual rates up to 115200, and keeps its rate when asked for
 * another */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier):
 * these are the C library's own functions. */
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static const char DEVICE[] = "/dev/ttyFAKE";
static const char *const FAKED[] = {DEVICE, "/dev/serial/", "/sys/class/tty", "/var/lock/"};
static const tcflag_t FRAMING = CSIZE | PARENB | PARODD | CMSPAR | CSTOPB,
                      CHECKING = INPCK | PARMRK;

enum { MOST_FDS = 256 };

/* What a pty cannot hold, by descriptor. */
static struct uart {
    char device[sizeof DEVICE + 1]; /* "" if the descriptor is no UART */
    int modem;
    tcflag_t framing, checking;
    int unsent; /* bytes that cannot leave */
} uarts[MOST_FDS];

struct path {
    char text[PATH_MAX];
};

static struct uart *uart_of(int fd)
{
    return fd >= 0 && fd < MOST_FDS && uarts[fd].device[0] ? &uarts[fd] : NULL;
}

static bool is_device(const char *path)
{
    return strncmp(path, DEVICE, strlen(DEVICE)) == 0 && strlen(path) == sizeof DEVICE;
}

static struct path mapped(const char *path, const char *suffix)
{
    const char *root = "";
    for (size_t i = 0; i < sizeof FAKED / sizeof *FAKED; i++)
        if (strncmp(path, FAKED[i], strlen(FAKED[i])) == 0)
            root = getenv("FAKE_UART");
    struct path result;
    snprintf(result.text, sizeof result.text, "%s%s%s", root, path, suffix);
    return result;
}

/* The kernel cannot follow a link to a faked device, so that one step is taken here. */
static struct path followed(const char *path)
{
    struct path target = {""};
    if (NEXT(readlink)(mapped(path, "").text, target.text, PATH_MAX - 1) < 0 ||
        !is_device(target.text))
        snprintf(target.text, sizeof target.text, "%s", path);
    return target;
}

static bool has_fault(const char *device, const char *fault)
{
    return is_device(device) && access(mapped(device, fault).text, F_OK) == 0;
}

static const char *fate_of_bad_byte(tcflag_t flags)
{
    if (!(flags & INPCK))
        return "pass";
    return flags & IGNPAR ? "drop" : flags & PARMRK ? "mark" : "zero";
}

/* The kernel's own, which holds any rate; its header clashes with the C library's. */
struct termios2 {
    tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
    cc_t c_line, c_cc[19];
    speed_t c_ispeed, c_ospeed;
};

static void publish_line(int fd)
{
    const struct uart *uart = &uarts[fd];
    struct termios2 settings;
    if (NEXT(ioctl)(fd, TCGETS2, &settings) != 0)
        return;
    int parity = uart->framing & PARENB
                     ? 1 + !!(uart->framing & PARODD) + 2 * !!(uart->framing & CMSPAR)
                     : 0;
    int file = NEXT(open)(mapped(uart->device, ".line").text, O_WRONLY | O_CREAT, 0600);
    dprintf(file, "%7u %d%c%d %d %d %s\n", settings.c_ospeed,
            (uart->framing & CSIZE) == CS7 ? 7 : 8, "NEOSM"[parity],
            (uart->framing & CSTOPB) ? 2 : 1, !!(uart->modem & TIOCM_DTR),
            !!(uart->modem & TIOCM_RTS), fate_of_bad_byte(settings.c_iflag | uart->checking));
    NEXT(close)(file);
}

/* A port that echoes sends back what a streaming device says while the program is busy. */
static void echo_meanwhile(void)
{
    struct termios settings;
    for (int fd = 0; fd < MOST_FDS; fd++)
        if (uart_of(fd) && NEXT(tcgetattr)(fd, &settings) == 0 && settings.c_lflag & ECHO)
            NEXT(write)(fd, "echo", 4);
}

/* As the kernel does, through any signal that restarts its call. */
static void wait_until_sent(int fd)
{
    while (uart_of(fd) && uarts[fd].unsent)
        pause();
}

int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    mode_t mode = creates ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    if (has_fault(path, ".denied")) {
        errno = EACCES;
        return -1;
    }
    int fd = NEXT(open)(mapped(path, "").text, flags, mode);
    if (fd >= 0 && fd < MOST_FDS && is_device(path)) {
        uarts[fd] = (struct uart){.modem = TIOCM_DTR | TIOCM_RTS, .framing = CS8};
        memcpy(uarts[fd].device, path, sizeof uarts[fd].device);
    }
    return fd;
}

int __open_2(const char *path, int flags)
{
    return open(path, flags);
}

ssize_t write(int fd, const void *bytes, size_t size)
{
    struct uart *uart = uart_of(fd);
    struct termios settings;
    if (!uart || NEXT(tcgetattr)(fd, &settings) != 0 ||
        !(has_fault(uart->device, ".stuck") ||
          (settings.c_cflag & CRTSCTS && has_fault(uart->device, ".no-cts"))))
        return NEXT(write)(fd, bytes, size);
    uart->unsent += (int)size;
    return (ssize_t)size;
}

int tcdrain(int fd)
{
    wait_until_sent(fd);
    return NEXT(tcdrain)(fd);
}

int tcflush(int fd, int queue)
{
    if (uart_of(fd) && queue != TCIFLUSH)
        uarts[fd].unsent = 0;
    return NEXT(tcflush)(fd, queue);
}

int close(int fd)
{
    wait_until_sent(fd);
    if (uart_of(fd))
        uarts[fd].device[0] = '\0';
    return NEXT(close)(fd);
}

FILE *fopen(const char *path, const char *mode)
{
    return NEXT(fopen)(mapped(path, "").text, mode);
}

DIR *opendir(const char *path)
{
    return NEXT(opendir)(mapped(path, "").text);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    echo_meanwhile();
    return NEXT(readlink)(mapped(path, "").text, target, size);
}

/* The size of the .denied file is the number of the group that owns the port. */
int stat(const char *path, struct stat *info)
{
    struct path target = followed(path);
    struct stat marker;
    int result = fstatat(AT_FDCWD, mapped(target.text, "").text, info, 0);
    if (has_fault(target.text, ".denied") &&
        fstatat(AT_FDCWD, mapped(target.text, ".denied").text, &marker, 0) == 0) {
        info->st_gid = (gid_t)marker.st_size;
        info->st_mode = S_IFCHR | 0660;
    }
    return result;
}

int lstat(const char *path, struct stat *info)
{
    return fstatat(AT_FDCWD, mapped(path, "").text, info,
                   is_device(path) ? 0 : AT_SYMLINK_NOFOLLOW);
}

int __lxstat(int version, const char *path, struct stat *info)
{
    (void)version;
    return lstat(path, info);
}

char *realpath(const char *path, char *resolved)
{
    struct path target = followed(path);
    if (is_device(target.text) ? access(mapped(target.text, "").text, F_OK) != 0
                               : !NEXT(realpath)(path, target.text))
        return NULL;
    return resolved ? memcpy(resolved, target.text, strlen(target.text) + 1) : strdup(target.text);
}

char *__realpath_chk(const char *path, char *resolved, size_t size)
{
    (void)size;
    return realpath(path, resolved);
}

int tcgetattr(int fd, struct termios *settings)
{
    int result = NEXT(tcgetattr)(fd, settings);
    if (uart_of(fd) && result == 0) {
        settings->c_cflag = (settings->c_cflag & ~FRAMING) | uarts[fd].framing;
        settings->c_iflag |= uarts[fd].checking;
    }
    return result;
}

int tcsetattr(int fd, int when, const struct termios *settings)
{
    if (!uart_of(fd))
        return NEXT(tcsetattr)(fd, when, settings);
    if (when != TCSANOW)
        wait_until_sent(fd);
    struct termios plain = *settings;
    uarts[fd].checking = settings->c_iflag & CHECKING;
    plain.c_iflag &= ~CHECKING;
    uarts[fd].framing = settings->c_cflag & FRAMING;
    plain.c_cflag = (plain.c_cflag & ~FRAMING) | CS8;
    struct termios before;
    if (has_fault(uarts[fd].device, ".plain") && cfgetospeed(&plain) > B115200 &&
        NEXT(tcgetattr)(fd, &before) == 0)
        cfsetspeed(&plain, cfgetospeed(&before));
    int result = NEXT(tcsetattr)(fd, when, &plain);
    publish_line(fd);
    return result;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    int *bits = va_arg(arguments, int *);
    va_end(arguments);
    struct uart *uart = uart_of(fd);
    if (uart && request == TIOCMGET) {
        *bits = uart->modem | (has_fault(uart->device, ".no-cts") ? 0 : TIOCM_CTS) | TIOCM_DSR;
    } else if (uart && request == TIOCOUTQ) {
        *bits = uart->unsent;
    } else if (uart && (request == TIOCMBIS || request == TIOCMBIC)) {
        uart->modem = request == TIOCMBIS ? uart->modem | *bits : uart->modem & ~*bits;
        publish_line(fd);
    } else if (uart && request == TCSETS2) {
        int result = has_fault(uart->device, ".plain") ? 0 : NEXT(ioctl)(fd, request, bits);
        publish_line(fd);
        return result;
    } else {
        return NEXT(ioctl)(fd, request, bits);
    }
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier) */
