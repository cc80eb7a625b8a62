/* A printable document as a tree of typed blocks, which a writer renders in its own format.
 *
 * Each doc_ function adds a block at the end of `parent` and returns it. The document owns its
 * blocks and copies every text. Texts are plain, never markup. */
#pragma once

#include "document/figure.h"

enum block_kind {
    BLOCK_SECTION,      /* of any blocks */
    BLOCK_TITLE_PAGE,   /* of sections, spread down the document's first page */
    BLOCK_PAGE_HEAD,    /* of runs, spread across every page of the section that it opens */
    BLOCK_HEADING,      /* of runs */
    BLOCK_PARAGRAPH,    /* of runs */
    BLOCK_RUN,          /* text in one style */
    BLOCK_LIST,         /* of items */
    BLOCK_ITEM,         /* of runs */
    BLOCK_TABLE,        /* of rows, perhaps after a head */
    BLOCK_TABLE_HEAD,   /* of rows that repeat on every page */
    BLOCK_ROW,          /* of cells */
    BLOCK_CELL,         /* of runs */
    BLOCK_FIELDS,       /* of fields */
    BLOCK_SIGNATURES,   /* of fields, with room to sign */
    BLOCK_FIELD,        /* a name, and a run with its value or else a line to fill in */
    BLOCK_WRITING_ROOM, /* ruled lines */
    BLOCK_FIGURE,       /* one drawing, or else figures side by side */
    BLOCK_KIND_COUNT
};

/* These add up; 0 is plain. */
enum block_style {
    DOC_NOTE = 1 << 0,        /* small print */
    DOC_WARNING = 1 << 1,     /* boxed */
    DOC_FAILED = 1 << 2,      /* a result outside its limits */
    DOC_BOLD = 1 << 3,        /* such as a row of totals */
    DOC_CAPITALIZED = 1 << 4, /* begins with a capital letter */
    DOC_NO_WRAP = 1 << 5,     /* stays on one line */
    DOC_LINES = 1 << 6,       /* a cell that breaks at each newline, and nowhere else */
    DOC_NUMBERED = 1 << 7,    /* a heading or a list */
    DOC_LEFT = 1 << 8,        /* a cell or a paragraph */
    DOC_RIGHT = 1 << 9,       /* the same */
    DOC_CENTRED = 1 << 10,    /* a heading, a paragraph, or every cell of a table */
    DOC_LABELLED = 1 << 11,   /* a table that is centred, but for the labels in its first column */
    DOC_EQUAL_COLUMNS = 1 << 12, /* a table */
    DOC_HEADER = 1 << 13,        /* a cell that names its column or row */
    DOC_ANSWER = 1 << 14,        /* a cell beside a question */
    DOC_BLANK = 1 << 15,         /* a cell with room for handwriting */
    DOC_EDITABLE = 1 << 16,      /* takes typing, where the format can */
    DOC_NEW_PAGE = 1 << 17,      /* a page break comes before it */
    DOC_BARE = 1 << 18,          /* a table without lines, in the type of the text */
    DOC_TOGETHER = 1 << 19,      /* never split between pages */
    DOC_WITH_NEXT = 1 << 20,     /* stays on the page of what follows */
    DOC_SUBSCRIPT = 1 << 21,     /* a run */
};

struct block {
    struct document *document;
    enum block_kind kind;
    unsigned style;
    char *text;            /* a run's text, a field's name, or a caption; else NULL */
    int number, subnumber; /* of a heading or a caption; 0 for none */
    int level;             /* of a heading: 1 for the title, 2 for a section, 3 within one */
    int rows, columns;     /* that a cell spans, 0 meaning 1; `rows` are also lines to write on */
    int width_mm;          /* of a cell; 0 leaves it to the writer */
    const struct block *target; /* the table or figure whose number a run is */
    struct figure figure;
    struct blocks ARRAY_OF(struct block *) children;
};

struct document {
    struct block body;
    const char *language, *title;
    bool is_form;               /* set closer, so that a page of the form is one sheet of paper */
    bool numbers_own_pages;     /* in its page heads */
    const struct figure *chart; /* what is saved instead as .png or .svg, or NULL */
    int sections, subsections, figures, tables; /* the last numbers given */
};

/* `language` is "en", "ru" or "zh". The title is the file's, not a heading. Both are borrowed. */
struct document *document_new(const char *language, const char *title);
void document_free(struct document *document);

bool document_has_title_page(const struct document *document);

/* What follows a heading's number: a dot, or nothing where GOST 7.32 wants none. */
const char *document_number_ending(const struct document *document);

/* As .docx, .pdf or else HTML, by the suffix. Replaces `path` whole or not at all. */
bool document_save(const struct document *document, const char *path, struct error *error);

struct block *doc_block(struct block *parent, enum block_kind kind, unsigned style);

struct block *doc_run(struct block *parent, unsigned style, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* These start with one plain run. */
struct block *doc_heading(struct block *parent, int level, unsigned style, const char *text);
struct block *doc_paragraph(struct block *parent, unsigned style, const char *format, ...)
    PRINTF_LIKE(3, 4);
struct block *doc_cell(struct block *row, unsigned style, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* With the document's decimal mark; a dash for no value. */
struct number_text doc_number(const struct block *block, double value, int decimals);

/* A table or a figure with a `caption` gets the next number; NULL gives neither. */
struct block *doc_table(struct block *parent, unsigned style, const char *caption);

/* The document takes over a chart. A zeroed `figure` is for one that holds other figures. */
struct block *doc_figure(struct block *parent, struct figure figure, const char *caption);

/* Puts `sentence` before the table or figure that was last added to `parent`, at the end of a plain
 * paragraph if one stands there. Its "%d" becomes their number. */
void doc_mention(struct block *parent, const char *sentence);

/* For writers: "Table 2. Results", which the caller frees; and "3.1", or "" for no number. */
char *doc_caption(const struct block *block);
struct number_text doc_heading_number(const struct block *heading);

/* A row with a cell for each text; they end with NULL. More cells may follow. */
struct block *doc_row(struct block *table, unsigned cell_style, ...) __attribute__((sentinel));
struct block *doc_number_cell(struct block *row, double value, int decimals);

/* `value` may be empty or NULL. */
struct block *doc_field(struct block *fields, const char *name, const char *value);
struct block *doc_writing_room(struct block *parent, int lines);
