#include "learn/shape.h"

#include <stdio.h>
#include <string.h>

struct byte_item {
    char text[12];
};

static struct byte_item byte_item(const struct framing *framing, const struct kind *kind, int index)
{
    const struct column *column = &kind->columns[index];
    const uint8_t *range = framing->sample_range;
    struct byte_item item = {"??"};
    if (kind->tag == TAG_SAMPLE && range[1] - range[0] < 0xFF)
        snprintf(item.text, sizeof item.text, "%02x..%02x", range[0], range[1]);
    else if (column->pinned == 0xFF)
        snprintf(item.text, sizeof item.text, "%02x", column->usual & 0xFF);
    else
        for (int bit = 0; bit < 8 && column->pinned; bit++)
            item.text[7 - bit] =
                "xx01"[2 * (column->pinned >> bit & 1) + (column->usual >> bit & 1)];
    return item;
}

static void write_bytes(const struct framing *framing, const struct kind *kind, struct buffer *out)
{
    for (int index = 0, run; index < kind->width; index += run) {
        struct byte_item item = byte_item(framing, kind, index);
        for (run = 1; index + run < kind->width && kind->columns[index].pinned != 0xFF; run++)
            if (strcmp(byte_item(framing, kind, index + run).text, item.text) != 0)
                break;
        buffer_printf(out, "%s%s", index ? " " : "", item.text);
        if (run > 1)
            buffer_printf(out, "*%d", run);
    }
}

static void write_number(const struct framing *framing, const struct column *column,
                         struct buffer *out)
{
    bool is_hex = column->notation == NOTATION_HEX;
    int width = column->digits ? column->digits : column->padded;
    if (column->pinned && !column->varying)
        buffer_printf(out,
                      !is_hex               ? "%0*u"
                      : framing->lower_case ? "%0*x"
                                            : "%0*X",
                      width, column->usual);
    else if (column->digits)
        buffer_printf(out, "{n%d:0%dx}", column->position, column->digits);
    else
        buffer_printf(out, "{n%d%s}", column->position, is_hex ? ":x" : "");
}

/* Monitors that print a line now and then add status words to it, and star a value in alarm. */
static void write_text(const struct framing *framing, const struct kind *kind, struct buffer *out)
{
    bool is_printout = kind->width > 1 && !kind->check.checksum && kind_rate_hz(kind) < 1.5;
    for (const struct column *column = kind->columns; column < kind->columns + kind->width;
         column++) {
        if (column->notation == NOTATION_WORD)
            continue;
        if (is_printout && column > kind->columns && strcmp(column->literal, " ") == 0 &&
            column[-1].notation != NOTATION_WORD && column[-1].literal[0] == ' ')
            buffer_add_text(out, "{?*}");
        buffer_add_text(out, column->literal);
        write_number(framing, column, out);
    }
    buffer_add_text(out, kind->width || *kind->tail ? kind->tail : "{?}");
    if (is_printout && !strstr(kind->tail, "{~}"))
        buffer_add_text(out, " {~}");
}

void shape_write(const struct framing *framing, const struct kind *kind, struct buffer *out)
{
    if (framing->family == FAMILY_TEXT)
        write_text(framing, kind, out);
    else
        write_bytes(framing, kind, out);
}
