/* Text as it is set on paper: the page, the look of each kind of paragraph, and its lines.
 * Lengths are in points. */
#pragma once

#include "document/canvas.h"
#include "document/document.h"

#define MILLIMETRE (72 / 25.4)
#define PAGE_WIDTH (210 * MILLIMETRE)
#define PAGE_HEIGHT (297 * MILLIMETRE)
#define PAGE_EDGE (10 * MILLIMETRE) /* to the page head and the page number */
#define PRINT_FONT "Times New Roman"

struct page_style {
    double left, right, top, bottom;                        /* margins */
    double title_size, heading_size, text_size, small_size; /* of the type */
    double spacing;                                         /* of the lines; 1 is single */
    double indent;                                          /* of a paragraph's first line */
    double gap;                                             /* around tables and figures */
};

const struct page_style *page_style_of(const struct document *document);
double page_text_width(const struct page_style *page);

enum paragraph_role {
    ROLE_BODY,
    ROLE_TITLE,
    ROLE_SECTION,
    ROLE_SUBSECTION,
    ROLE_NOTE,
    ROLE_ITEM,
    ROLE_TABLE_CAPTION,
    ROLE_FIGURE_CAPTION,
    ROLE_PICTURE,
    ROLE_CELL,
    ROLE_PLAIN, /* in fields and on a title page */
    ROLE_COUNT
};

enum alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT, ALIGN_BOTH };

struct paragraph_format {
    double size, spacing, indent;
    double before, after; /* between two paragraphs, the larger one counts */
    enum alignment alignment;
    bool bold;
};

struct paragraph_format paragraph_format_of(const struct page_style *page,
                                            enum paragraph_role role);

struct text_run {
    char *text; /* owned, and printable */
    bool bold, red, subscript, unbroken;
    const struct block *target; /* the table or figure whose number this is, or NULL */
};

struct paragraph {
    enum paragraph_role role;
    struct paragraph_format format;
    struct number_text label; /* of a heading or an item; a word processor counts these itself */
    int list;                 /* an item's list, counted from 1; 0 for a list with dashes */
    struct text_runs ARRAY_OF(struct text_run) runs;
};

struct paragraph paragraph_new(const struct page_style *page, enum paragraph_role role);
void paragraph_free(struct paragraph *paragraph);

/* `style` is a block's. */
struct text_run *paragraph_add(struct paragraph *paragraph, const char *text, unsigned style);

/* Adds the block's runs, and aligns as it asks. `style` is that of the blocks around it. */
void paragraph_add_block(struct paragraph *paragraph, const struct block *block, unsigned style);

/* From one line to the next. */
double paragraph_pitch(const struct paragraph *paragraph);

/* These three work in `layout`, and leave the paragraph's lines there. */
double paragraph_height(PangoLayout *layout, const struct paragraph *paragraph, double width);
double paragraph_unbroken_width(PangoLayout *layout, const struct paragraph *paragraph);
double paragraph_widest_word(PangoLayout *layout, const struct paragraph *paragraph);
