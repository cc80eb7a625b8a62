/* A document as paper takes it: one column of measured paragraphs, pictures and tables. The Word
 * and PDF writers both start from it, and so agree. Lengths are in points. */
#pragma once

#include "document/grid.h"

enum flow_kind { FLOW_TEXT, FLOW_PICTURES, FLOW_GRID, FLOW_PAGE_HEAD };

/* How firmly something stays on the page of what follows. */
enum keeping { KEEP_FREE, KEEP_IF_IT_FITS, KEEP_ALWAYS };

struct flow_picture {
    const struct figure *figure;
    double width, height, scale; /* the size is already scaled */
};

struct flow_item {
    enum flow_kind kind;
    const struct block *source;
    bool starts_page;
    enum keeping within, with_next;
    double height;
    struct paragraph text; /* for the other kinds, only the space around them */
    struct flow_pictures ARRAY_OF(struct flow_picture) pictures; /* side by side */
    struct grid grid;                                            /* of a page head too */
};

struct page_flow {
    const struct document *document;
    const struct page_style *page;
    PangoLayout *layout;
    struct flow_items ARRAY_OF(struct flow_item) items;
    int lists;      /* the numbered ones */
    bool page_ends; /* before the next item */
};

/* It borrows from the document. */
struct page_flow flow_of(const struct document *document);
void flow_free(struct page_flow *flow);
