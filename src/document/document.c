#include "document/document.h"

#include "document/markup.h"

struct document *document_new(const char *language, const char *title)
{
    struct document *document = NEW(struct document);
    *document = (struct document){{.document = document}, .language = language, .title = title};
    return document;
}

/* NOLINTNEXTLINE(misc-no-recursion): the code sets the depth of the tree, never an input */
static void free_contents(struct block *block)
{
    FOR_EACH (child, &block->children) {
        free_contents(*child);
        free(*child);
    }
    free(block->children.items);
    free(block->text);
    chart_free(block->figure.chart);
}

void document_free(struct document *document)
{
    free_contents(&document->body);
    free(document);
}

bool document_has_title_page(const struct document *document)
{
    const struct blocks *blocks = &document->body.children;
    return blocks->count && blocks->items[0]->kind == BLOCK_TITLE_PAGE;
}

const char *document_number_ending(const struct document *document)
{
    return text_equal(document->language, "ru") ? "" : ".";
}

struct block *doc_block(struct block *parent, enum block_kind kind, unsigned style)
{
    struct block *block = NEW(struct block);
    *block = (struct block){.document = parent->document, .kind = kind, .style = style};
    ARRAY_PUSH(&parent->children, block);
    return block;
}

/* Takes over `text`. */
static struct block *add_run(struct block *parent, unsigned style, struct buffer text)
{
    struct block *run = doc_block(parent, BLOCK_RUN, style);
    run->text = text.data ? text.data : text_duplicate("");
    return run;
}

struct block *doc_run(struct block *parent, unsigned style, const char *format, ...)
{
    struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    return add_run(parent, style, text);
}

struct block *doc_paragraph(struct block *parent, unsigned style, const char *format, ...)
{
    struct block *paragraph = doc_block(parent, BLOCK_PARAGRAPH, style);
    struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    add_run(paragraph, 0, text);
    return paragraph;
}

struct block *doc_cell(struct block *row, unsigned style, const char *format, ...)
{
    struct block *cell = doc_block(row, BLOCK_CELL, style);
    struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    add_run(cell, 0, text);
    return cell;
}

struct block *doc_heading(struct block *parent, int level, unsigned style, const char *text)
{
    struct document *document = parent->document;
    struct block *heading = doc_block(parent, BLOCK_HEADING, style);
    heading->level = level;
    if (style & DOC_NUMBERED) {
        bool is_subsection = level > 2;
        heading->number = document->sections += !is_subsection;
        heading->subnumber = document->subsections = is_subsection ? document->subsections + 1 : 0;
    }
    doc_run(heading, 0, "%s", text);
    return heading;
}

static struct block *set_caption(struct block *block, const char *caption, int *last_number)
{
    if (caption) {
        block->text = text_duplicate(caption);
        block->number = ++*last_number;
    }
    return block;
}

struct block *doc_table(struct block *parent, unsigned style, const char *caption)
{
    return set_caption(doc_block(parent, BLOCK_TABLE, style), caption, &parent->document->tables);
}

struct block *doc_figure(struct block *parent, struct figure figure, const char *caption)
{
    struct block *block = doc_block(parent, BLOCK_FIGURE, 0);
    block->figure = figure;
    return set_caption(block, caption, &parent->document->figures);
}

void doc_mention(struct block *parent, const char *sentence)
{
    struct blocks *blocks = &parent->children;
    struct block *target = blocks->items[--blocks->count];
    struct block *paragraph = blocks->count ? blocks->items[blocks->count - 1] : NULL;
    if (paragraph && paragraph->kind == BLOCK_PARAGRAPH && !paragraph->style)
        doc_run(paragraph, 0, " ");
    else
        paragraph = doc_block(parent, BLOCK_PARAGRAPH, 0);
    ARRAY_PUSH(blocks, target);
    const char *number = strstr(sentence, "%d");
    bool has_space = number > sentence && number[-1] == ' '; /* where no line should break */
    doc_run(paragraph, 0, "%.*s%s", (int)(number - sentence) - has_space, sentence,
            has_space ? "\u00a0" : "");
    doc_run(paragraph, 0, "%d", target->number)->target = target;
    doc_run(paragraph, 0, "%s", number + strlen("%d"));
}

char *doc_caption(const struct block *block)
{
    return text_format(block->kind == BLOCK_TABLE ? _("Table %d. %s") : _("Figure %d. %s"),
                       block->number, block->text);
}

struct number_text doc_heading_number(const struct block *heading)
{
    struct number_text number = {""};
    const char *ending = document_number_ending(heading->document);
    if (heading->subnumber)
        snprintf(number.text, sizeof number.text, "%d.%d%s", heading->number, heading->subnumber,
                 ending);
    else if (heading->number)
        snprintf(number.text, sizeof number.text, "%d%s", heading->number, ending);
    return number;
}

struct block *doc_row(struct block *table, unsigned cell_style, ...)
{
    struct block *row = doc_block(table, BLOCK_ROW, 0);
    va_list texts;
    va_start(texts, cell_style);
    for (const char *text; (text = va_arg(texts, const char *));)
        doc_cell(row, cell_style, "%s", text);
    va_end(texts);
    return row;
}

struct number_text doc_number(const struct block *block, double value, int decimals)
{
    return markup_number(value, decimals, block->document->language);
}

struct block *doc_number_cell(struct block *row, double value, int decimals)
{
    return doc_cell(row, 0, "%s", doc_number(row, value, decimals).text);
}

struct block *doc_field(struct block *fields, const char *name, const char *value)
{
    struct block *field = doc_block(fields, BLOCK_FIELD, 0);
    field->text = text_duplicate(name);
    if (value && *value)
        doc_run(field, 0, "%s", value);
    return field;
}

struct block *doc_writing_room(struct block *parent, int lines)
{
    struct block *room = doc_block(parent, BLOCK_WRITING_ROOM, DOC_EDITABLE);
    room->rows = lines;
    return room;
}
