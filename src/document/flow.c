#include "document/flow.h"

/* A word processor's lines may be a little taller, and a title page must stay one page. */
static const double TITLE_PAGE_SPARE = 36;

enum { MOST_ROWS_TOGETHER = 20 };

static struct flow_item *add_item(struct page_flow *flow, enum flow_kind kind,
                                  const struct block *source, enum paragraph_role role)
{
    bool starts_page = (flow->page_ends || kind == FLOW_PAGE_HEAD) && flow->items.count;
    flow->page_ends = false;
    ARRAY_PUSH(&flow->items,
               (struct flow_item){kind, source, starts_page,
                                  .with_next = source->style & DOC_WITH_NEXT ? KEEP_ALWAYS : 0,
                                  .text = paragraph_new(flow->page, role)});
    return &flow->items.items[flow->items.count - 1];
}

static void measure_text(const struct page_flow *flow, struct flow_item *item)
{
    item->height = paragraph_height(flow->layout, &item->text, page_text_width(flow->page));
}

static struct flow_item *add_text(struct page_flow *flow, const struct block *block,
                                  enum paragraph_role role, struct number_text label)
{
    struct flow_item *item = add_item(flow, FLOW_TEXT, block, role);
    item->text.label = label;
    paragraph_add_block(&item->text, block, 0);
    measure_text(flow, item);
    return item;
}

static void add_list(struct page_flow *flow, const struct block *list)
{
    bool is_numbered = list->style & DOC_NUMBERED;
    flow->lists += is_numbered;
    for (size_t i = 0; i < list->children.count; i++) {
        struct number_text label = {"–"};
        if (is_numbered)
            snprintf(label.text, sizeof label.text, "%zu.", i + 1);
        add_text(flow, list->children.items[i], ROLE_ITEM, label)->text.list =
            is_numbered ? flow->lists : 0;
    }
}

static void add_caption(struct page_flow *flow, const struct block *block, enum paragraph_role role)
{
    if (!block->text)
        return;
    struct flow_item *item = add_item(flow, FLOW_TEXT, block, role);
    AUTO_FREE char *caption = doc_caption(block);
    struct number_text number = number_fixed(block->number, 0);
    char *digits = strstr(caption, number.text);
    *digits = '\0';
    paragraph_add(&item->text, caption, 0);
    paragraph_add(&item->text, number.text, 0)->target = block;
    paragraph_add(&item->text, digits + strlen(number.text), 0);
    item->within = KEEP_ALWAYS;
    item->with_next = role == ROLE_TABLE_CAPTION ? KEEP_ALWAYS : KEEP_FREE;
    measure_text(flow, item);
}

static void add_grid(struct page_flow *flow, const struct block *block)
{
    struct grid grid = grid_of(block, flow->page, flow->layout);
    bool is_head = block->kind == BLOCK_PAGE_HEAD;
    if (!grid.rows && !is_head) {
        grid_free(&grid);
        return;
    }
    add_caption(flow, block, ROLE_TABLE_CAPTION);
    struct flow_item *item = add_item(flow, is_head ? FLOW_PAGE_HEAD : FLOW_GRID, block, ROLE_CELL);
    bool is_whole = block->style & DOC_TOGETHER || block->kind == BLOCK_WRITING_ROOM;
    item->grid = grid;
    item->height = grid.tops[grid.rows];
    item->within = is_whole && grid.rows <= MOST_ROWS_TOGETHER ? KEEP_IF_IT_FITS : KEEP_FREE;
    item->text.format.after = flow->page->gap;
}

static void add_figure(struct page_flow *flow, const struct block *block)
{
    struct flow_item *item = add_item(flow, FLOW_PICTURES, block, ROLE_PICTURE);
    double width = 0, height = 0;
    for (size_t i = 0; i < MAX(block->children.count, 1); i++) {
        const struct figure *figure =
            &(block->children.count ? block->children.items[i] : block)->figure;
        struct flow_picture picture = {figure, figure_width(figure), figure_height(figure), 1};
        ARRAY_PUSH(&item->pictures, picture);
        width += picture.width;
        height = fmax(height, picture.height);
    }
    /* A point to spare keeps a word processor from wrapping; the caption needs room below. */
    double scale =
        fmin(1, fmin((page_text_width(flow->page) - 1) / width, 0.75 * PAGE_HEIGHT / height));
    FOR_EACH (picture, &item->pictures) {
        picture->scale = scale;
        picture->width *= scale;
        picture->height *= scale;
    }
    item->height = height * scale;
    if (block->text)
        item->with_next = KEEP_ALWAYS;
    add_caption(flow, block, ROLE_FIGURE_CAPTION);
}

static void keep_together(struct page_flow *flow, size_t first)
{
    for (size_t i = first; i < flow->items.count; i++) {
        struct flow_item *item = &flow->items.items[i];
        if (item->grid.rows > MOST_ROWS_TOGETHER)
            return;
        item->within = MAX(item->within, KEEP_IF_IT_FITS);
        if (i + 1 < flow->items.count)
            item->with_next = MAX(item->with_next, KEEP_IF_IT_FITS);
    }
}

/* NOLINTBEGIN(misc-no-recursion): the code sets the depth of the tree, never an input */
static void add_block(struct page_flow *flow, const struct block *block, enum paragraph_role role);

/* Its sections share the room that is left between them. */
static void add_title_page(struct page_flow *flow, const struct block *page)
{
    AUTO_FREE struct section_ends ARRAY_OF(size_t) ends = {0};
    size_t first = flow->items.count;
    FOR_EACH (section, &page->children) {
        size_t before = flow->items.count;
        add_block(flow, *section, ROLE_PLAIN);
        if (flow->items.count > before)
            ARRAY_PUSH(&ends, flow->items.count - 1);
    }
    double spare = PAGE_HEIGHT - flow->page->top - flow->page->bottom - TITLE_PAGE_SPARE;
    for (const struct flow_item *item = &flow->items.items[first];
         item < flow->items.items + flow->items.count; item++)
        spare -= item->height + item->text.format.before + item->text.format.after;
    for (size_t i = 0; i + 1 < ends.count; i++)
        flow->items.items[ends.items[i]].text.format.after +=
            fmax(spare, 0) / (double)(ends.count - 1);
    flow->page_ends = true;
}

/* `role` is that of an ordinary paragraph. */
static void add_block(struct page_flow *flow, const struct block *block, enum paragraph_role role)
{
    size_t first = flow->items.count;
    flow->page_ends |= (block->style & DOC_NEW_PAGE) != 0;
    switch (block->kind) {
    case BLOCK_SECTION:
        FOR_EACH (child, &block->children)
            add_block(flow, *child, role);
        if (block->style & DOC_TOGETHER)
            keep_together(flow, first);
        break;
    case BLOCK_TITLE_PAGE:
        add_title_page(flow, block);
        break;
    case BLOCK_HEADING:
        role = block->level == 1 ? ROLE_TITLE : block->level == 2 ? ROLE_SECTION : ROLE_SUBSECTION;
        add_text(flow, block, role, doc_heading_number(block))->with_next = KEEP_ALWAYS;
        break;
    case BLOCK_PARAGRAPH:
        add_text(flow, block, block->style & DOC_NOTE ? ROLE_NOTE : role, (struct number_text){""});
        break;
    case BLOCK_LIST:
        add_list(flow, block);
        break;
    case BLOCK_FIGURE:
        add_figure(flow, block);
        break;
    default:
        add_grid(flow, block);
    }
}
/* NOLINTEND(misc-no-recursion) */

struct page_flow flow_of(const struct document *document)
{
    struct page_flow flow = {document, page_style_of(document),
                             .layout = canvas_new_layout(document->language)};
    add_block(&flow, &document->body, ROLE_BODY);
    return flow;
}

void flow_free(struct page_flow *flow)
{
    FOR_EACH (item, &flow->items) {
        paragraph_free(&item->text);
        free(item->pictures.items);
        grid_free(&item->grid);
    }
    free(flow->items.items);
    g_object_unref(flow->layout);
}
