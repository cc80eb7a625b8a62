/* Tells one serial adapter from another, so as to find it again whatever name it comes back by. */
#pragma once

#include "base/data.h"
#include "port/serial.h"

struct adapter {
    struct serial_port port;
    struct names other_ports; /* those that have stayed since it has gone; the owner frees them */
};

/* Notes what identifies `device`, while it is present. */
void adapter_remember(struct adapter *adapter, const char *device);

/* Notes which ports cannot be it, now that it has gone. */
void adapter_note_gone(struct adapter *adapter);

/* The path that it has come back by, or NULL. The caller frees it. */
char *adapter_find(struct adapter *adapter);
