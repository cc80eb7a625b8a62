#include "port/adapter.h"

#include <libserialport.h>

#include "base/os/file.h"

/* The entries of `folder`, each as a path under `home`. */
static struct names list_folder(const char *folder, const char *home)
{
    struct names names = file_list(folder), paths = {0};
    FOR_EACH (name, &names)
        ARRAY_PUSH(&paths, text_format("%s/%s", home, *name));
    names_free(&names);
    return paths;
}

/* Not sp_list_ports(), which opens every built-in port and so pulses its DTR. */
static struct names list_terminals(void)
{
    return list_folder("/sys/class/tty", "/dev");
}

static void find_stable_path(struct serial_port *port)
{
    struct names links = list_folder("/dev/serial/by-id", "/dev/serial/by-id");
    FOR_EACH (link, &links)
        if (file_is_same(*link, port->path))
            text_copy(port->stable_path, sizeof port->stable_path, *link);
    names_free(&links);
}

static struct serial_port describe(const struct sp_port *uart)
{
    struct serial_port port = {.path = ""};
    const char *description = sp_get_port_description(uart), *serial = sp_get_port_usb_serial(uart);
    int vendor, product;
    text_copy(port.path, sizeof port.path, sp_get_port_name(uart));
    if (description && !text_ends_with(port.path, description))
        text_copy(port.description, sizeof port.description, description);
    if (sp_get_port_usb_vid_pid(uart, &vendor, &product) == SP_OK)
        snprintf(port.usb_id, sizeof port.usb_id, "%04x:%04x%s%s", (unsigned)vendor,
                 (unsigned)product, serial ? ":" : "", serial ? serial : "");
    text_make_printable(port.description, "");
    text_make_printable(port.usb_id, "");
    find_stable_path(&port);
    return port;
}

static bool look_up(const char *device, struct serial_port *port)
{
    struct sp_port *uart;
    if (sp_get_port_by_name(device, &uart) != SP_OK)
        return false;
    *port = describe(uart);
    sp_free_port(uart);
    return true;
}

static int usb_first(const void *first, const void *second)
{
    const struct serial_port *a = first, *b = second;
    int order = !a->usb_id[0] - !b->usb_id[0];
    return order ? order : strverscmp(a->path, b->path);
}

struct serial_ports serial_list(void)
{
    struct serial_ports ports = {0};
    struct sp_port **uarts;
    if (sp_list_ports(&uarts) != SP_OK)
        return ports;
    for (struct sp_port **uart = uarts; *uart; uart++)
        ARRAY_PUSH(&ports, describe(*uart));
    sp_free_port_list(uarts);
    if (ports.items)
        qsort(ports.items, ports.count, sizeof *ports.items, usb_first);
    return ports;
}

void adapter_remember(struct adapter *adapter, const char *device)
{
    if (!look_up(device, &adapter->port))
        adapter->port = (struct serial_port){.path = ""};
}

void adapter_note_gone(struct adapter *adapter)
{
    names_free(&adapter->other_ports);
    adapter->other_ports = list_terminals();
}

static bool is_other_port(const struct adapter *adapter, const char *path)
{
    FOR_EACH (other, &adapter->other_ports)
        if (text_equal(*other, path))
            return !text_equal(path, adapter->port.path);
    return false;
}

/* Another port that has left is forgotten, since the adapter may be given its name. */
static struct serial_ports list_new_ports(struct adapter *adapter)
{
    struct names present = list_terminals(), staying = {0};
    struct serial_ports new_ports = {0};
    struct serial_port port;
    FOR_EACH (path, &present) {
        if (is_other_port(adapter, *path))
            ARRAY_PUSH(&staying, text_duplicate(*path));
        else if (look_up(*path, &port))
            ARRAY_PUSH(&new_ports, port);
    }
    names_free(&present);
    names_free(&adapter->other_ports);
    adapter->other_ports = staying;
    return new_ports;
}

/* One that says it is another adapter is never taken: another person may be wired to it. */
static bool could_be(const struct serial_port *known, const struct serial_port *port)
{
    return !known->usb_id[0] || !port->usb_id[0] || text_equal(known->usb_id, port->usb_id);
}

static bool is_surely(const struct serial_port *known, const struct serial_port *port)
{
    return (known->stable_path[0] && text_equal(known->stable_path, port->stable_path)) ||
           (known->usb_id[0] && text_equal(known->usb_id, port->usb_id));
}

char *adapter_find(struct adapter *adapter)
{
    const struct serial_port *known = &adapter->port, *found = NULL;
    AUTO_FREE struct serial_ports new_ports = list_new_ports(adapter);
    struct serial_port old_place;
    FOR_EACH (port, &new_ports)
        if (!found && is_surely(known, port))
            found = port;
    if (!found && look_up(known->path, &old_place) && could_be(known, &old_place))
        found = &old_place;
    if (!found && new_ports.count == 1 && could_be(known, new_ports.items))
        found = new_ports.items;
    return found ? text_duplicate(found->path) : NULL;
}
