#include "ui/core/draw.h"

#include <curses.h>
#include <wchar.h>

#include "base/core/charset.h"

enum { LINE_LIMIT = 1024 };

/* Text as this terminal can show it. */
struct shown {
    wchar_t characters[LINE_LIMIT];
    int count, width;
};

static void show_character(struct shown *shown, wchar_t character)
{
    if (shown->count < LINE_LIMIT) {
        shown->characters[shown->count++] = character;
        shown->width += wcwidth(character);
    }
}

static void show(struct shown *shown, const char *text, size_t size)
{
    shown->count = shown->width = 0;
    AUTO_FREE char *decoded = NULL;
    if (charset_is_single_byte()) {
        AUTO_FREE char *part = text_format("%.*s", (int)size, text);
        decoded = charset_decode_names(part);
        text = decoded;
        size = strlen(text);
    }
    for (const char *end = text + size; text < end;) {
        uint32_t character = text_next_character(&text);
        if (wcwidth((wchar_t)character) > 0 && (MB_CUR_MAX > 1 || wctob(character) != EOF)) {
            show_character(shown, (wchar_t)character);
            continue;
        }
        struct stand_in stand_in = charset_stand_in(character);
        for (const char *letter = stand_in.text; *letter; letter++)
            show_character(shown, *letter);
    }
}

int draw_width(const char *text)
{
    struct shown shown;
    show(&shown, text, strlen(text));
    return shown.width;
}

static void put(struct area area, enum style style, struct shown *shown)
{
    if (area.width < 1 || area.height < 1)
        return;
    bool cut = shown->width > area.width;
    while (shown->width > area.width - cut)
        shown->width -= wcwidth(shown->characters[--shown->count]);
    style_use(style);
    mvaddnwstr(area.y, area.x, shown->characters, shown->count);
    if (cut)
        addstr(glyph(GLYPH_ELLIPSIS));
}

static void draw_beside(struct area *line, struct area (*take)(struct area *area, int width),
                        enum style style, const struct buffer *text)
{
    struct shown shown;
    show(&shown, buffer_text(text), text->size);
    put(take(line, shown.width), style, &shown);
}

void draw_text(struct area *line, enum style style, const char *format, ...)
{
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    draw_beside(line, area_take_left, style, &text);
}

void draw_right(struct area *line, enum style style, const char *format, ...)
{
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    draw_beside(line, area_take_right, style, &text);
}

/* Shows the first row of `text`, and returns the rest. */
static const char *wrap(struct shown *shown, const char *text, int width)
{
    const char *end = text, *space = NULL;
    for (int used = 0; *end && *end != '\n';) {
        const char *next = end;
        text_next_character(&next);
        show(shown, end, (size_t)(next - end));
        space = *end == ' ' ? end : space;
        if ((used += shown->width) > width && end > text) {
            end = space ? space : end;
            break;
        }
        end = next;
    }
    show(shown, text, (size_t)(end - text));
    return end + (*end == ' ' || *end == '\n');
}

int draw_paragraph_height(int width, const char *text)
{
    struct shown shown;
    int height = 0;
    for (; *text; height++)
        text = wrap(&shown, text, width);
    return height;
}

void draw_paragraph(struct area *area, enum style style, const char *text)
{
    for (struct shown shown; *text && area->height > 0;) {
        text = wrap(&shown, text, area->width);
        put(area_take_top(area, 1), style, &shown);
    }
}

void draw_centred(struct area area, enum style style, const char *text)
{
    area = area_centre(area, area.width, draw_paragraph_height(area.width, text));
    for (struct shown shown; *text && area.height > 0;) {
        text = wrap(&shown, text, area.width);
        put(area_centre(area_take_top(&area, 1), shown.width, 1), style, &shown);
    }
}

void draw_fill(struct area area, enum style style, const char *cell)
{
    struct shown shown;
    show(&shown, cell, strlen(cell));
    while (shown.count && shown.count < area.width && shown.count < LINE_LIMIT)
        shown.characters[shown.count++] = shown.characters[0];
    style_use(style);
    for (int row = 0; area.width > 0 && row < area.height; row++)
        mvaddnwstr(area.y + row, area.x, shown.characters, shown.count);
}

static struct area draw_edge(struct area edge, enum glyph left, enum glyph right)
{
    draw_fill(area_take_left(&edge, 1), STYLE_FRAME, glyph(left));
    draw_fill(area_take_right(&edge, 1), STYLE_FRAME, glyph(right));
    draw_fill(edge, STYLE_FRAME, glyph(GLYPH_HORIZONTAL));
    return edge;
}

struct area draw_box(struct area area, enum style title_style, const char *title, const char *note)
{
    struct area top = draw_edge(area_take_top(&area, 1), GLYPH_TOP_LEFT, GLYPH_TOP_RIGHT);
    draw_edge(area_take_bottom(&area, 1), GLYPH_BOTTOM_LEFT, GLYPH_BOTTOM_RIGHT);
    draw_fill(area_take_left(&area, 1), STYLE_FRAME, glyph(GLYPH_VERTICAL));
    draw_fill(area_take_right(&area, 1), STYLE_FRAME, glyph(GLYPH_VERTICAL));
    draw_fill(area, STYLE_PLAIN, " ");
    if (*title)
        draw_text(&top, title_style, " %s ", title);
    if (note && *note && draw_width(note) + 2 <= top.width)
        draw_right(&top, STYLE_PLAIN, " %s ", note);
    return area;
}

struct area draw_padded_box(struct area area, enum style title_style, const char *title,
                            const char *note)
{
    struct area inside = draw_box(area, title_style, title, note);
    return area_part(inside, 1, 0, inside.width - 2, inside.height);
}
