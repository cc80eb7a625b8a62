#include "wire/format/line_template.h"

#include <ctype.h>

enum { WIDTH_LIMIT = 15, DECIMALS_LIMIT = 9 };

static bool take(const char **text, char wanted)
{
    bool there = **text == wanted;
    *text += there;
    return there;
}

static bool take_character(const char **text, struct buffer *out, struct error *error)
{
    if (!take(text, '\\')) {
        buffer_add_byte(out, *(*text)++);
        return true;
    }
    if (take(text, 'x')) {
        char digits[3] = "";
        strncat(digits, *text, 2);
        *text += strlen(digits);
        if (*digits && text_parse_hex(digits, out))
            return true;
    } else if (**text && strchr("{}\\t", **text)) {
        buffer_add_byte(out, **text == 't' ? '\t' : **text);
        ++*text;
        return true;
    }
    return FAIL(error, _("after a backslash write {, }, t, another backslash, or x and two hex "
                         "digits"));
}

static int take_digits(const char **text)
{
    int value = 0;
    while (isdigit((unsigned char)**text) && value <= WIDTH_LIMIT)
        value = 10 * value + *(*text)++ - '0';
    return value;
}

/* What follows the colon in "{pi:~05.2}" or "{exc:x=800}". */
static bool parse_style(const char *text, struct number_style *style)
{
    bool loose = take(&text, '~');
    style->zeros = take(&text, '0');
    style->width = take_digits(&text);
    style->exact = style->width && !loose;
    style->decimals = take(&text, '.') ? take_digits(&text) : 0;
    style->hex = take(&text, 'x');
    if (style->width > WIDTH_LIMIT || style->decimals > DECIMALS_LIMIT)
        return false;
    if (!take(&text, '='))
        return !*text;
    AUTO_FREE char *start = text_format("%s%s", style->hex ? "0x" : "", text);
    char *end;
    style->start = strtod(start, &end);
    return end > start && !*end && isfinite(style->start);
}

static bool finish_number(struct line_template *template, struct template_part *part,
                          struct error *error)
{
    const char *name = buffer_text(&part->text), *rest = name;
    while (isalpha((unsigned char)*rest) || *rest == '_' ||
           (rest > name && isdigit((unsigned char)*rest)))
        rest++;
    if (*rest && !(*rest == ':' && parse_style(rest + 1, &part->style)))
        return FAIL(error, _("'{%.40s}' is no number; write {name}, {name:x} or {name:3}"), name);
    if (*rest)
        part->text.data[rest - name] = '\0';
    if (template->parts.count > 1)
        part[-1].precedes_column = part->style.exact;
    part->number = template->number_count++;
    return template->number_count <= NUMBER_LIMIT ||
           FAIL(error, _("a line may have %d numbers at most"), NUMBER_LIMIT);
}

static struct template_part *add_part(struct line_template *template, enum template_part_kind kind)
{
    ARRAY_PUSH(&template->parts, (struct template_part){.kind = kind});
    return &template->parts.items[template->parts.count - 1];
}

static bool parse_braces(const char **text, struct line_template *template, struct error *error)
{
    enum template_part_kind kind = take(text, '~')   ? TEMPLATE_ANY
                                   : take(text, '?') ? TEMPLATE_OPTIONAL
                                                     : TEMPLATE_NUMBER;
    struct template_part *part = add_part(template, kind);
    while (!take(text, '}')) {
        if (!**text)
            return FAIL(error, _("a { is never closed"));
        if (!take_character(text, &part->text, error))
            return false;
    }
    return kind != TEMPLATE_NUMBER || finish_number(template, part, error);
}

bool line_template_parse(const char *text, struct line_template *template, struct error *error)
{
    struct template_part *run = NULL;
    bool parsed = *text || FAIL(error, _("the text is empty; write one such as SPO2={spo2}"));
    while (parsed && *text) {
        if (take(&text, '{')) {
            parsed = parse_braces(&text, template, error);
            run = NULL;
            continue;
        }
        enum template_part_kind kind = *text == ' ' ? TEMPLATE_SPACE : TEMPLATE_LITERAL;
        if (!run || run->kind != kind)
            run = add_part(template, kind);
        parsed = take_character(&text, &run->text, error);
    }
    return parsed;
}

void line_template_free(struct line_template *template)
{
    FOR_EACH (part, &template->parts)
        buffer_free(&part->text);
    free(template->parts.items);
}

const struct template_part *line_template_find(const struct line_template *template,
                                               const char *name, const struct template_part *after)
{
    FOR_EACH (part, &template->parts)
        if ((!after || part > after) && part->kind == TEMPLATE_NUMBER &&
            strcasecmp(buffer_text(&part->text), name) == 0)
            return part;
    return NULL;
}

double line_template_fixed_bits(const struct line_template *template)
{
    double bits = 0;
    FOR_EACH (part, &template->parts) {
        bits += part->kind == TEMPLATE_NUMBER;
        for (size_t i = 0; part->kind == TEMPLATE_LITERAL && i < part->text.size; i++)
            bits += isalnum((unsigned char)part->text.data[i]) || part->text.data[i] & 0x80 ? 5 : 2;
    }
    return bits;
}

void line_template_blank(const struct line_template *template, struct frame_body *body)
{
    body->size = 0;
    FOR_EACH (part, &template->parts)
        if (part->kind == TEMPLATE_NUMBER)
            body->numbers[part->number].value = part->style.start;
}

static void render_number(const struct number_style *style, double value, struct buffer *line)
{
    int digits = style->exact ? style->width - (style->decimals > 0) : WIDTH_LIMIT;
    double unit = pow(10, -style->decimals);
    if (isnan(value)) {
        for (int left = style->width ? style->width : 3; left > 0; left--)
            buffer_add_byte(line, style->decimals && left == style->decimals + 1 ? '.' : '-');
    } else if (style->hex) {
        unsigned code = (unsigned)number_clamp(round(value), 0, pow(16, fmin(digits, 8)) - 1);
        buffer_printf(line, style->zeros ? "%0*X" : "%*X", style->width, code);
    } else {
        value = number_clamp(value, (1 - pow(10, digits - 1)) * unit, (pow(10, digits) - 1) * unit);
        buffer_printf(line, style->zeros ? "%0*.*f" : "%*.*f", style->width, style->decimals,
                      number_round(value, style->decimals) + 0.0);
    }
}

void line_template_render(const struct line_template *template, const char *words,
                          struct frame_body *body)
{
    const struct template_part *last_any = NULL;
    FOR_EACH (part, &template->parts)
        last_any = part->kind == TEMPLATE_ANY ? part : last_any;
    AUTO_FREE struct buffer line = {0};
    FOR_EACH (part, &template->parts) {
        if (part->kind == TEMPLATE_NUMBER)
            render_number(&part->style, body->numbers[part->number].value, &line);
        else if (part->kind != TEMPLATE_OPTIONAL)
            buffer_add(&line, part->text.data, part->text.size);
        if (part == last_any && *words)
            buffer_printf(&line, " %s", words);
    }
    body->size = line.size < FRAME_LIMIT ? line.size : FRAME_LIMIT;
    memcpy(body->bytes, buffer_text(&line), body->size);
}
