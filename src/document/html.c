/* Writes a document as one self-contained page that prints on A4. */
#include "document/markup.h"
#include "document/writers.h"

static const char STYLE[] =
    "@page { size: A4; margin: 15mm 14mm 16mm 20mm;\n"
    "  @bottom-center { content: counter(page); font: 9pt sans-serif } }\n"
    "html { font: 10pt/1.35 'Liberation Sans', Arial, sans-serif; color: #1a1a1a;\n"
    "  background: #fff }\n"
    "body { max-width: 176mm; margin: 0 auto; overflow-wrap: break-word }\n"
    "@media screen { body { padding: 12mm 4mm } section.page { margin-top: 10mm } }\n"
    "@media print { body { padding: 0 1pt } }\n"
    "h1 { font-size: 17pt; line-height: 1.2; margin: 0 0 3mm }\n"
    "h2 { font-size: 13pt; margin: 6mm 0 2mm; border-bottom: .8pt solid #555 }\n"
    "h3 { font-size: 11pt; margin: 4mm 0 1.5mm }\n"
    "h1, h2, h3, caption, .lead { break-after: avoid }\n"
    "p, ul, ol { margin: 1.5mm 0; orphans: 3; widows: 3 }\n"
    ".note, figcaption { font-size: 8.5pt; color: #444 }\n"
    ".warning { border: 1pt solid #b3261e; color: #b3261e; font-weight: bold; padding: 1mm 3mm }\n"
    ".capital::first-letter { text-transform: uppercase }\n"
    ".unbroken { white-space: nowrap }\n"
    ".centre { text-align: center }\n"
    ".page { break-before: page }\n"
    ".page > :first-child, figure figure { margin-top: 0; margin-bottom: 0 }\n"
    ".together, figure, tr, .writing { break-inside: avoid }\n"
    ".pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 4mm; align-items: start }\n"
    "section:empty { display: none }\n"
    ".title { display: flex; flex-direction: column; justify-content: space-between;\n"
    "  min-height: 255mm; font-size: 12pt; break-after: page } p.number { text-align: right }\n"
    /* A browser repeats only the head of a table on every sheet. */
    ".headed { display: table; table-layout: fixed; width: 100% }\n"
    ".headed > header { display: table-header-group; break-inside: avoid }\n"
    ".running { display: flex; justify-content: space-between; align-items: center; gap: 4mm;\n"
    "  font-size: 8.5pt; padding-bottom: 1mm }\n"
    "figure { margin: 2mm 0 }\n"
    "svg { display: block; max-width: 100%; height: auto; margin: 0 auto }\n"
    "table { width: 100%; border-collapse: collapse; margin: 2mm 0; font-size: 9pt }\n"
    "caption { text-align: left; font-weight: bold; padding-bottom: 1mm }\n"
    "th, td { border: .5pt solid #888; padding: .45mm 1.6mm }\n"
    "th { background: #f0f0f0; print-color-adjust: exact; -webkit-print-color-adjust: exact }\n"
    ".figures td { text-align: center; max-width: 70mm }\n"
    ".figures td:first-child, .figures th:first-child, table .left { text-align: left }\n"
    "table td.number { text-align: right; white-space: nowrap }\n"
    ".bare { font-size: inherit } .bare td { border: 0 }\n"
    ".total { font-weight: bold }\n"
    ".fail { font-weight: bold; color: #b3261e }\n"
    ".facts { font-size: inherit; table-layout: fixed }\n"
    ".facts th, .facts td { border: 0; background: none; padding-left: 0; vertical-align: top }\n"
    ".facts th { width: 38%; text-align: left; font-weight: normal; color: #444 }\n"
    ".points td, .answer { text-align: center }\n"
    ".facts td.blank { border-bottom: .5pt solid #555 }\n"
    ".writing div { min-height: 7.5mm; line-height: 7.5mm; border-bottom: .5pt solid #999 }\n";

/* Closer than a report's, so that a page of the form is one sheet of paper. */
static const char FORM_STYLE[] =
    "html { font-size: 9.5pt; line-height: 1.25 }\n"
    "h1 { font-size: 15pt; margin: 2mm 0 1mm } h2 { font-size: 12pt; margin: 2mm 0 }\n"
    "h3 { font-size: 10pt; margin: 3mm 0 1mm }\n"
    "table { margin: 1mm 0 } th, td { padding: .4mm 1.2mm } p { margin: 1mm 0 }\n"
    ".facts th { width: 46% } .facts th, .facts td { vertical-align: bottom }\n"
    ".points th { font-weight: normal }\n"
    ".repeat { white-space: pre; min-width: 5mm } .answer { width: 30%; white-space: nowrap }\n"
    ".blank { height: 6mm; min-width: 7mm }\n"
    ".signing th, .signing td { padding-top: 2mm }\n";

static const struct {
    const char *tag, *class;
} ELEMENTS[BLOCK_KIND_COUNT] = {
    [BLOCK_SECTION] = {"section"},
    [BLOCK_TITLE_PAGE] = {"section", "title"},
    [BLOCK_PAGE_HEAD] = {"div", "running"},
    [BLOCK_PARAGRAPH] = {"p"},
    [BLOCK_RUN] = {"span"},
    [BLOCK_LIST] = {"ul"},
    [BLOCK_ITEM] = {"li"},
    [BLOCK_TABLE] = {"table"},
    [BLOCK_TABLE_HEAD] = {"thead"},
    [BLOCK_ROW] = {"tr"},
    [BLOCK_CELL] = {"td"},
    [BLOCK_FIELDS] = {"table", "facts"},
    [BLOCK_SIGNATURES] = {"table", "facts signing"},
    [BLOCK_FIELD] = {"tr"},
    [BLOCK_WRITING_ROOM] = {"div", "writing"},
    [BLOCK_FIGURE] = {"figure"},
};

static const struct {
    enum block_style style;
    const char *class;
} CLASSES[] = {
    {DOC_NOTE, "note"},        {DOC_WARNING, "warning"},  {DOC_ANSWER, "answer"},
    {DOC_FAILED, "fail"},      {DOC_BOLD, "total"},       {DOC_CAPITALIZED, "capital"},
    {DOC_NO_WRAP, "unbroken"}, {DOC_LINES, "repeat"},     {DOC_LEFT, "left"},
    {DOC_RIGHT, "number"},     {DOC_LABELLED, "figures"}, {DOC_BLANK, "blank"},
    {DOC_NEW_PAGE, "page"},    {DOC_BARE, "bare"},        {DOC_TOGETHER, "together"},
    {DOC_WITH_NEXT, "lead"},
};

struct html_writer {
    struct buffer *out;
    struct error *error;
    int charts;
    bool failed;
};

/* NULL for text that needs no element. */
static const char *tag_of(const struct block *block, const struct block *parent)
{
    if (block->kind == BLOCK_RUN && !block->style && parent->kind != BLOCK_PAGE_HEAD)
        return NULL;
    if (block->kind == BLOCK_HEADING)
        return block->level == 1 ? "h1" : block->level == 2 ? "h2" : "h3";
    if (block->style & DOC_SUBSCRIPT)
        return "sub";
    if (block->kind == BLOCK_LIST && block->style & DOC_NUMBERED)
        return "ol";
    return block->style & DOC_HEADER ? "th" : ELEMENTS[block->kind].tag;
}

static void add_classes(struct buffer *out, const struct block *block)
{
    AUTO_FREE struct buffer classes = {0};
    if (ELEMENTS[block->kind].class)
        buffer_add_text(&classes, ELEMENTS[block->kind].class);
    if (block->figure.diagram)
        buffer_add_text(&classes, "diagram");
    if (block->style & DOC_CENTRED)
        buffer_add_item(&classes, " ", block->kind == BLOCK_TABLE ? "points" : "centre");
    for (size_t i = 0; i < COUNT_OF(CLASSES); i++)
        if (block->style & CLASSES[i].style)
            buffer_add_item(&classes, " ", CLASSES[i].class);
    if (classes.size)
        buffer_printf(out, " class='%s'", classes.data);
}

static void open_element(struct buffer *out, const char *tag, const struct block *block)
{
    buffer_printf(out, "<%s", tag);
    if (block->kind == BLOCK_CELL && block->rows)
        buffer_printf(out, " rowspan=%d", block->rows);
    if (block->columns)
        buffer_printf(out, " colspan=%d", block->columns);
    add_classes(out, block);
    if (block->width_mm)
        buffer_printf(out, " style='width: %dmm'", block->width_mm);
    else if (block->style & DOC_EQUAL_COLUMNS)
        buffer_add_text(out, " style='table-layout: fixed'");
    buffer_add_text(out, block->style & DOC_EDITABLE ? " contenteditable>" : ">");
}

static void add_element(struct buffer *out, const char *tag, const char *text)
{
    buffer_printf(out, "<%s>", tag);
    markup_add_text(out, text);
    buffer_printf(out, "</%s>\n", tag);
}

static void add_caption(struct buffer *out, const struct block *block)
{
    if (!block->text)
        return;
    AUTO_FREE char *caption = doc_caption(block);
    add_element(out, block->kind == BLOCK_TABLE ? "caption" : "figcaption", caption);
}

/* Every SVG from cairo numbers its glyphs and clips from 0, but a page has one space of ids.
 * No user's text is touched: quotes in it have been escaped. */
static void add_with_own_ids(struct html_writer *page, const char *svg)
{
    static const char *const BEFORE_ID[] = {" id=\"", "href=\"#", "=\"url(#"};
    page->charts++;
    for (const char *next = svg; *next; next++) {
        buffer_add_byte(page->out, *next);
        if (*next != '"' && *next != '#')
            continue;
        for (size_t i = 0; i < COUNT_OF(BEFORE_ID); i++) {
            size_t length = strlen(BEFORE_ID[i]);
            if ((size_t)(next + 1 - svg) >= length &&
                text_starts_with(next + 1 - length, BEFORE_ID[i]))
                buffer_printf(page->out, "c%d-", page->charts);
        }
    }
}

static void add_drawing(struct html_writer *page, const struct figure *figure)
{
    AUTO_FREE struct buffer file = {0};
    page->failed = page->failed || !figure_render(figure, FIGURE_SVG, &file, page->error);
    if (!page->failed)
        add_with_own_ids(page, strstr(buffer_text(&file), "<svg"));
}

/* NOLINTBEGIN(misc-no-recursion): the code sets the depth of the tree, never an input */
static void add_children(struct html_writer *page, const struct block *parent);

static void add_figure(struct html_writer *page, const struct block *block)
{
    if (!block->children.count) {
        add_drawing(page, &block->figure);
    } else {
        buffer_add_text(page->out, "<div class='pair'>");
        add_children(page, block);
        buffer_add_text(page->out, "</div>\n");
    }
    add_caption(page->out, block);
}

static void add_contents(struct html_writer *page, const struct block *block)
{
    struct buffer *out = page->out;
    switch (block->kind) {
    case BLOCK_RUN:
        markup_add_text(out, block->text);
        break;
    case BLOCK_HEADING:
        if (block->number)
            buffer_printf(out, "%s ", doc_heading_number(block).text);
        add_children(page, block);
        break;
    case BLOCK_FIELD:
        add_element(out, "th", block->text);
        buffer_add_text(out, block->children.count ? "<td>" : "<td class='blank' contenteditable>");
        add_children(page, block);
        buffer_add_text(out, "</td>\n");
        break;
    case BLOCK_WRITING_ROOM:
        for (int i = 0; i < block->rows; i++)
            buffer_add_text(out, "<div><br></div>");
        break;
    case BLOCK_FIGURE:
        add_figure(page, block);
        break;
    default:
        add_caption(out, block);
        add_children(page, block);
    }
}

static void add_children(struct html_writer *page, const struct block *parent)
{
    bool is_headed = false;
    FOR_EACH (child, &parent->children) {
        const char *tag = tag_of(*child, parent);
        bool is_head = (*child)->kind == BLOCK_PAGE_HEAD;
        if (is_head)
            buffer_add_text(page->out, is_headed ? "</div><div class='headed page'><header>"
                                                 : "<div class='headed'><header>");
        if (tag)
            open_element(page->out, tag, *child);
        add_contents(page, *child);
        if (tag)
            buffer_printf(page->out, "</%s>\n%s", tag, is_head ? "</header>" : "");
        is_headed |= is_head;
    }
    buffer_add_text(page->out, is_headed ? "</div>" : "");
}
/* NOLINTEND(misc-no-recursion) */

bool html_render(const struct document *document, struct buffer *bytes, struct error *error)
{
    buffer_add_text(bytes, "<!DOCTYPE html>\n<html lang=\"");
    markup_add_text(bytes, document->language);
    buffer_add_text(bytes,
                    "\">\n<head>\n<meta charset=\"utf-8\">\n"
                    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    add_element(bytes, "title", document->title);
    buffer_printf(bytes, "<style>\n%s%s", STYLE, document->is_form ? FORM_STYLE : "");
    if (document->numbers_own_pages || document_has_title_page(document))
        buffer_printf(bytes, "@page %s{ @bottom-center { content: none } }\n",
                      document->numbers_own_pages ? "" : ":first ");
    buffer_add_text(bytes, "</style>\n</head>\n<body>");
    struct html_writer page = {.out = bytes, .error = error};
    add_children(&page, &document->body);
    buffer_add_text(bytes, "</body>\n</html>\n");
    return !page.failed;
}
