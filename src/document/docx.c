/* Writes a document for Word (Office Open XML), which breaks it into pages itself. */
#include "document/docx_styles.h"
#include "document/markup.h"
#include "document/writers.h"

#define DRAWING "http://schemas.openxmlformats.org/drawingml/2006/"
#define EDGE(side) "<w:" side " w:val='single' w:sz='4' w:space='0' w:color='000000'/>"
#define OPEN_TEXT "<w:t xml:space='preserve'>"

static const double DRAWING_UNITS_PER_POINT = 12700;
enum { SOFT_HYPHEN = 0xAD };

struct docx_writer {
    const struct page_flow *flow;
    struct docx_package package;
    size_t header, footer; /* the links to those of the present pages; 0 for none */
    int bookmarks;
    bool hides_first_number;
};

/* Word would print a soft hyphen that stood in the text, wherever the line breaks. */
static void add_text(struct buffer *out, const char *text, const char *look)
{
    AUTO_FREE struct buffer escaped = {0};
    markup_add_text(&escaped, text);
    buffer_add_text(out, "<w:r>");
    if (*look)
        buffer_printf(out, "<w:rPr>%s</w:rPr>", look);
    buffer_add_text(out, OPEN_TEXT);
    for (const char *rest = buffer_text(&escaped); *rest;) {
        uint32_t character = text_next_character(&rest);
        if (character == '\n' || character == SOFT_HYPHEN)
            buffer_printf(out, "</w:t><w:%s/>" OPEN_TEXT, character == '\n' ? "br" : "softHyphen");
        else
            text_add_character(out, character);
    }
    buffer_add_text(out, "</w:t></w:r>");
}

/* `text` stands until Word works the field out anew. */
static void add_field(struct buffer *out, const char *code, const char *text, const char *look)
{
    buffer_printf(out,
                  "<w:r><w:fldChar w:fldCharType='begin'/></w:r>"
                  "<w:r><w:instrText xml:space='preserve'> %s </w:instrText></w:r>"
                  "<w:r><w:fldChar w:fldCharType='separate'/></w:r>",
                  code);
    add_text(out, text, look);
    buffer_add_text(out, "<w:r><w:fldChar w:fldCharType='end'/></w:r>");
}

/* Captions count themselves and the text points at them, so one may add a figure of one's own. */
static void add_number(struct docx_writer *writer, struct buffer *out, const struct text_run *run,
                       bool is_in_caption, const char *look)
{
    bool is_table = run->target->kind == BLOCK_TABLE;
    AUTO_FREE char *bookmark = text_format("_Ref%d%06d", 1 + is_table, run->target->number);
    AUTO_FREE char *code =
        is_in_caption ? text_format("SEQ %s \\* ARABIC", is_table ? _("Table") : _("Figure"))
                      : text_format("REF %s \\h", bookmark);
    if (is_in_caption)
        buffer_printf(out, "<w:bookmarkStart w:id='%d' w:name='%s'/>", ++writer->bookmarks,
                      bookmark);
    add_field(out, code, run->text, look);
    if (is_in_caption)
        buffer_printf(out, "<w:bookmarkEnd w:id='%d'/>", writer->bookmarks);
}

static void open_paragraph(const struct docx_writer *writer, struct buffer *out,
                           const struct paragraph *paragraph, bool keeps_next, bool starts_page)
{
    AUTO_FREE char *breaks = text_format("%s%s", keeps_next ? "<w:keepNext/>" : "",
                                         starts_page ? "<w:pageBreakBefore/>" : "");
    buffer_add_text(out, "<w:p><w:pPr>");
    docx_styles_apply(out, writer->flow, paragraph, breaks);
    buffer_add_text(out, "</w:pPr>");
}

static void add_paragraph(struct docx_writer *writer, struct buffer *out,
                          const struct paragraph *paragraph, bool keeps_next, bool starts_page)
{
    enum paragraph_role role = paragraph->role;
    open_paragraph(writer, out, paragraph, keeps_next, starts_page);
    FOR_EACH (run, &paragraph->runs) {
        AUTO_FREE struct buffer look = {0};
        buffer_add_text(&look, run->bold ? "<w:b/>" : "");
        if (run->red)
            buffer_printf(&look, "<w:color w:val='%06X'/>", INK_WARNING);
        if (paragraph->format.size != paragraph_format_of(writer->flow->page, role).size)
            buffer_printf(&look, "<w:sz w:val='%ld'/>", lround(2 * paragraph->format.size));
        buffer_add_text(&look, run->subscript ? "<w:vertAlign w:val='subscript'/>" : "");
        if (run->target)
            add_number(writer, out, run, role == ROLE_TABLE_CAPTION || role == ROLE_FIGURE_CAPTION,
                       buffer_text(&look));
        else
            add_text(out, run->text, buffer_text(&look));
    }
    buffer_add_text(out, "</w:p>");
}

/* A table has no space of its own below it, and two that touch become one. */
static void add_space(struct buffer *out, double height, bool keeps_next, const char *section)
{
    buffer_printf(out,
                  "<w:p><w:pPr>%s<w:spacing w:after='0' w:line='%ld' w:lineRule='exact'/>%s"
                  "</w:pPr></w:p>",
                  keeps_next ? "<w:keepNext/>" : "", twips(height), section);
}

static void open_cell(struct buffer *out, const struct grid *grid, const struct grid_cell *cell,
                      size_t row)
{
    static const char *const BORDERS[] = {[BORDER_BELOW] = EDGE("bottom"),
                                          [BORDER_AROUND] = EDGE("top") EDGE("left") EDGE("bottom")
                                              EDGE("right")};
    buffer_printf(out, "<w:tc><w:tcPr><w:tcW w:w='%ld' w:type='dxa'/>",
                  twips(grid_cell_width(grid, cell)));
    if (cell->columns > 1)
        buffer_printf(out, "<w:gridSpan w:val='%zu'/>", cell->columns);
    if (cell->rows > 1)
        buffer_printf(out, "<w:vMerge w:val='%s'/>", row == cell->row ? "restart" : "continue");
    if (cell->border != BORDER_NONE)
        buffer_printf(out, "<w:tcBorders>%s</w:tcBorders>", BORDERS[cell->border]);
    if (cell->is_shaded)
        buffer_printf(out, "<w:shd w:val='clear' w:color='auto' w:fill='%06X'/>", CELL_SHADE);
    buffer_printf(out, "<w:vAlign w:val='%s'/></w:tcPr>",
                  grid->is_form_fields ? "bottom" : "center");
}

/* `cells` has, for each column, the last cell that began in it. Word wants a cell in every place,
 * also in those that are covered from above or left empty. */
static void add_row(struct docx_writer *writer, struct buffer *out, const struct flow_item *item,
                    size_t row, const struct grid_cell *const *cells, bool starts_page)
{
    const struct grid *grid = &item->grid;
    bool keeps_next =
        row + 1 < grid->rows ? item->within || row < grid->head_rows : item->with_next;
    double least_height = 0;
    for (size_t i = 0; i < grid->columns; i++)
        if (cells[i] && cells[i]->row == row)
            least_height = fmax(least_height, cells[i]->least_height);
    /* Lines to write on grow with what is typed, perhaps past a page. */
    bool is_whole =
        !grid->is_form_fields && grid->tops[row + 1] - grid->tops[row] < TALLEST_WHOLE_ROW;
    buffer_printf(out, "<w:tr><w:trPr>%s", is_whole ? "<w:cantSplit/>" : "");
    if (least_height > 0)
        buffer_printf(out, "<w:trHeight w:val='%ld'/>", twips(least_height));
    buffer_printf(out, "%s</w:trPr>", row < grid->head_rows ? "<w:tblHeader/>" : "");
    for (size_t column = 0; column < grid->columns;) {
        struct grid_cell empty = {row, column, 1, 1,
                                  .text = paragraph_new(writer->flow->page, ROLE_CELL)};
        const struct grid_cell *cell = cells[column];
        cell = cell && row < cell->row + cell->rows ? cell : &empty;
        open_cell(out, grid, cell, row);
        add_paragraph(writer, out, cell->row == row ? &cell->text : &empty.text, keeps_next,
                      starts_page);
        buffer_add_text(out, "</w:tc>");
        column += cell->columns;
    }
    buffer_add_text(out, "</w:tr>");
}

static void add_grid(struct docx_writer *writer, struct buffer *out, const struct flow_item *item,
                     bool starts_page)
{
    const struct grid *grid = &item->grid;
    long across = twips(CELL_PADDING_X), down = twips(CELL_PADDING_Y);
    buffer_printf(out,
                  "<w:tbl><w:tblPr><w:tblW w:w='%ld' w:type='dxa'/><w:tblLayout w:type='fixed'/>"
                  "<w:tblCellMar><w:top w:w='%ld' w:type='dxa'/><w:left w:w='%ld' w:type='dxa'/>"
                  "<w:bottom w:w='%ld' w:type='dxa'/><w:right w:w='%ld' w:type='dxa'/>"
                  "</w:tblCellMar></w:tblPr><w:tblGrid>",
                  twips(grid->lefts[grid->columns]), down, across, down, across);
    for (size_t i = 0; i < grid->columns; i++)
        buffer_printf(out, "<w:gridCol w:w='%ld'/>",
                      twips(grid->lefts[i + 1]) - twips(grid->lefts[i]));
    buffer_add_text(out, "</w:tblGrid>");
    AUTO_FREE const struct grid_cell **cells = memory_zeroed(grid->columns, sizeof(void *));
    const struct grid_cell *next = grid->cells.items, *end = next + grid->cells.count;
    for (size_t row = 0; row < grid->rows; row++) {
        for (; next < end && next->row == row; next++)
            cells[next->column] = next;
        add_row(writer, out, item, row, cells, starts_page && row == 0);
    }
    buffer_add_text(out, "</w:tbl>");
}

static bool add_picture(struct docx_writer *writer, struct buffer *out,
                        const struct flow_picture *picture, const char *caption,
                        struct error *error)
{
    AUTO_FREE struct buffer png = {0}, description = {0};
    if (!figure_render(picture->figure, FIGURE_PNG, &png, error))
        return false;
    size_t id = docx_package_add_png(&writer->package, &png);
    long width = lround(picture->width * DRAWING_UNITS_PER_POINT);
    long height = lround(picture->height * DRAWING_UNITS_PER_POINT);
    markup_add_text(&description, caption ? caption : "");
    buffer_printf(
        out,
        "<w:r><w:drawing><wp:inline distT='0' distB='0' distL='0' distR='0' xmlns:wp='" DRAWING
        "wordprocessingDrawing' xmlns:a='" DRAWING "main' xmlns:pic='" DRAWING "picture'>"
        "<wp:extent cx='%ld' cy='%ld'/><wp:docPr id='%zu' name='image%zu' descr='%s'/>"
        "<a:graphic><a:graphicData uri='" DRAWING "picture'><pic:pic>"
        "<pic:nvPicPr><pic:cNvPr id='%zu' name='image%zu'/><pic:cNvPicPr/></pic:nvPicPr>"
        "<pic:blipFill><a:blip r:embed='rId%zu'/><a:stretch><a:fillRect/></a:stretch>"
        "</pic:blipFill><pic:spPr><a:xfrm><a:off x='0' y='0'/><a:ext cx='%ld' cy='%ld'/></a:xfrm>"
        "<a:prstGeom prst='rect'><a:avLst/></a:prstGeom></pic:spPr>"
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>",
        width, height, id, id, buffer_text(&description), id, id, id, width, height);
    return true;
}

/* Word describes a run of pages at its end. */
static char *describe_pages(struct docx_writer *writer)
{
    const struct page_style *page = writer->flow->page;
    struct buffer out = {0};
    buffer_add_text(&out, "<w:sectPr>");
    if (writer->header)
        buffer_printf(&out, "<w:headerReference w:type='default' r:id='rId%zu'/>", writer->header);
    if (writer->footer)
        buffer_printf(&out, "<w:footerReference w:type='default' r:id='rId%zu'/>", writer->footer);
    buffer_printf(&out,
                  "<w:pgSz w:w='%ld' w:h='%ld'/><w:pgMar w:top='%ld' w:right='%ld' w:bottom='%ld' "
                  "w:left='%ld' w:header='%ld' w:footer='%ld' w:gutter='0'/>%s</w:sectPr>",
                  twips(PAGE_WIDTH), twips(PAGE_HEIGHT), twips(page->top), twips(page->right),
                  twips(page->bottom), twips(page->left), twips(PAGE_EDGE), twips(PAGE_EDGE),
                  writer->hides_first_number ? "<w:titlePg/>" : "");
    writer->hides_first_number = false;
    return out.data;
}

static void change_header(struct docx_writer *writer, struct buffer *out,
                          const struct flow_item *head)
{
    if (head->starts_page) {
        AUTO_FREE char *section = describe_pages(writer);
        add_space(out, 1, false, section);
    }
    AUTO_FREE struct buffer header = {0};
    if (head->grid.rows)
        add_grid(writer, &header, head, false);
    add_space(&header, head->text.format.after, false, "");
    writer->header = docx_package_add_xml(&writer->package, "header", "hdr", header.data);
}

static void add_page_numbers(struct docx_writer *writer)
{
    AUTO_FREE struct buffer footer = {0};
    struct paragraph line = paragraph_new(writer->flow->page, ROLE_CELL);
    line.format.alignment = ALIGN_CENTRE;
    open_paragraph(writer, &footer, &line, false, false);
    add_field(&footer, "PAGE", "1", "");
    buffer_add_text(&footer, "</w:p>");
    writer->footer = docx_package_add_xml(&writer->package, "footer", "ftr", footer.data);
}

static bool add_item(struct docx_writer *writer, struct buffer *out, const struct flow_item *item,
                     struct error *error)
{
    switch (item->kind) {
    case FLOW_TEXT:
        add_paragraph(writer, out, &item->text, item->with_next, item->starts_page);
        break;
    case FLOW_PICTURES:
        open_paragraph(writer, out, &item->text, item->with_next, item->starts_page);
        FOR_EACH (picture, &item->pictures)
            if (!add_picture(writer, out, picture, item->source->text, error))
                return false;
        buffer_add_text(out, "</w:p>");
        break;
    case FLOW_GRID:
        add_grid(writer, out, item, item->starts_page);
        add_space(out, item->text.format.after, item->with_next, "");
        break;
    case FLOW_PAGE_HEAD:
        change_header(writer, out, item);
    }
    return true;
}

bool docx_render(const struct document *document, struct buffer *bytes, struct error *error)
{
    /* Text is only measured here, and Word brings the letters of the language. */
    if (!canvas_check_fonts("en", error))
        return false;
    struct page_flow flow = flow_of(document);
    struct docx_writer writer = {&flow, .hides_first_number = document_has_title_page(document)};
    docx_styles_add(&writer.package, &flow);
    if (!document->numbers_own_pages)
        add_page_numbers(&writer);
    AUTO_FREE struct buffer body = {0};
    bool written = true;
    FOR_EACH (item, &flow.items)
        written = written && add_item(&writer, &body, item, error);
    AUTO_FREE char *section = describe_pages(&writer);
    buffer_add_text(&body, section);
    written =
        written && docx_package_write(&writer.package, document->title, body.data, bytes, error);
    docx_package_free(&writer.package);
    flow_free(&flow);
    return written;
}
