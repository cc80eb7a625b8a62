#include "document/html.h"

#include <string.h>

#include "base/core/text.h"
#include "document/markup.h"
#include "store/output.h"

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
    ".pair > :not(table) { min-width: 0 }\n"
    "figure { margin: 2mm 0 }\n"
    "svg { display: block; max-width: 100%; height: auto; margin: 0 auto }\n"
    "table { width: 100%; border-collapse: collapse; margin: 2mm 0; font-size: 9pt }\n"
    "caption { text-align: left; font-weight: bold; padding-bottom: 1mm }\n"
    "th, td { border: .5pt solid #888; padding: .45mm 1.6mm }\n"
    "th { background: #f0f0f0; print-color-adjust: exact; -webkit-print-color-adjust: exact }\n"
    ".figures td { text-align: center; max-width: 70mm }\n"
    ".figures td:first-child, .figures th:first-child, table .left { text-align: left }\n"
    "table td.number { text-align: right; white-space: nowrap }\n"
    ".total { font-weight: bold }\n"
    ".fail { font-weight: bold; color: #b3261e }\n"
    ".facts { font-size: inherit; table-layout: fixed }\n"
    ".facts th, .facts td { border: 0; background: none; padding-left: 0; vertical-align: top }\n"
    ".facts th { width: 38%; text-align: left; font-weight: normal; color: #444 }\n"
    ".facts td.blank { border-bottom: .5pt solid #555 }\n"
    ".writing div { min-height: 7.5mm; line-height: 7.5mm; border-bottom: .5pt solid #999 }\n"
    ".diagram { display: grid; grid-auto-columns: 1fr 8mm; grid-auto-rows: minmax(5mm, auto);\n"
    "  margin: 2mm 0; font-size: 8.5pt; line-height: 1.2 }\n"
    ".diagram div { display: grid; place-content: center; position: relative }\n"
    ".diagram .block { padding: 1.5mm; border: .7pt solid #1a1a1a; text-align: center }\n"
    ".arrow { height: 0; align-self: center; border-top: .7pt solid #1a1a1a }\n"
    ".arrow::after { content: ''; position: absolute; right: .3mm; top: -1mm; width: 1.5mm;\n"
    "  height: 1.5mm; border: solid #1a1a1a; border-width: .7pt .7pt 0 0; rotate: 45deg }\n"
    ".arrow.west { rotate: 180deg }\n"
    ".arrow.north, .arrow.south { width: 5mm; margin: 2.4mm auto; rotate: 90deg }\n"
    ".arrow.north { rotate: -90deg }\n";

struct html {
    struct buffer text;
    const char *language;
    struct open_tags ARRAY_OF(const char *) open_tags;
    int charts;
    struct error failure;
};

struct html *html_new(const char *language, const char *title)
{
    struct html *page = NEW(struct html);
    page->language = language;
    buffer_add_text(&page->text, "<!DOCTYPE html>\n<html lang=\"");
    markup_add_text(&page->text, language);
    buffer_add_text(&page->text,
                    "\">\n<head>\n<meta charset=\"utf-8\">\n"
                    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    html_element(page, "title", "%s", title);
    buffer_printf(&page->text, "<style>\n%s</style>\n</head>\n", STYLE);
    ARRAY_PUSH(&page->open_tags, "html");
    html_open(page, "body");
    return page;
}

void html_free(struct html *page)
{
    if (!page)
        return;
    buffer_free(&page->text);
    free(page->open_tags.items);
    free(page);
}

bool html_save(struct html *page, const char *path, struct error *error)
{
    while (page->open_tags.count)
        html_close(page);
    if (page->failure.text[0])
        return FAIL(error, "%s: %s", path, page->failure.text);
    return output_write(path, &page->text, error);
}

void html_open(struct html *page, const char *tag)
{
    buffer_printf(&page->text, "<%s>", tag);
    ARRAY_PUSH(&page->open_tags, tag);
}

void html_close(struct html *page)
{
    const char *tag = page->open_tags.items[--page->open_tags.count];
    buffer_printf(&page->text, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

static PRINTF_LIKE(2, 0) void add_text(struct html *page, const char *format, va_list arguments)
{
    struct buffer plain = {0};
    buffer_vprintf(&plain, format, arguments);
    markup_add_text(&page->text, buffer_text(&plain));
    buffer_free(&plain);
}

void html_text(struct html *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_text(page, format, arguments);
    va_end(arguments);
}

void html_element(struct html *page, const char *tag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    html_open(page, tag);
    add_text(page, format, arguments);
    html_close(page);
    va_end(arguments);
}

void html_row(struct html *page, const char *cell_tag, ...)
{
    va_list cells;
    va_start(cells, cell_tag);
    html_open(page, "tr");
    for (const char *text; (text = va_arg(cells, const char *));)
        html_element(page, cell_tag, "%s", text);
    html_close(page);
    va_end(cells);
}

void html_fact(struct html *page, const char *name, const char *value)
{
    bool known = value && *value;
    html_open(page, "tr");
    html_element(page, "th", "%s", name);
    html_element(page, known ? "td" : "td class='blank' contenteditable", "%s", known ? value : "");
    html_close(page);
}

void html_writing_room(struct html *page, int lines)
{
    html_open(page, "div class='writing' contenteditable");
    for (int i = 0; i < lines; i++)
        buffer_add_text(&page->text, "<div><br></div>");
    html_close(page);
}

/* Every SVG from cairo numbers its glyphs and clips from 0, but a page has one space of ids.
 * No user's text is touched: quotes in it have been escaped. */
static void add_with_own_ids(struct html *page, const char *svg)
{
    static const char *const BEFORE_ID[] = {" id=\"", "href=\"#", "=\"url(#"};
    page->charts++;
    for (const char *next = svg; *next; next++) {
        buffer_add_byte(&page->text, *next);
        if (*next != '"' && *next != '#')
            continue;
        for (size_t i = 0; i < COUNT_OF(BEFORE_ID); i++) {
            size_t length = strlen(BEFORE_ID[i]);
            if ((size_t)(next + 1 - svg) >= length &&
                text_starts_with(next + 1 - length, BEFORE_ID[i]))
                buffer_printf(&page->text, "c%d-", page->charts);
        }
    }
}

void html_chart(struct html *page, const struct chart *chart, const char *caption)
{
    struct buffer file = {0};
    html_open(page, "figure");
    if (chart_render(chart, CHART_SVG, &file, &page->failure))
        add_with_own_ids(page, strstr(buffer_text(&file), "<svg"));
    if (caption)
        html_element(page, "figcaption", "%s", caption);
    html_close(page);
    buffer_free(&file);
}

struct number_text html_number(const struct html *page, double value, int decimals)
{
    return isfinite(value) ? markup_number(value, decimals, page->language)
                           : (struct number_text){"–"};
}
