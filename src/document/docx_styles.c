#include "document/docx_styles.h"

/* Word knows its own styles by these English names, and shows them in the user's language. */
static const struct {
    const char *id, *name;
} STYLES[ROLE_COUNT] = {
    [ROLE_BODY] = {"Normal", "Normal"},
    [ROLE_TITLE] = {"Title", "Title"},
    [ROLE_SECTION] = {"Heading1", "heading 1"},
    [ROLE_SUBSECTION] = {"Heading2", "heading 2"},
    [ROLE_NOTE] = {"Note", "Note"},
    [ROLE_ITEM] = {"ListParagraph", "List Paragraph"},
    [ROLE_TABLE_CAPTION] = {"TableCaption", "Table Caption"},
    [ROLE_FIGURE_CAPTION] = {"Caption", "caption"},
    [ROLE_PICTURE] = {"Figure", "Figure"},
    [ROLE_CELL] = {"TableText", "Table Text"},
    [ROLE_PLAIN] = {"NoSpacing", "No Spacing"},
};

enum { NUMBERING_NONE, NUMBERING_HEADINGS, NUMBERING_DASHES /* numbered lists follow */ };

static bool is_heading(enum paragraph_role role)
{
    return role == ROLE_SECTION || role == ROLE_SUBSECTION;
}

static void add_numbering(struct buffer *out, int level, int numbering)
{
    buffer_printf(out, "<w:numPr><w:ilvl w:val='%d'/><w:numId w:val='%d'/></w:numPr>", level,
                  numbering);
}

/* Only what differs from `base`, if there is one. */
static void add_format(struct buffer *out, const struct page_flow *flow,
                       const struct paragraph *paragraph, const struct paragraph_format *base)
{
    static const char *const ALIGNMENTS[] = {"left", "center", "right", "both"};
    const struct paragraph_format *format = &paragraph->format;
    /* A page of a form must stay one sheet, however tall the font of its language is. */
    bool is_exact = flow->document->is_form && paragraph->role != ROLE_PICTURE;
    if (!base || format->after != base->after)
        buffer_printf(out, "<w:spacing w:before='%ld' w:after='%ld' w:line='%ld' w:lineRule='%s'/>",
                      twips(format->before), twips(format->after),
                      is_exact ? twips(paragraph_pitch(paragraph)) : lround(240 * format->spacing),
                      is_exact ? "exact" : "auto");
    bool is_numbered = is_heading(paragraph->role) || paragraph->role == ROLE_ITEM;
    if (!base || format->indent != base->indent || is_numbered) /* numbering resets the indent */
        buffer_printf(out, "<w:ind w:left='0' w:firstLine='%ld'/>", twips(format->indent));
    if (!base || format->alignment != base->alignment)
        buffer_printf(out, "<w:jc w:val='%s'/>", ALIGNMENTS[format->alignment]);
}

void docx_styles_apply(struct buffer *out, const struct page_flow *flow,
                       const struct paragraph *paragraph, const char *breaks)
{
    struct paragraph_format base = paragraph_format_of(flow->page, paragraph->role);
    buffer_printf(out, "<w:pStyle w:val='%s'/>%s", STYLES[paragraph->role].id, breaks);
    if (paragraph->role == ROLE_ITEM)
        add_numbering(out, 0, NUMBERING_DASHES + paragraph->list);
    else if (is_heading(paragraph->role) && !*paragraph->label.text)
        add_numbering(out, 0, NUMBERING_NONE);
    add_format(out, flow, paragraph, &base);
}

static void add_style(struct buffer *out, const struct page_flow *flow, enum paragraph_role role)
{
    struct paragraph sample = paragraph_new(flow->page, role);
    buffer_printf(out, "<w:style w:type='paragraph'%s w:styleId='%s'><w:name w:val='%s'/>",
                  role == ROLE_BODY ? " w:default='1'" : "", STYLES[role].id, STYLES[role].name);
    if (role != ROLE_BODY)
        buffer_printf(out, "<w:basedOn w:val='%s'/>",
                      STYLES[role == ROLE_TABLE_CAPTION ? ROLE_FIGURE_CAPTION : ROLE_BODY].id);
    if (is_heading(role))
        buffer_add_text(out, "<w:next w:val='Normal'/>");
    buffer_printf(out, "<w:qFormat/><w:pPr>%s<w:widowControl/>",
                  is_heading(role) ? "<w:keepNext/>" : "");
    if (is_heading(role))
        add_numbering(out, role == ROLE_SUBSECTION, NUMBERING_HEADINGS);
    add_format(out, flow, &sample, NULL);
    if (is_heading(role))
        buffer_printf(out, "<w:outlineLvl w:val='%d'/>", role == ROLE_SUBSECTION);
    buffer_printf(out, "</w:pPr><w:rPr>%s<w:sz w:val='%ld'/></w:rPr></w:style>",
                  sample.format.bold ? "<w:b/>" : "", lround(2 * sample.format.size));
}

static void add_styles(struct docx_package *package, const struct page_flow *flow)
{
    AUTO_FREE struct buffer out = {0};
    const char *language = flow->document->language;
    buffer_printf(&out,
                  "<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:hint='%s' w:ascii='" PRINT_FONT
                  "' w:hAnsi='" PRINT_FONT "' w:eastAsia='SimSun' w:cs='" PRINT_FONT "'/>"
                  "<w:lang w:val='%s' w:eastAsia='zh-CN'/></w:rPr></w:rPrDefault></w:docDefaults>",
                  text_equal(language, "zh") ? "eastAsia" : "default",
                  text_equal(language, "ru") ? "ru-RU" : "en-GB");
    for (enum paragraph_role role = 0; role < ROLE_COUNT; role++)
        add_style(&out, flow, role);
    docx_package_add_xml(package, "styles", "styles", out.data);
}

static void add_level(struct buffer *out, enum paragraph_role role, const char *format,
                      const char *label, const char *ending)
{
    buffer_printf(out, "<w:lvl w:ilvl='%d'><w:start w:val='1'/><w:numFmt w:val='%s'/>",
                  role == ROLE_SUBSECTION, format);
    if (is_heading(role))
        buffer_printf(out, "<w:pStyle w:val='%s'/>", STYLES[role].id);
    buffer_printf(out, "<w:suff w:val='space'/><w:lvlText w:val='%s%s'/></w:lvl>", label, ending);
}

static void add_numberings(struct docx_package *package, const struct page_flow *flow)
{
    AUTO_FREE struct buffer out = {0};
    const char *ending = document_number_ending(flow->document);
    int last = NUMBERING_DASHES + flow->lists;
    for (int id = NUMBERING_HEADINGS; id <= last; id++) {
        buffer_printf(&out, "<w:abstractNum w:abstractNumId='%d'>", id);
        if (id == NUMBERING_HEADINGS) {
            add_level(&out, ROLE_SECTION, "decimal", "%1", ending);
            add_level(&out, ROLE_SUBSECTION, "decimal", "%1.%2", ending);
        } else if (id == NUMBERING_DASHES) {
            add_level(&out, ROLE_ITEM, "bullet", "–", "");
        } else {
            add_level(&out, ROLE_ITEM, "decimal", "%1", ".");
        }
        buffer_add_text(&out, "</w:abstractNum>");
    }
    for (int id = NUMBERING_HEADINGS; id <= last; id++)
        buffer_printf(&out, "<w:num w:numId='%d'><w:abstractNumId w:val='%d'/></w:num>", id, id);
    docx_package_add_xml(package, "numbering", "numbering", out.data);
}

void docx_styles_add(struct docx_package *package, const struct page_flow *flow)
{
    add_styles(package, flow);
    add_numberings(package, flow);
    /* Without this, Word opens the document in its mode for old files. */
    docx_package_add_xml(
        package, "settings", "settings",
        "<w:compat><w:compatSetting w:name='compatibilityMode' "
        "w:uri='http://schemas.microsoft.com/office/word' w:val='15'/></w:compat>");
}
