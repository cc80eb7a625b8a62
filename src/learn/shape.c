#include "learn/shape.h"

#include <stdio.h>
#include <string.h>

struct byte_item {
    char text[12];
};

static struct byte_item byte_item(const struct framing *framing, const struct frame_table *table,
                                  int index)
{
    const struct frame_column *column = &table->columns[index];
    const uint8_t *range = framing->sample_range;
    struct byte_item item = {"??"};
    if (table->tag == TAG_SAMPLE && range[1] - range[0] < 0xFF)
        snprintf(item.text, sizeof item.text, "%02x..%02x", range[0], range[1]);
    else if (column->match_bits == 0xFF)
        snprintf(item.text, sizeof item.text, "%02x", column->usual & 0xFF);
    else
        for (int bit = 0; bit < 8 && column->match_bits; bit++)
            item.text[7 - bit] =
                "xx01"[2 * (column->match_bits >> bit & 1) + (column->usual >> bit & 1)];
    return item;
}

static void write_bytes(const struct framing *framing, const struct frame_table *table,
                        struct buffer *out)
{
    for (int index = 0, run; index < table->width; index += run) {
        struct byte_item item = byte_item(framing, table, index);
        for (run = 1; index + run < table->width && table->columns[index].match_bits != 0xFF; run++)
            if (strcmp(byte_item(framing, table, index + run).text, item.text) != 0)
                break;
        buffer_printf(out, "%s%s", index ? " " : "", item.text);
        if (run > 1)
            buffer_printf(out, "*%d", run);
    }
}

static void write_number(const struct framing *framing, const struct frame_column *column,
                         struct buffer *out)
{
    bool is_hex = column->notation == NOTATION_HEX;
    int width = column->digits ? column->digits : column->padded;
    if (column->match_bits && !column->varying)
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
static void write_text(const struct framing *framing, const struct frame_table *table,
                       struct buffer *out)
{
    bool is_printout =
        table->width > 1 && !table->check.checksum && frame_table_rate_hz(table) < 1.5;
    for (const struct frame_column *column = table->columns; column < table->columns + table->width;
         column++) {
        if (column->notation == NOTATION_WORD)
            continue;
        if (is_printout && column > table->columns && strcmp(column->literal, " ") == 0 &&
            column[-1].notation != NOTATION_WORD && column[-1].literal[0] == ' ')
            buffer_add_text(out, "{?*}");
        buffer_add_text(out, column->literal);
        write_number(framing, column, out);
    }
    buffer_add_text(out, table->width || *table->tail ? table->tail : "{?}");
    if (is_printout && !strstr(table->tail, "{~}"))
        buffer_add_text(out, " {~}");
}

void write_packet_pattern(const struct framing *framing, const struct frame_table *table,
                          struct buffer *out)
{
    if (framing->family == FAMILY_TEXT)
        write_text(framing, table, out);
    else
        write_bytes(framing, table, out);
}
