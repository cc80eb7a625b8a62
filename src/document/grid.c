#include "document/grid.h"

static const double BLANK_HEIGHT = 6 * MILLIMETRE, BLANK_WIDTH = 7 * MILLIMETRE;
static const double WRITING_HEIGHT = 7.5 * MILLIMETRE;
static const double NAME_SHARE = 0.46, ANSWER_SHARE = 0.3; /* of the page's width */
static const double SMALLEST_TYPE = 7;
static const double LONGEST_WORD_SHARE = 0.4; /* a longer one is broken, not given its way */
static const double SPARE_WIDTH = 1.5;        /* another program's letters may be a little wider */

struct grid_builder {
    struct grid grid;
    const struct page_style *page;
    struct row_ends ARRAY_OF(size_t) taken; /* for each column, its first free row */
    size_t column;
};

/* At the next free place of the last row. */
static struct grid_cell *add_cell(struct grid_builder *builder, enum paragraph_role role, int rows,
                                  int columns)
{
    struct grid *grid = &builder->grid;
    struct row_ends *taken = &builder->taken;
    while (builder->column < taken->count && taken->items[builder->column] >= grid->rows)
        builder->column++;
    struct grid_cell cell = {grid->rows - 1, builder->column, (size_t)MAX(rows, 1),
                             (size_t)MAX(columns, 1), .text = paragraph_new(builder->page, role)};
    for (; builder->column < cell.column + cell.columns; builder->column++) {
        if (builder->column == taken->count)
            ARRAY_PUSH(taken, 0);
        taken->items[builder->column] = cell.row + cell.rows;
    }
    grid->columns = taken->count;
    ARRAY_PUSH(&grid->cells, cell);
    return &grid->cells.items[grid->cells.count - 1];
}

static void begin_row(struct grid_builder *builder)
{
    builder->grid.rows++;
    builder->column = 0;
}

static void add_row(struct grid_builder *builder, const struct block *row, unsigned table_style)
{
    bool is_bare = table_style & DOC_BARE, is_head = row->children.count > 0;
    begin_row(builder);
    FOR_EACH (child, &row->children) {
        const struct block *block = *child;
        struct grid_cell *cell =
            add_cell(builder, is_bare ? ROLE_PLAIN : ROLE_CELL, block->rows, block->columns);
        bool is_label = table_style & DOC_LABELLED && cell->column == 0;
        if (!is_label &&
            (table_style | block->style) & (DOC_CENTRED | DOC_LABELLED | DOC_HEADER | DOC_ANSWER))
            cell->text.format.alignment = ALIGN_CENTRE;
        paragraph_add_block(&cell->text, block,
                            row->style | (block->style & DOC_LINES ? DOC_NO_WRAP : 0));
        cell->border = is_bare ? BORDER_NONE : BORDER_AROUND;
        cell->is_shaded = block->style & DOC_HEADER;
        cell->width = block->style & DOC_ANSWER ? ANSWER_SHARE * page_text_width(builder->page)
                                                : block->width_mm * MILLIMETRE;
        cell->least_height = block->style & DOC_BLANK ? BLANK_HEIGHT : 0;
        is_head &= cell->is_shaded;
    }
    if (is_head && builder->grid.rows == 1)
        builder->grid.head_rows = 1;
}

static void add_table(struct grid_builder *builder, const struct block *table)
{
    FOR_EACH (child, &table->children) {
        if ((*child)->kind == BLOCK_ROW) {
            add_row(builder, *child, table->style);
            continue;
        }
        FOR_EACH (row, &(*child)->children)
            add_row(builder, *row, table->style);
        builder->grid.head_rows = builder->grid.rows;
    }
    FOR_EACH (cell, &builder->grid.cells)
        cell->rows = MIN(cell->rows, builder->grid.rows - cell->row);
}

static void add_fields(struct grid_builder *builder, const struct block *fields)
{
    builder->grid.is_form_fields = true;
    FOR_EACH (field, &fields->children) {
        begin_row(builder);
        struct grid_cell *name = add_cell(builder, ROLE_PLAIN, 1, 1);
        paragraph_add(&name->text, (*field)->text, 0);
        name->width = NAME_SHARE * page_text_width(builder->page);
        struct grid_cell *value = add_cell(builder, ROLE_PLAIN, 1, 1);
        paragraph_add_block(&value->text, *field, 0);
        value->border = (*field)->children.count ? BORDER_NONE : BORDER_BELOW;
        if (fields->kind == BLOCK_SIGNATURES)
            value->least_height = WRITING_HEIGHT;
        else if (value->border == BORDER_BELOW)
            value->least_height = BLANK_HEIGHT;
    }
}

static void add_writing_room(struct grid_builder *builder, int lines)
{
    builder->grid.is_form_fields = true;
    for (int i = 0; i < lines; i++) {
        begin_row(builder);
        struct grid_cell *line = add_cell(builder, ROLE_PLAIN, 1, 1);
        line->border = BORDER_BELOW;
        line->least_height = WRITING_HEIGHT;
    }
}

static void add_page_head(struct grid_builder *builder, const struct block *head)
{
    begin_row(builder);
    for (size_t i = 0; i < head->children.count; i++) {
        struct paragraph *text = &add_cell(builder, ROLE_CELL, 1, 1)->text;
        const struct block *run = head->children.items[i];
        paragraph_add(text, run->text, run->style | (run->style & DOC_WARNING ? 0 : DOC_NO_WRAP));
        if (i > 0)
            text->format.alignment = i + 1 < head->children.count ? ALIGN_CENTRE : ALIGN_RIGHT;
    }
}

/* What a column needs to keep its words whole, and to keep its lines whole. */
struct column_need {
    double least, most;
    bool is_fixed;
};

static struct column_need sum_of(const struct column_need *needs, size_t count)
{
    struct column_need sum = {0};
    for (size_t i = 0; i < count; i++) {
        sum.least += needs[i].least;
        sum.most += needs[i].most;
    }
    return sum;
}

static void add_need(struct column_need *needs, const struct grid_cell *cell, double room,
                     PangoLayout *layout)
{
    double edges = 2 * CELL_PADDING_X + SPARE_WIDTH;
    double least = paragraph_widest_word(layout, &cell->text) + edges;
    least = fmax(fmin(least, room * LONGEST_WORD_SHARE),
                 cell->least_height > 0 ? fmax(BLANK_WIDTH, cell->width) : cell->width);
    double most = cell->width > 0 ? least : paragraph_unbroken_width(layout, &cell->text) + edges;
    struct column_need *spanned = &needs[cell->column], have = sum_of(spanned, cell->columns);
    for (size_t i = 0; i < cell->columns; i++) {
        spanned[i].least += fmax(least - have.least, 0) / (double)cell->columns;
        spanned[i].most += fmax(fmin(most, room) - have.most, 0) / (double)cell->columns;
        spanned[i].most = fmax(spanned[i].most, spanned[i].least);
        spanned[i].is_fixed |= cell->width > 0;
    }
}

/* The type gets smaller until the words fit side by side. */
static void measure_columns(struct grid *grid, struct column_need *needs, double room,
                            PangoLayout *layout)
{
    for (;;) {
        memset(needs, 0, grid->columns * sizeof *needs);
        for (int spanning = 0; spanning <= 1; spanning++)
            FOR_EACH (cell, &grid->cells)
                if ((cell->columns > 1) == spanning)
                    add_need(needs, cell, room, layout);
        if (sum_of(needs, grid->columns).least <= room ||
            grid->cells.items[0].text.format.size <= SMALLEST_TYPE)
            return;
        FOR_EACH (cell, &grid->cells)
            cell->text.format.size--;
    }
}

/* Room beyond the least goes to the columns that would wrap, and what is left to all alike. */
static void set_columns(struct grid *grid, double room, bool are_equal, PangoLayout *layout)
{
    AUTO_FREE struct column_need *needs = memory_zeroed(grid->columns, sizeof *needs);
    measure_columns(grid, needs, room, layout);
    double flexible = 0, widest = 0;
    for (size_t i = 0; i < grid->columns; i++) {
        flexible += !needs[i].is_fixed;
        widest = fmax(widest, needs[i].is_fixed ? 0 : needs[i].least);
    }
    for (size_t i = 0; are_equal && i < grid->columns; i++)
        if (!needs[i].is_fixed)
            needs[i].least = needs[i].most = widest;
    struct column_need all = sum_of(needs, grid->columns);
    double unwrapped = number_clamp((room - all.least) / fmax(all.most - all.least, 1), 0, 1);
    for (size_t i = 0; i < grid->columns; i++) {
        double width = needs[i].least + unwrapped * (needs[i].most - needs[i].least);
        if (!needs[i].is_fixed)
            width += fmax(room - all.most, 0) / flexible;
        grid->lefts[i + 1] = grid->lefts[i] + width;
    }
    double scale = room / grid->lefts[grid->columns];
    for (size_t i = 1; i <= grid->columns; i++)
        grid->lefts[i] *= scale;
}

static void set_rows(struct grid *grid, PangoLayout *layout)
{
    double *heights = grid->tops + 1;
    for (int spanning = 0; spanning <= 1; spanning++) {
        FOR_EACH (cell, &grid->cells) {
            if ((cell->rows > 1) != spanning)
                continue;
            double width = grid_cell_width(grid, cell) - 2 * CELL_PADDING_X;
            double lack = fmax(paragraph_height(layout, &cell->text, width) + 2 * CELL_PADDING_Y,
                               cell->least_height);
            for (size_t i = 0; i < cell->rows; i++)
                lack -= heights[cell->row + i];
            for (size_t i = 0; i < cell->rows; i++)
                heights[cell->row + i] += fmax(lack, 0) / (double)cell->rows;
        }
    }
    for (size_t i = 1; i <= grid->rows; i++)
        grid->tops[i] += grid->tops[i - 1];
}

struct grid grid_of(const struct block *block, const struct page_style *page, PangoLayout *layout)
{
    struct grid_builder builder = {.page = page};
    if (block->kind == BLOCK_TABLE)
        add_table(&builder, block);
    else if (block->kind == BLOCK_WRITING_ROOM)
        add_writing_room(&builder, block->rows);
    else if (block->kind == BLOCK_PAGE_HEAD)
        add_page_head(&builder, block);
    else
        add_fields(&builder, block);
    free(builder.taken.items);
    struct grid grid = builder.grid;
    grid.rows = grid.cells.count ? grid.rows : 0;
    grid.lefts = memory_zeroed(grid.columns + 1, sizeof *grid.lefts);
    grid.tops = memory_zeroed(grid.rows + 1, sizeof *grid.tops);
    if (grid.rows) {
        set_columns(&grid, page_text_width(page), block->style & DOC_EQUAL_COLUMNS, layout);
        set_rows(&grid, layout);
    }
    return grid;
}

void grid_free(struct grid *grid)
{
    FOR_EACH (cell, &grid->cells)
        paragraph_free(&cell->text);
    free(grid->cells.items);
    free(grid->lefts);
    free(grid->tops);
}

double grid_cell_width(const struct grid *grid, const struct grid_cell *cell)
{
    return grid->lefts[cell->column + cell->columns] - grid->lefts[cell->column];
}
