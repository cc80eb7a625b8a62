#include "port/serial.h"

#include <sys/stat.h>

#include "port/adapter.h"
#include "port/pty.h"
#include "port/tty.h"

static const struct line USUAL_LINE = {9600, 8, 'N', 1};
static const double RETRY_S = 0.5;

struct serial {
    struct source source;
    struct tty tty;
    struct adapter adapter; /* without a path, for a pty or a pipe */
    char *path;             /* as the user gave it */
    double link_made_s;     /* if that is a symlink */
    unsigned outputs;       /* MODEM_DTR and MODEM_RTS, as last set */
    bool has_just_read;
};

/* When the symlink was made; NaN if `path` is none. */
static double link_time_s(const char *path)
{
    struct stat info;
    if (lstat(path, &info) != 0 || !S_ISLNK(info.st_mode))
        return NAN;
    return (double)info.st_ctim.tv_sec + (double)info.st_ctim.tv_nsec * 1e-9;
}

static bool refuse_line(const char *name, struct line line, struct error *error)
{
    return FAIL(error, _("%s cannot be set to %s. Check the setting, or try another adapter"), name,
                line_format(line).text);
}

static bool connect_to(struct serial *serial, const char *path, struct error *error)
{
    /* "-" and the /dev/fd/63 of a shell's <(...) lead to no file. */
    AUTO_FREE char *resolved = text_equal(path, "-") ? NULL : realpath(path, NULL);
    const char *device = resolved ? resolved : path;
    struct tty *tty = &serial->tty;
    int cause = tty_open(tty, device);
    if (cause) {
        /* Advice may list the ports, which pulses their DTR, so a retry gets none. */
        if (serial->source.state != SOURCE_UNPLUGGED)
            tty_explain(path, device, cause, error);
        return false;
    }
    /* An adapter that lacks these lines is still of use. */
    tty_set_modem(tty, MODEM_DTR, serial->outputs & MODEM_DTR);
    tty_set_modem(tty, MODEM_RTS, serial->outputs & MODEM_RTS);
    if (!tty_set_line(tty, serial->source.line)) {
        tty_close(tty);
        return refuse_line(path, serial->source.line, error);
    }
    adapter_remember(&serial->adapter, device);
    serial->link_made_s = link_time_s(serial->path);
    text_copy(serial->source.name, sizeof serial->source.name, path);
    serial->source.state = SOURCE_OPEN;
    serial->source.fd = serial->tty.fd;
    serial->source.simulated |= pty_is_simulators(serial->tty.fd);
    serial->source.wake_s = INFINITY;
    return true;
}

/* The port is closed at once: while it is held, the system cannot give its name out again. */
static void disconnect(struct serial *serial, double now_s)
{
    bool may_return = serial->tty.is_terminal;
    tty_close(&serial->tty);
    adapter_note_gone(&serial->adapter);
    serial->source.state = may_return ? SOURCE_UNPLUGGED : SOURCE_ENDED;
    serial->source.fd = -1;
    serial->source.wake_s = may_return ? now_s + RETRY_S : INFINITY;
}

/* A link made anew says where to go. A pty has no other way back, for its old number may by now be
 * somebody's terminal window. */
static void reconnect(struct serial *serial, double now_s)
{
    struct error ignored;
    double link_made_s = link_time_s(serial->path);
    serial->source.wake_s = now_s + RETRY_S;
    if (!isnan(link_made_s) && link_made_s != serial->link_made_s &&
        connect_to(serial, serial->path, &ignored))
        return;
    AUTO_FREE char *path = serial->adapter.port.path[0] ? adapter_find(&serial->adapter) : NULL;
    if (path)
        connect_to(serial, path, &ignored);
}

static bool serial_read(struct source *source, double now_s, struct chunk *chunk)
{
    struct serial *serial = (struct serial *)source;
    if (source->state == SOURCE_UNPLUGGED) {
        if (now_s >= source->wake_s)
            reconnect(serial, now_s);
        return false;
    }
    /* One read a turn: a second seldom finds more, and an endless pipe must let keys through. */
    chunk->time_s = now_s;
    chunk->size = 0;
    if (!serial->has_just_read && !tty_read(&serial->tty, chunk))
        disconnect(serial, now_s);
    serial->has_just_read = chunk->size > 0;
    return chunk->size > 0;
}

static bool serial_write(struct source *source, const uint8_t *bytes, size_t size)
{
    return tty_write(&((struct serial *)source)->tty, bytes, size);
}

/* While the port is unplugged, this is what it will be opened with. */
static bool serial_set_line(struct source *source, struct line line, struct error *error)
{
    struct tty *tty = &((struct serial *)source)->tty;
    if (!tty_set_line(tty, line)) {
        tty_set_line(tty, source->line);
        return refuse_line(source->name, line, error);
    }
    source->line = line;
    return true;
}

static bool serial_set_modem(struct source *source, enum modem_line which, bool on)
{
    struct serial *serial = (struct serial *)source;
    if (!tty_set_modem(&serial->tty, which, on))
        return false;
    serial->outputs = on ? serial->outputs | which : serial->outputs & ~(unsigned)which;
    return true;
}

static unsigned serial_modem(struct source *source)
{
    struct serial *serial = (struct serial *)source;
    return serial->outputs | tty_inputs(&serial->tty);
}

static void serial_close(struct source *source)
{
    struct serial *serial = (struct serial *)source;
    tty_close(&serial->tty);
    names_free(&serial->adapter.other_ports);
    free(serial->path);
    free(serial);
}

struct source *serial_open(struct serial_setup setup, struct error *error)
{
    static const struct source_ops UART = {serial_read,      serial_write, serial_set_line,
                                           serial_set_modem, serial_modem, serial_close};
    static const struct source_ops PLAIN = {serial_read, serial_write, serial_set_line,
                                            NULL,        NULL,         serial_close};
    struct serial *serial = NEW(struct serial);
    serial->source.line = setup.line.baud ? setup.line : USUAL_LINE;
    serial->path = text_duplicate(setup.path);
    serial->outputs = (setup.dtr ? MODEM_DTR : 0U) | (setup.rts ? MODEM_RTS : 0U);
    if (!connect_to(serial, setup.path, error)) {
        serial_close(&serial->source);
        return NULL;
    }
    serial->source.ops = serial->tty.uart ? &UART : &PLAIN;
    return &serial->source;
}
