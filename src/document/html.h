/* Writes a document as one self-contained page that prints on A4. */
#pragma once

#include "document/document.h"

/* Appends a whole file to `bytes`. It fails if a chart cannot be drawn. */
bool html_render(const struct document *document, struct buffer *bytes, struct error *error);
