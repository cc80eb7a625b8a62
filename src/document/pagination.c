#include "document/pagination.h"

/* A line, a row or a picture: what is never cut. */
struct page_slice {
    const struct flow_item *item;
    double from, to;
    enum keeping with_next;
};

struct page_slices ARRAY_OF(struct page_slice);

/* No line stands alone at the foot or the head of a page. */
static void slice_lines(struct page_slices *slices, const struct flow_item *item)
{
    double pitch = paragraph_pitch(&item->text);
    int lines = (int)lround(item->height / pitch);
    for (int i = 0; i < lines; i++)
        ARRAY_PUSH(slices,
                   (struct page_slice){item, i * pitch, (i + 1) * pitch,
                                       i == 0 || i == lines - 2 ? KEEP_ALWAYS : item->within});
}

static void slice_rows(struct page_slices *slices, const struct flow_item *item)
{
    const struct grid *grid = &item->grid;
    const struct grid_cell *cell = grid->cells.items, *end = cell + grid->cells.count;
    double pitch = paragraph_pitch(&cell->text);
    size_t joined = grid->head_rows + 1; /* the rows above this one stay together */
    for (size_t row = 0; row < grid->rows; row++) {
        for (; cell < end && cell->row == row; cell++)
            joined = MAX(joined, row + cell->rows);
        double from = grid->tops[row], to = grid->tops[row + 1];
        int lines = to - from > TALLEST_WHOLE_ROW ? (int)((to - from) / pitch) : 1;
        for (int i = 1; i < lines; i++) {
            double cut = grid->tops[row] + CELL_PADDING_Y + i * pitch;
            ARRAY_PUSH(slices, (struct page_slice){item, from, cut, item->within});
            from = cut;
        }
        ARRAY_PUSH(slices, (struct page_slice){item, from, to,
                                               row + 1 < joined ? KEEP_ALWAYS : item->within});
    }
}

static struct page_slices slices_of(const struct page_flow *flow)
{
    struct page_slices slices = {0};
    FOR_EACH (item, &flow->items) {
        if (item->kind == FLOW_TEXT)
            slice_lines(&slices, item);
        else if (item->kind == FLOW_GRID)
            slice_rows(&slices, item);
        else
            ARRAY_PUSH(&slices, (struct page_slice){item, 0, item->height, KEEP_FREE});
        if (slices.count)
            slices.items[slices.count - 1].with_next = item->with_next;
    }
    return slices;
}

static double space_above(const struct page_slice *slice, const struct page_slice *first)
{
    return slice > first && slice->from == 0
               ? fmax(slice[-1].item->text.format.after, slice->item->text.format.before)
               : 0;
}

static bool starts_page(const struct page_slice *slice)
{
    return slice->item->starts_page && slice->from == 0;
}

/* Returns the first slice that does not go into `room`, which takes at least one. */
static const struct page_slice *fill(const struct page_slice *first, const struct page_slice *end,
                                     double room)
{
    const struct page_slice *slice = first;
    for (; slice < end; slice++) {
        room -= space_above(slice, first) + slice->to - slice->from;
        if (slice > first && (room < 0 || starts_page(slice)))
            break;
    }
    return slice;
}

/* The nearest place at or above `cut` that is kept no more firmly than `most`; NULL for none. */
static const struct page_slice *back_up(const struct page_slice *first,
                                        const struct page_slice *cut, enum keeping most)
{
    while (cut > first && cut[-1].with_next > most)
        cut--;
    return cut > first ? cut : NULL;
}

/* What would like to stay together moves to the next page only if it is then whole. */
static const struct page_slice *end_of_page(const struct page_slice *first,
                                            const struct page_slice *end, double room,
                                            double whole_room)
{
    const struct page_slice *full = fill(first, end, room);
    if (full == end || starts_page(full))
        return full;
    const struct page_slice *cut = back_up(first, full, KEEP_FREE);
    if (cut) {
        const struct page_slice *next = fill(cut, end, whole_room);
        if (next == end || starts_page(next) || back_up(cut, next, KEEP_FREE))
            return cut;
    }
    cut = back_up(first, full, KEEP_IF_IT_FITS);
    return cut ? cut : full;
}

double pagination_notice_height(const struct page_flow *flow, const struct flow_item *table)
{
    struct paragraph notice = paragraph_new(flow->page, ROLE_TABLE_CAPTION);
    return table->source->number ? paragraph_pitch(&notice) + notice.format.after : 0;
}

/* Returns the first slice of the next page. */
static const struct page_slice *fill_page(const struct page_flow *flow, struct printed_page *page,
                                          const struct page_slice *first,
                                          const struct page_slice *end)
{
    double bottom = PAGE_HEIGHT - flow->page->bottom, y = page->top;
    if (first < end && first->item->kind == FLOW_GRID) {
        const struct grid *grid = &first->item->grid;
        double head_height = grid->tops[grid->head_rows];
        if (first->from > head_height && head_height < TALLEST_WHOLE_ROW) {
            page->continued = first->item;
            y += pagination_notice_height(flow, first->item) + head_height;
        }
    }
    end = end_of_page(first, end, bottom - y, bottom - page->top);
    for (const struct page_slice *slice = first; slice < end; slice++) {
        y += space_above(slice, first);
        if (slice == first || slice->from == 0)
            ARRAY_PUSH(&page->pieces, (struct page_piece){slice->item, slice->from, .y = y});
        page->pieces.items[page->pieces.count - 1].to = slice->to;
        y += slice->to - slice->from;
    }
    return end;
}

struct printed_pages pagination_of(const struct page_flow *flow)
{
    AUTO_FREE struct page_slices slices = slices_of(flow);
    struct printed_pages pages = {0};
    const struct flow_item *head = NULL;
    const struct page_slice *next = slices.items, *end = next ? next + slices.count : NULL;
    do {
        for (; next < end && next->item->kind == FLOW_PAGE_HEAD; next++)
            head = next->item;
        double below_head = head ? PAGE_EDGE + head->height + flow->page->gap : 0;
        struct printed_page page = {head, .top = fmax(flow->page->top, below_head)};
        next = fill_page(flow, &page, next, end);
        ARRAY_PUSH(&pages, page);
    } while (next < end);
    return pages;
}

void pagination_free(struct printed_pages *pages)
{
    FOR_EACH (page, pages)
        free(page->pieces.items);
    free(pages->items);
}
