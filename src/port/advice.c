/* Why a port would not open, and what to do about it. */
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "port/serial.h"
#include "port/tty.h"

static void advise_on_absence(const char *path, struct error *error)
{
    AUTO_FREE struct serial_ports ports = serial_list();
    AUTO_FREE struct buffer present = {0};
    FOR_EACH (port, &ports)
        buffer_add_item(&present, ", ", port->path);
    if (ports.count)
        error_set(error, _("%s: no such port. Check the cable, or try one of these ports: %s"),
                  path, present.data);
    else
        error_set(error,
                  _("%s: no such port. Plug in the oximeter or its USB adapter; "
                    "'oxibench ports' then shows its name"),
                  path);
}

static bool is_listed_in(const struct group *group, const char *user)
{
    for (char **member = group->gr_mem; *member; member++)
        if (text_equal(*member, user))
            return true;
    return false;
}

/* The group whose members may use the device, or NULL if joining one would not help. */
static const struct group *group_with_access(const char *device)
{
    struct stat info;
    const mode_t read_and_write = S_IRGRP | S_IWGRP;
    if (stat(device, &info) != 0 || info.st_gid == 0 ||
        (info.st_mode & read_and_write) != read_and_write)
        return NULL;
    return getgrgid(info.st_gid);
}

static void advise_on_permission(const char *path, const char *device, struct error *error)
{
    const struct group *group = group_with_access(device);
    const struct passwd *account = getpwuid(getuid());
    const char *user = account ? account->pw_name : "$USER";
    if (!group)
        error_set(error,
                  _("%s: no permission, and no group has it either. Ask an administrator to give "
                    "the port to the group dialout, and to add you to that group"),
                  path);
    else if (is_listed_in(group, user))
        error_set(error,
                  _("%s: no permission yet. You have joined the group %s; log out and in again "
                    "for that to take effect"),
                  path, group->gr_name);
    else
        error_set(error,
                  _("%s: no permission. Join the group %s with 'sudo usermod -aG %s %s', then log "
                    "out and in again"),
                  path, group->gr_name, group->gr_name, user);
}

void tty_explain(const char *path, const char *device, int cause, struct error *error)
{
    switch (cause) {
    case ENOENT:
    case ENOTDIR:
    case ENXIO:
    case ENODEV:
        advise_on_absence(path, error);
        break;
    case EACCES:
    case EPERM:
        advise_on_permission(path, device, error);
        break;
    case EBUSY:
        error_set(error,
                  _("%s is in use by another program. Close that one first; 'fuser -v %s' names "
                    "it. If it is ModemManager, wait half a minute"),
                  path, device);
        break;
    case ENOTTY:
        error_set(error,
                  _("%s is not a serial port. 'oxibench ports' lists those; a file or a session "
                    "is played with --replay"),
                  path);
        break;
    default:
        error_set(error,
                  _("%s does not answer as a serial port (%s). Plug it in again, or try another "
                    "from 'oxibench ports'"),
                  path, error_cause(cause));
    }
}
