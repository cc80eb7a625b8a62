/* One XML file within a workbook's archive, parsed a block at a time and within limits. */
#pragma once

#include <expat.h>
#include <zip.h>

#include "base/core/core.h"

/* Names come without their prefix. `text` is what stands before the closing tag, after any other.
 */
struct xlsx_handlers {
    void (*on_open)(void *context, const char *name, const char **attributes);
    void (*on_close)(void *context, const char *name, const char *text); /* may be NULL */
    void *context;
};

struct xlsx_part {
    const char *book; /* for messages */
    struct xlsx_handlers handlers;
    zip_file_t *file;
    XML_Parser parser;
    struct buffer text;
    uint64_t bytes_read, bytes_in_all;
    int depth;
    bool ended, is_refused;
};

/* Start with the first two members. Close it even if this fails. */
bool xlsx_part_open(struct xlsx_part *part, zip_t *archive, const char *name, int limit_mb,
                    struct error *error);
bool xlsx_part_read(struct xlsx_part *part, struct error *error);
void xlsx_part_close(struct xlsx_part *part);

/* For a handler that meets what no spreadsheet writes. */
void xlsx_part_refuse(struct xlsx_part *part);

/* "" if there is none. */
const char *xlsx_attribute(const char **attributes, const char *name);
