/* A serial port as a source: real ones through libserialport, ptys and pipes as plain files.
 * It is locked while open. Once unplugged, it looks for its adapter again, under any name. */
#pragma once

#include "port/source.h"

struct serial_setup {
    const char *path; /* may be a symlink, or "-" for standard input */
    struct line line; /* if it is not known, 9600 8N1 */
    bool dtr, rts;
};

/* The error advises on a missing port, a lack of permission and a port in use. The source's name
 * follows the adapter. The end of a pipe is SOURCE_ENDED; a port never ends. */
struct source *serial_open(struct serial_setup setup, struct error *error);

struct serial_port {
    char path[256], stable_path[256]; /* the second is in /dev/serial/by-id, or "" */
    char description[128];            /* or "" */
    char usb_id[128];                 /* "10c4:ea60:0001": maker, product and any serial; or "" */
};

struct serial_ports ARRAY_OF(struct serial_port);

/* USB adapters first. The caller frees `items`. */
struct serial_ports serial_list(void);
