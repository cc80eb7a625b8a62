/* Cuts a flow into pages. Lengths are in points, from the top of the page or of an item. */
#pragma once

#include "document/flow.h"

/* The part of an item between two heights, and where on its page that part begins. */
struct page_piece {
    const struct flow_item *item;
    double from, to, y;
};

struct printed_page {
    const struct flow_item *head;      /* NULL for none */
    const struct flow_item *continued; /* a table that goes on from the last page, or NULL */
    double top;                        /* of the text, which such a table's head opens */
    struct page_pieces ARRAY_OF(struct page_piece) pieces;
};

struct printed_pages ARRAY_OF(struct printed_page);

/* At least one. They borrow from the flow. */
struct printed_pages pagination_of(const struct page_flow *flow);
void pagination_free(struct printed_pages *pages);

/* Of the line that says that a table continues; 0 for a table without a number. */
double pagination_notice_height(const struct page_flow *flow, const struct flow_item *table);
