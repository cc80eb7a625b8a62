/* The named styles and the numbering of a Word document, which whoever edits it goes on using. */
#pragma once

#include "document/docx_package.h"
#include "document/flow.h"

void docx_styles_add(struct docx_package *package, const struct page_flow *flow);

/* The contents of a paragraph's <w:pPr>: its style, and how it differs from that. `breaks` are
 * the elements that say where pages break. */
void docx_styles_apply(struct buffer *out, const struct page_flow *flow,
                       const struct paragraph *paragraph, const char *breaks);

/* Word's unit of length, a twentieth of a point. */
static inline long twips(double points)
{
    return lround(points * 20);
}
