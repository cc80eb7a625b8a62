#include "wire/format/notation.h"

#include <ctype.h>

static const double LARGEST_NUMBER = 1e12;

/* The text, a word at a time. A comma is a word, and so is all that stands in quotes. */
struct notation_words {
    const char *rest;
    char word[128];
};

static void advance(struct notation_words *words)
{
    const char *start = words->rest + strspn(words->rest, " \t");
    const char *quote_end = *start == '"' ? strchr(start + 1, '"') : NULL;
    size_t length = quote_end       ? (size_t)(quote_end + 1 - start)
                    : *start == ',' ? 1
                                    : strcspn(start, " \t,");
    words->rest = start + length;
    text_copy(words->word, length < sizeof words->word ? length + 1 : sizeof words->word, start);
    if (length && !words->word[0])
        strcpy(words->word, "?"); /* not UTF-8, but it must not pass for the end */
}

static struct notation_words words_of(const char *text)
{
    struct notation_words words = {.rest = text};
    advance(&words);
    return words;
}

static bool is_at(const struct notation_words *words, const char *word)
{
    return strcasecmp(words->word, word) == 0;
}

static bool take(struct notation_words *words, const char *word)
{
    bool there = is_at(words, word);
    if (there)
        advance(words);
    return there;
}

static bool is_at_break(const struct notation_words *words)
{
    return is_at(words, "") || is_at(words, ",") || is_at(words, "is") || is_at(words, "or");
}

static bool expect_end(const char *rest, struct error *error)
{
    return !*rest || FAIL(error, _("'%s' is out of place here"), rest);
}

static bool parse_number(const char *text, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return end > text && !*end && fabs(*value) <= LARGEST_NUMBER;
}

bool notation_range(const char *text, struct code_range *range)
{
    AUTO_FREE char *low = text_duplicate(text);
    char *dots = strstr(low, "..");
    if (dots)
        *dots = '\0';
    return parse_number(text_trim(low), &range->low) &&
           parse_number(text_trim(dots ? dots + 2 : low), &range->high) &&
           range->low <= range->high;
}

static bool parse_codes(struct notation_words *words, struct code_ranges *codes,
                        struct error *error)
{
    do {
        struct code_range range;
        if (!notation_range(words->word, &range))
            return FAIL(error, _("expected a code such as 127, 0x7f or 200..255, not '%s'"),
                        words->word);
        ARRAY_PUSH(codes, range);
        advance(words);
    } while (!is_at_break(words));
    return true;
}

/* `mark` and the digits after it; -1, and no step, if they are not there. */
static int take_count(const char **text, const char *mark)
{
    const char *at = *text + strlen(mark);
    if (strncasecmp(*text, mark, strlen(mark)) != 0 || !isdigit((unsigned char)*at))
        return -1;
    int count = 0;
    while (isdigit((unsigned char)*at) && count <= FRAME_LIMIT)
        count = 10 * count + *at++ - '0';
    *text = at;
    return count;
}

static bool take_byte(const struct notation_context *notation, const char **text, int *index,
                      struct error *error)
{
    int from_end = take_count(text, "b-");
    *index = from_end > 0 ? -from_end : take_count(text, "b");
    if (from_end <= 0 && *index < 0)
        return FAIL(error,
                    _("expected a piece such as b3, b-1, b2[6-0] or the name of a number "
                      "in the text, not '%.40s'"),
                    *text);
    return (*index < notation->frame_size && from_end <= notation->frame_size) ||
           FAIL(error, _("b%d lies outside the frame, whose last byte is b%d"), *index,
                notation->frame_size - 1);
}

static struct piece number_piece(const struct template_part *number)
{
    const struct number_style *style = &number->style;
    bool has_width = style->hex && style->exact && 4 * style->width <= FIELD_BITS_LIMIT;
    return (struct piece){true, number->number, NO_SLOT, 0,
                          has_width ? 4 * (unsigned)style->width : 0};
}

static bool take_origin(const struct notation_context *notation, const char **text,
                        struct piece *piece, struct error *error)
{
    AUTO_FREE char *name = text_format("%.*s", (int)strcspn(*text, "[@"), *text);
    const struct template_part *number =
        notation->template && *name ? line_template_find(notation->template, name, NULL) : NULL;
    *text += number ? strlen(name) : 0;
    *piece = number ? number_piece(number) : (struct piece){.slot = NO_SLOT, .bits = 8};
    return number || take_byte(notation, text, &piece->index, error);
}

static bool take_bits(const char **text, struct piece *piece, struct error *error)
{
    int highest = piece->of_number ? FIELD_BITS_LIMIT - 1 : 7;
    int high = take_count(text, "["), low = take_count(text, "-");
    low = low < 0 ? high : low;
    if (high < 0 || high > highest || low > high || **text != ']')
        return FAIL(error, _("write bits as [6] or [6-0], the highest first, from %d down to 0"),
                    highest);
    ++*text;
    piece->low_bit = (unsigned)low;
    piece->bits = (unsigned)(high - low + 1);
    return true;
}

static bool parse_piece(const struct notation_context *notation, const char *text,
                        struct piece *piece, struct error *error)
{
    if (!take_origin(notation, &text, piece, error) ||
        (*text == '[' && !take_bits(&text, piece, error)))
        return false;
    piece->slot = take_count(&text, "@");
    if (piece->slot >= notation->slots)
        return FAIL(error, _("there is no slot %d; they count from 0, and 'slots' is %d"),
                    piece->slot, notation->slots);
    return expect_end(text, error);
}

static bool parse_pieces(const struct notation_context *notation, struct notation_words *words,
                         struct pieces *pieces, struct error *error)
{
    *pieces = (struct pieces){.last_slot = NO_SLOT};
    bool has_plain_number = false;
    do {
        struct piece piece;
        if (!parse_piece(notation, words->word, &piece, error))
            return false;
        if (pieces->count == PIECE_LIMIT || (pieces->bits += piece.bits) > FIELD_BITS_LIMIT)
            return FAIL(error, _("a field may have %d pieces and %d bits at most"), PIECE_LIMIT,
                        FIELD_BITS_LIMIT);
        pieces->items[pieces->count++] = piece;
        pieces->last_slot = piece.slot > pieces->last_slot ? piece.slot : pieces->last_slot;
        has_plain_number |= !piece.bits;
        advance(words);
    } while (!is_at_break(words));
    return !has_plain_number || pieces->count == 1 ||
           FAIL(error, _("give the bits of each number, as in high[7-0] low[7-0]"));
}

bool notation_pieces(const struct notation_context *notation, const char *text,
                     struct pieces *pieces, struct error *error)
{
    struct notation_words words = words_of(text);
    return parse_pieces(notation, &words, pieces, error) && expect_end(words.word, error);
}

static bool parse_option(struct notation_words *words, struct field *field, struct error *error)
{
    if (take(words, "none"))
        return parse_codes(words, &field->none, error);
    if (take(words, "proven")) {
        bool parsed = notation_range(words->word, &field->proven) && field_is_limited(field);
        advance(words);
        return parsed || FAIL(error, _("write how far it is proven as 'proven 40..127'"));
    }
    bool *coding = take(words, "inverted") ? &field->inverted
                   : take(words, "signed") ? &field->is_signed
                   : take(words, "bcd")    ? &field->bcd
                   : take(words, "digits") ? &field->digits
                                           : NULL;
    if (coding) {
        *coding = true;
        return field->pieces.bits ||
               FAIL(error, _("give the bits of each number, as in high[7-0] low[7-0]"));
    }
    double *term = take(words, "times") ? &field->times : take(words, "plus") ? &field->plus : NULL;
    if (!term)
        return FAIL(
            error,
            _("'%s' is no option; there are none, inverted, signed, bcd, digits, times, plus and proven"),
            words->word);
    if (!parse_number(words->word, term) || fabs(field->times) < 1 / LARGEST_NUMBER)
        return FAIL(error, _("'%s' will not do as a scale or an offset"), words->word);
    advance(words);
    return true;
}

bool notation_field(const struct notation_context *notation, const char *text, struct field *field,
                    struct error *error)
{
    struct notation_words words = words_of(text);
    *field = (struct field){.times = 1};
    bool parsed = parse_pieces(notation, &words, &field->pieces, error);
    while (parsed && take(&words, ","))
        parsed = parse_option(&words, field, error);
    if (parsed && field->bcd + field->is_signed + field->digits > 1)
        return FAIL(error, _("a field can be only one of signed, bcd and digits"));
    return parsed && expect_end(words.word, error);
}

struct field notation_number_field(const struct template_part *number)
{
    struct piece piece = number_piece(number);
    return (struct field){.pieces = {{piece}, 1, piece.bits, NO_SLOT}, .times = 1};
}

static bool parse_word(struct notation_words *words, struct flag_test *test, struct error *error)
{
    size_t length = strlen(words->word);
    if (length < 3 || words->word[0] != '"' || words->word[length - 1] != '"')
        return FAIL(error, _("'has' takes a word in double quotes"));
    test->word = text_format("%.*s", (int)length - 2, words->word + 1);
    advance(words);
    return true;
}

static bool parse_test(const struct notation_context *notation, struct notation_words *words,
                       struct flag_test *test, struct error *error)
{
    test->pieces.last_slot = NO_SLOT;
    test->negated = is_at(words, "no");
    if (take(words, "yes") || take(words, "no"))
        return true;
    test->negated = take(words, "not");
    if (take(words, "has"))
        return parse_word(words, test, error);
    return parse_pieces(notation, words, &test->pieces, error) &&
           (!take(words, "is") || parse_codes(words, &test->codes, error));
}

bool notation_flag_rule(const struct notation_context *notation, const char *text,
                        struct flag_rule *rule, struct error *error)
{
    struct notation_words words = words_of(text);
    do {
        ARRAY_PUSH(rule, (struct flag_test){0});
        if (!parse_test(notation, &words, &rule->items[rule->count - 1], error))
            return false;
    } while (take(&words, "or"));
    return expect_end(words.word, error);
}

bool notation_span(const struct notation_context *notation, const char *text, int *first, int *last,
                   struct error *error)
{
    if (!take_byte(notation, &text, first, error))
        return false;
    *last = *first;
    if (text_starts_with(text, "..")) {
        text += 2;
        if (!take_byte(notation, &text, last, error))
            return false;
    }
    return expect_end(text, error);
}
