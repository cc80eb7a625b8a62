/* Draws a document's pages as PDF. Its text stays text, and its charts stay drawings. */
#include <cairo-pdf.h>

#include "base/core/charset.h"
#include "document/pagination.h"
#include "document/writers.h"

static const double BASELINE = 0.33; /* below the middle of a line, in sizes of the type */

struct pdf_writer {
    const struct page_flow *flow;
    struct canvas canvas;
    double top, bottom; /* only what lies between these is drawn */
    int section;        /* the last in the outline */
};

/* The lines that paragraph_height() has left in the layout. */
static void draw_lines(struct pdf_writer *writer, const struct paragraph *paragraph, double x,
                       double y)
{
    double pitch = paragraph_pitch(paragraph), middle = y + pitch / 2;
    PangoLayoutIter *line = pango_layout_get_iter(writer->flow->layout);
    canvas_colour(&writer->canvas, 0, 1);
    do {
        PangoRectangle box;
        pango_layout_iter_get_line_extents(line, NULL, &box);
        cairo_move_to(writer->canvas.cairo, x + pango_units_to_double(box.x),
                      middle + BASELINE * paragraph->format.size);
        if (middle >= writer->top && middle < writer->bottom)
            pango_cairo_show_layout_line(writer->canvas.cairo,
                                         pango_layout_iter_get_line_readonly(line));
        middle += pitch;
    } while (pango_layout_iter_next_line(line));
    pango_layout_iter_free(line);
    cairo_new_path(writer->canvas.cairo);
}

static void draw_paragraph(struct pdf_writer *writer, const struct paragraph *paragraph, double y)
{
    const struct page_flow *flow = writer->flow;
    paragraph_height(flow->layout, paragraph, page_text_width(flow->page));
    draw_lines(writer, paragraph, flow->page->left, y);
}

static void draw_cell(struct pdf_writer *writer, const struct grid *grid,
                      const struct grid_cell *cell, double origin)
{
    struct canvas *canvas = &writer->canvas;
    double y = origin + grid->tops[cell->row], end = origin + grid->tops[cell->row + cell->rows];
    double top = fmax(y, writer->top), bottom = fmin(end, writer->bottom);
    if (bottom - top < 1)
        return;
    double x = writer->flow->page->left + grid->lefts[cell->column];
    double width = grid_cell_width(grid, cell);
    if (cell->is_shaded)
        canvas_box(canvas, x, top, width, bottom - top, CELL_SHADE);
    canvas_pen(canvas, INK, 0.5, NULL);
    if (cell->border == BORDER_AROUND) {
        cairo_rectangle(canvas->cairo, x, top, width, bottom - top);
        cairo_stroke(canvas->cairo);
    } else if (cell->border == BORDER_BELOW) {
        canvas_line(canvas, x, bottom, x + width, bottom);
    }
    double height = paragraph_height(writer->flow->layout, &cell->text, width - 2 * CELL_PADDING_X);
    double spare = end - y - height - 2 * CELL_PADDING_Y;
    bool is_cut = end - y > bottom - top + 1; /* its lines must then meet those of the cut */
    y += CELL_PADDING_Y + (is_cut ? 0 : grid->is_form_fields ? spare : spare / 2);
    draw_lines(writer, &cell->text, x + CELL_PADDING_X, y);
}

static void draw_pictures(struct pdf_writer *writer, const struct flow_pictures *pictures, double y)
{
    cairo_t *cairo = writer->canvas.cairo;
    double x = writer->flow->page->left + page_text_width(writer->flow->page) / 2;
    FOR_EACH (picture, pictures)
        x -= picture->width / 2;
    FOR_EACH (picture, pictures) {
        cairo_save(cairo);
        cairo_translate(cairo, x, y);
        cairo_scale(cairo, picture->scale, picture->scale);
        figure_draw(&writer->canvas, picture->figure);
        cairo_restore(cairo);
        x += picture->width;
    }
}

static void draw_piece(struct pdf_writer *writer, struct page_piece piece)
{
    double origin = piece.y - piece.from;
    writer->top = piece.y;
    writer->bottom = origin + piece.to;
    if (piece.item->kind == FLOW_TEXT)
        draw_paragraph(writer, &piece.item->text, origin);
    draw_pictures(writer, &piece.item->pictures, origin);
    FOR_EACH (cell, &piece.item->grid.cells)
        draw_cell(writer, &piece.item->grid, cell, origin);
}

/* A line that the pages add to the flow. It frees `line`. */
static void draw_line(struct pdf_writer *writer, struct paragraph line, const char *text, double y)
{
    writer->top = 0;
    writer->bottom = PAGE_HEIGHT;
    paragraph_add(&line, text, 0);
    draw_paragraph(writer, &line, y);
    paragraph_free(&line);
}

static void draw_continuation(struct pdf_writer *writer, const struct flow_item *table, double y)
{
    AUTO_FREE char *notice = text_format(_("Table %d, continued"), table->source->number);
    if (table->source->number)
        draw_line(writer, paragraph_new(writer->flow->page, ROLE_TABLE_CAPTION), notice, y);
    draw_piece(writer, (struct page_piece){table, 0, table->grid.tops[table->grid.head_rows],
                                           y + pagination_notice_height(writer->flow, table)});
}

/* The heading has just been drawn, so its text is in the layout. */
static void add_to_outline(struct pdf_writer *writer, const struct page_piece *piece, int number)
{
    enum paragraph_role role = piece->item->text.role;
    if (piece->from > 0 || (role != ROLE_SECTION && role != ROLE_SUBSECTION))
        return;
    AUTO_FREE char *link = text_format("page=%d pos=[0 %.0f]", number, piece->y);
    int entry = cairo_pdf_surface_add_outline(cairo_get_target(writer->canvas.cairo),
                                              role == ROLE_SECTION ? CAIRO_PDF_OUTLINE_ROOT
                                                                   : writer->section,
                                              pango_layout_get_text(writer->flow->layout), link, 0);
    writer->section = role == ROLE_SECTION ? entry : writer->section;
}

static void draw_page(struct pdf_writer *writer, const struct printed_page *page, int number)
{
    const struct document *document = writer->flow->document;
    if (page->head)
        draw_piece(writer, (struct page_piece){page->head, 0, page->head->height, PAGE_EDGE});
    if (page->continued)
        draw_continuation(writer, page->continued, page->top);
    FOR_EACH (piece, &page->pieces) {
        draw_piece(writer, *piece);
        add_to_outline(writer, piece, number);
    }
    if (!document->numbers_own_pages && (number > 1 || !document_has_title_page(document))) {
        struct paragraph foot = paragraph_new(writer->flow->page, ROLE_CELL);
        foot.format.alignment = ALIGN_CENTRE;
        draw_line(writer, foot, number_fixed(number, 0).text,
                  PAGE_HEIGHT - PAGE_EDGE - paragraph_pitch(&foot));
    }
    cairo_show_page(writer->canvas.cairo);
}

bool pdf_render(const struct document *document, struct buffer *bytes, struct error *error)
{
    if (!canvas_check_fonts(document->language, error))
        return false;
    struct page_flow flow = flow_of(document);
    struct printed_pages pages = pagination_of(&flow);
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(canvas_gather, bytes, PAGE_WIDTH, PAGE_HEIGHT);
    AUTO_FREE char *title = charset_printable(document->title, "");
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, PACKAGE_STRING);
    struct pdf_writer writer = {&flow, canvas_open(surface, document->language),
                                .section = CAIRO_PDF_OUTLINE_ROOT};
    for (size_t i = 0; i < pages.count; i++)
        draw_page(&writer, &pages.items[i], (int)i + 1);
    cairo_status_t status = cairo_status(writer.canvas.cairo);
    canvas_close(&writer.canvas);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    pagination_free(&pages);
    flow_free(&flow);
    return !status || FAIL(error, _("cannot draw the pages: %s"), cairo_status_to_string(status));
}
