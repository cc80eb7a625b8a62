/* The formats of a document. Each writer appends a whole file to `bytes`, and fails where no
 * installed font has the letters that it must draw or measure. */
#pragma once

#include "document/document.h"

typedef bool document_writer(const struct document *document, struct buffer *bytes,
                             struct error *error);

document_writer html_render, docx_render, pdf_render;
