#include "cli/commands.h"
#include "port/serial.h"
#include "table/row.h"

static enum exit_status list_ports(const struct arguments *arguments, struct error *error)
{
    (void)arguments, (void)error;
    AUTO_FREE struct serial_ports ports = serial_list();
    AUTO_FREE struct rows rows = {0};
    row_heading(&rows, "port,description,usb_id,stable_path");
    FOR_EACH (port, &ports) {
        row_text(&rows, port->path);
        row_text(&rows, port->description);
        row_text(&rows, port->usb_id);
        row_text(&rows, port->stable_path);
        row_end(&rows);
    }
    rows_flush(&rows, stdout);
    if (!ports.count)
        fprintf(stderr, "%s\n",
                _("No serial port found. Plug in the oximeter or its USB adapter, or try "
                  "'oxibench --demo'."));
    return EXIT_DONE;
}

const struct command COMMAND_PORTS = {
    .name = "ports",
    .usage = "",
    .summary = N_("list the serial ports, USB adapters first"),
    .example = "ports",
    .run = list_ports,
};
