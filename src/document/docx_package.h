/* The zip file of a Word document: its parts, their types, and the links between them. */
#pragma once

#include "base/core/core.h"

#define DOCX_NAMESPACES                                                       \
    " xmlns:w='http://schemas.openxmlformats.org/wordprocessingml/2006/main'" \
    " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'"

struct docx_part {
    char *name;
    struct buffer bytes;
};

/* Empty when zeroed. */
struct docx_package {
    struct docx_parts ARRAY_OF(struct docx_part) parts;
    struct buffer types, links;
};

/* These add a part that the main one links to, and return N of the link's name, "rIdN". `kind` is
 * such as "styles" or "header", and `contents` goes inside the element `root`. */
size_t docx_package_add_xml(struct docx_package *package, const char *kind, const char *root,
                            const char *contents);
size_t docx_package_add_png(struct docx_package *package, const struct buffer *png);

/* Appends the whole file to `bytes`. */
bool docx_package_write(struct docx_package *package, const char *title, const char *body,
                        struct buffer *bytes, struct error *error);
void docx_package_free(struct docx_package *package);
