/* Reads a line of text by its template. */
#include <ctype.h>

#include "wire/format/line_template.h"

enum { DIGITS_LIMIT = 18 };

struct line_cursor {
    const uint8_t *at, *end;
};

static int peek(const struct line_cursor *cursor, int ahead)
{
    return cursor->end - cursor->at > ahead ? cursor->at[ahead] : -1;
}

static bool is_blank(int character)
{
    return character == ' ' || character == '\t' || character == '\r' || character == '\n';
}

static bool skip_blanks(struct line_cursor *cursor, size_t most)
{
    const uint8_t *start = cursor->at;
    while (most-- > 0 && is_blank(peek(cursor, 0)))
        cursor->at++;
    return cursor->at > start;
}

static int digit_value(int character, int base)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    return base == 16 && isxdigit(character) ? (character | 0x20) - 'a' + 10 : -1;
}

static int take_digits(struct line_cursor *cursor, int base, double *value)
{
    int count = 0;
    for (int digit; (digit = digit_value(peek(cursor, 0), base)) >= 0; cursor->at++, count++)
        *value = *value * base + digit;
    return count;
}

/* "---", "--.-" or "+--". */
static bool take_dashes(struct line_cursor *cursor)
{
    cursor->at += peek(cursor, 0) == '+';
    bool found = peek(cursor, 0) == '-';
    while (peek(cursor, 0) == '-' || (found && peek(cursor, 0) == '.' && peek(cursor, 1) == '-'))
        cursor->at++;
    return found;
}

static bool take_number(struct line_cursor *cursor, bool hex, double *value)
{
    int base = hex ? 16 : 10, sign = peek(cursor, 0);
    bool has_sign = sign == '-' || sign == '+';
    *value = NAN;
    if (digit_value(peek(cursor, has_sign), base) < 0)
        return take_dashes(cursor);
    cursor->at += has_sign;
    *value = 0;
    int digits = take_digits(cursor, base, value), decimals = 0;
    if (!hex && peek(cursor, 0) == '.' && digit_value(peek(cursor, 1), base) >= 0) {
        cursor->at++;
        decimals = take_digits(cursor, base, value);
        *value /= pow(10, decimals);
    }
    *value = sign == '-' ? 0 - *value : *value;
    return digits + decimals <= DIGITS_LIMIT;
}

/* Blanks before a column may be its padding, or more than the template shows. */
static bool take_column(struct line_cursor *cursor, const struct number_style *style, double *value)
{
    for (const uint8_t *start = cursor->at; cursor->end - start >= style->width; start++) {
        struct line_cursor column = {start, start + style->width};
        skip_blanks(&column, FRAME_LIMIT);
        if (take_number(&column, style->hex, value) && column.at == column.end) {
            cursor->at = column.end;
            return true;
        }
        if (!is_blank(*start))
            break;
    }
    return false;
}

static bool match_number(const struct template_part *part, struct line_cursor *cursor,
                         struct frame_body *body)
{
    struct text_number *number = &body->numbers[part->number];
    if (!part->style.exact)
        skip_blanks(cursor, FRAME_LIMIT);
    const uint8_t *start = cursor->at;
    bool matched = part->style.exact ? take_column(cursor, &part->style, &number->value)
                                     : take_number(cursor, part->style.hex, &number->value);
    number->at = (uint16_t)(start - body->bytes);
    number->size = (uint16_t)(cursor->at - start);
    return matched;
}

static bool take_text(struct line_cursor *cursor, const struct buffer *text)
{
    bool there = (size_t)(cursor->end - cursor->at) >= text->size &&
                 memcmp(cursor->at, buffer_text(text), text->size) == 0;
    cursor->at += there ? text->size : 0;
    return there;
}

static bool match_part(const struct template_part *part, struct line_cursor *cursor,
                       struct frame_body *body)
{
    if (part->kind == TEMPLATE_NUMBER)
        return match_number(part, cursor, body);
    if (part->kind == TEMPLATE_SPACE)
        return skip_blanks(cursor, part->precedes_column ? part->text.size : FRAME_LIMIT) ||
               cursor->at == cursor->end;
    return take_text(cursor, &part->text) || part->kind == TEMPLATE_OPTIONAL;
}

static bool only_blanks_remain(struct line_cursor cursor)
{
    skip_blanks(&cursor, FRAME_LIMIT);
    return cursor.at == cursor.end;
}

/* As in a shell's wildcards, a mismatch only lengthens the latest {~}, so no line can make the
 * search exponential. */
bool line_template_match(const struct line_template *template, struct frame_body *body)
{
    const struct template_part *part = template->parts.items, *after_any = NULL;
    const struct template_part *end = part + template->parts.count;
    struct line_cursor cursor = {body->bytes, body->bytes + body->size};
    skip_blanks(&cursor, part->style.exact ? 0 : FRAME_LIMIT);
    const uint8_t *any_end = cursor.at;
    while (part < end || !only_blanks_remain(cursor)) {
        if (part < end && part->kind == TEMPLATE_ANY) {
            after_any = ++part;
            any_end = cursor.at;
        } else if (part < end && match_part(part, &cursor, body)) {
            part++;
        } else if (after_any && any_end < cursor.end) {
            part = after_any;
            cursor.at = ++any_end;
        } else {
            return false;
        }
    }
    return true;
}
