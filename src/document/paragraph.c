#include "document/paragraph.h"

#include "base/core/charset.h"

static const double SINGLE_PITCH = 1.15; /* of Times New Roman, in sizes of the type */

const struct page_style *page_style_of(const struct document *document)
{
#define MARGINS(left, right, top, bottom) \
    (left) * MILLIMETRE, (right)*MILLIMETRE, (top)*MILLIMETRE, (bottom)*MILLIMETRE
    static const struct page_style PLAIN = {MARGINS(20, 15, 20, 20), 18, 14, 11, 10, 1.1, 0, 8};
    static const struct page_style FORM = {MARGINS(20, 14, 15, 16), 15, 12, 10, 9, 1, 0, 4};
    static const struct page_style GOST_7_32 = {MARGINS(30, 15, 20, 20), 16, 14, 14, 12, 1.5,
                                                12.5 * MILLIMETRE,       12};
#undef MARGINS
    return document->is_form ? &FORM : text_equal(document->language, "ru") ? &GOST_7_32 : &PLAIN;
}

double page_text_width(const struct page_style *page)
{
    return PAGE_WIDTH - page->left - page->right;
}

struct paragraph_format paragraph_format_of(const struct page_style *page, enum paragraph_role role)
{
    double text = page->text_size, small = page->small_size, gap = page->gap;
    double spacing = page->spacing, indent = page->indent;
    double apart = indent > 0 ? 0 : gap / 2; /* an indent or a space marks a paragraph, not both */
    enum alignment running = indent > 0 ? ALIGN_BOTH : ALIGN_LEFT;
    const struct paragraph_format formats[ROLE_COUNT] = {
        [ROLE_BODY] = {text, spacing, indent, 0, apart, running, false},
        [ROLE_TITLE] = {page->title_size, 1, 0, gap / 2, gap, ALIGN_LEFT, true},
        [ROLE_SECTION] = {page->heading_size, spacing, indent, gap * 1.5, gap / 2, ALIGN_LEFT,
                          true},
        [ROLE_SUBSECTION] = {text, spacing, indent, gap, gap / 2, ALIGN_LEFT, true},
        [ROLE_NOTE] = {small, 1, indent, 0, gap / 2, running, false},
        [ROLE_ITEM] = {text, spacing, indent, 0, apart / 2, running, false},
        [ROLE_TABLE_CAPTION] = {text, 1, 0, gap / 2, gap / 2, ALIGN_LEFT, false},
        [ROLE_FIGURE_CAPTION] = {text, 1, 0, 0, gap, ALIGN_CENTRE, false},
        [ROLE_PICTURE] = {text, 1, 0, gap / 2, gap / 2, ALIGN_CENTRE, false},
        [ROLE_CELL] = {small, 1, 0, 0, 0, ALIGN_LEFT, false},
        [ROLE_PLAIN] = {text, 1, 0, 0, 0, ALIGN_LEFT, false},
    };
    return formats[role];
}

struct paragraph paragraph_new(const struct page_style *page, enum paragraph_role role)
{
    return (struct paragraph){.role = role, .format = paragraph_format_of(page, role)};
}

void paragraph_free(struct paragraph *paragraph)
{
    FOR_EACH (run, &paragraph->runs)
        free(run->text);
    free(paragraph->runs.items);
}

struct text_run *paragraph_add(struct paragraph *paragraph, const char *text, unsigned style)
{
    AUTO_FREE char *printable = charset_printable(text, "\n");
    AUTO_FREE struct buffer shown = {0};
    for (const char *rest = printable; *rest;) {
        uint32_t character = text_next_character(&rest);
        if (style & DOC_CAPITALIZED && !shown.size && !paragraph->runs.count)
            character = g_unichar_toupper(character);
        text_add_character(&shown, character == ' ' && style & DOC_NO_WRAP ? 0xA0 : character);
    }
    bool red = style & (DOC_FAILED | DOC_WARNING);
    ARRAY_PUSH(&paragraph->runs,
               (struct text_run){text_duplicate(buffer_text(&shown)), red || style & DOC_BOLD, red,
                                 style & DOC_SUBSCRIPT, style & DOC_NO_WRAP, NULL});
    return &paragraph->runs.items[paragraph->runs.count - 1];
}

void paragraph_add_block(struct paragraph *paragraph, const struct block *block, unsigned style)
{
    style |= block->style;
    FOR_EACH (run, &block->children)
        paragraph_add(paragraph, (*run)->text, style | (*run)->style)->target = (*run)->target;
    if (!(style & (DOC_LEFT | DOC_RIGHT | DOC_CENTRED)))
        return;
    paragraph->format.indent = 0;
    paragraph->format.alignment = style & DOC_LEFT    ? ALIGN_LEFT
                                  : style & DOC_RIGHT ? ALIGN_RIGHT
                                                      : ALIGN_CENTRE;
}

double paragraph_pitch(const struct paragraph *paragraph)
{
    return paragraph->format.size * paragraph->format.spacing * SINGLE_PITCH;
}

static void mark(PangoAttrList *list, PangoAttribute *attribute, size_t from, size_t to)
{
    attribute->start_index = (guint)from;
    attribute->end_index = (guint)to;
    pango_attr_list_insert(list, attribute);
}

static void set_text(PangoLayout *layout, const struct paragraph *paragraph)
{
    AUTO_FREE struct buffer text = {0};
    PangoAttrList *list = pango_attr_list_new();
    int size = pango_units_from_double(paragraph->format.size);
    pango_attr_list_insert(
        list, pango_attr_family_new(PRINT_FONT ", Liberation Serif, DejaVu Serif, serif"));
    pango_attr_list_insert(list, pango_attr_size_new_absolute(size));
    if (paragraph->format.bold)
        pango_attr_list_insert(list, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    if (*paragraph->label.text)
        buffer_printf(&text, "%s ", paragraph->label.text);
    FOR_EACH (run, &paragraph->runs) {
        size_t from = text.size;
        buffer_add_text(&text, run->text);
        if (run->bold)
            mark(list, pango_attr_weight_new(PANGO_WEIGHT_BOLD), from, text.size);
        if (run->red)
            mark(list,
                 pango_attr_foreground_new((INK_WARNING >> 16) * 0x101,
                                           (INK_WARNING >> 8 & 0xFF) * 0x101,
                                           (INK_WARNING & 0xFF) * 0x101),
                 from, text.size);
        if (run->unbroken && !strchr(run->text, '\n'))
            mark(list, pango_attr_allow_breaks_new(FALSE), from, text.size);
        if (run->subscript) {
            mark(list, pango_attr_size_new_absolute(size * 2 / 3), from, text.size);
            mark(list, pango_attr_rise_new(-size / 6), from, text.size);
        }
    }
    pango_layout_set_text(layout, buffer_text(&text), -1);
    pango_layout_set_attributes(layout, list);
    pango_attr_list_unref(list);
}

/* Returns the width of the longest line. A negative `width` is no limit. */
static double break_lines(PangoLayout *layout, const struct paragraph *paragraph, double width,
                          PangoWrapMode wrap)
{
    static const PangoAlignment ALIGNMENTS[] = {PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER,
                                                PANGO_ALIGN_RIGHT, PANGO_ALIGN_LEFT, false};
    set_text(layout, paragraph);
    pango_layout_set_width(layout, width < 0 ? -1 : pango_units_from_double(width));
    pango_layout_set_wrap(layout, wrap);
    pango_layout_set_indent(layout, pango_units_from_double(paragraph->format.indent));
    pango_layout_set_alignment(layout, ALIGNMENTS[paragraph->format.alignment]);
    pango_layout_set_justify(layout, paragraph->format.alignment == ALIGN_BOTH);
    PangoRectangle box;
    pango_layout_get_extents(layout, NULL, &box);
    return pango_units_to_double(box.width);
}

double paragraph_height(PangoLayout *layout, const struct paragraph *paragraph, double width)
{
    break_lines(layout, paragraph, fmax(width, 1), PANGO_WRAP_WORD_CHAR);
    return pango_layout_get_line_count(layout) * paragraph_pitch(paragraph);
}

double paragraph_unbroken_width(PangoLayout *layout, const struct paragraph *paragraph)
{
    return break_lines(layout, paragraph, -1, PANGO_WRAP_WORD);
}

double paragraph_widest_word(PangoLayout *layout, const struct paragraph *paragraph)
{
    return break_lines(layout, paragraph, 1, PANGO_WRAP_WORD);
}
