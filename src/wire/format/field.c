#include "wire/format/field.h"

#include <ctype.h>

enum { BLANK_DIGIT = 15 };

static uint64_t mask_of(unsigned bits)
{
    return ((uint64_t)1 << bits) - 1;
}

/* Two's complement for a negative number; 0 for one that no field could hold. */
static uint64_t bits_of(double number)
{
    return fabs(number) < 0x1p62 ? (uint64_t)(int64_t)number : 0;
}

static struct frame_body *body_of(const struct piece *piece, const struct scope *scope)
{
    return piece->slot == NO_SLOT ? scope->body : &scope->round[piece->slot];
}

int piece_place(const struct piece *piece, const struct scope *scope)
{
    const struct frame_body *body = body_of(piece, scope);
    int place = frame_body_place(body, piece->index);
    return place < 0 ? place : frame_body_place(body, place + scope->shift);
}

bool pieces_are_present(const struct pieces *pieces, const struct scope *scope)
{
    for (const struct piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++)
        if (piece->of_number ? !body_of(piece, scope)->size : piece_place(piece, scope) < 0)
            return false;
    return true;
}

double pieces_read(const struct pieces *pieces, const struct scope *scope)
{
    uint64_t code = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        const struct piece *piece = &pieces->items[i];
        const struct frame_body *body = body_of(piece, scope);
        double whole = piece->of_number ? body->numbers[piece->index].value
                                        : body->bytes[piece_place(piece, scope)];
        if (!piece->bits || isnan(whole))
            return whole;
        code = code << piece->bits | (bits_of(whole) >> piece->low_bit & mask_of(piece->bits));
    }
    return (double)code;
}

static uint64_t with_piece(uint64_t whole, const struct piece *piece, uint64_t code)
{
    uint64_t mask = mask_of(piece->bits) << piece->low_bit;
    return (whole & ~mask) | (code << piece->low_bit & mask);
}

void pieces_write(const struct pieces *pieces, const struct scope *scope, double code)
{
    uint64_t rest = bits_of(code);
    for (size_t i = pieces->count; i-- > 0; rest >>= pieces->items[i].bits) {
        const struct piece *piece = &pieces->items[i];
        struct frame_body *body = body_of(piece, scope);
        int place = piece_place(piece, scope);
        if (piece->of_number) {
            double *number = &body->numbers[piece->index].value;
            bool is_whole = !piece->bits || isnan(code);
            *number = is_whole ? code : (double)with_piece(bits_of(*number), piece, rest);
        } else if (place >= 0) {
            body->bytes[place] = (uint8_t)with_piece(body->bytes[place], piece, rest);
        }
    }
}

static bool is_among(const struct code_ranges *ranges, double code)
{
    FOR_EACH (range, ranges)
        if (code >= range->low && code <= range->high)
            return true;
    return false;
}

static double from_bcd(uint64_t code)
{
    uint64_t count = 0;
    for (uint64_t weight = 1; code; code >>= 4, weight *= 10) {
        if ((code & 15) > 9)
            return NAN;
        count += (code & 15) * weight;
    }
    return (double)count;
}

static uint64_t to_bcd(uint64_t count)
{
    uint64_t code = 0;
    for (unsigned shift = 0; count; count /= 10, shift += 4)
        code |= count % 10 << shift;
    return code;
}

/* An indicator leaves its leading zeros blank. */
static double from_digits(const struct pieces *pieces, uint64_t code)
{
    double count = NAN;
    unsigned shift = pieces->bits;
    for (size_t i = 0; i < pieces->count; i++) {
        shift -= pieces->items[i].bits;
        uint64_t digit = code >> shift & mask_of(pieces->items[i].bits);
        if (digit <= 9)
            count = (isnan(count) ? 0 : 10 * count) + (double)digit;
        else if (digit != BLANK_DIGIT || !isnan(count))
            return NAN;
    }
    return count;
}

/* NaN gives blanks. */
static uint64_t to_digits(const struct pieces *pieces, double count)
{
    uint64_t code = 0, rest = bits_of(count);
    unsigned shift = 0;
    for (size_t i = pieces->count; i-- > 0; rest /= 10, shift += pieces->items[i].bits)
        code |= ((isnan(count) ? BLANK_DIGIT : rest % 10) & mask_of(pieces->items[i].bits))
                << shift;
    return code;
}

double field_read(const struct field *field, const struct scope *scope)
{
    unsigned bits = field->pieces.bits;
    double count = pieces_read(&field->pieces, scope);
    if (isnan(count) || is_among(&field->none, count))
        return NAN;
    if (field->inverted)
        count = (double)mask_of(bits) - count;
    if (field->is_signed && count > (double)mask_of(bits - 1))
        count -= ldexp(1, (int)bits);
    if (field->bcd)
        count = from_bcd(bits_of(count));
    if (field->digits)
        count = from_digits(&field->pieces, bits_of(count));
    /* Rounded, so that 36 times 0.1 is the number that "3.6" reads as. */
    return field->times == 1 && field->plus == 0
               ? count
               : round((count * field->times + field->plus) * 1e9) / 1e9 + 0.0;
}

/* The counts that the bits can hold, before scale and offset. */
static struct code_range count_range(const struct field *field)
{
    unsigned bits = field->pieces.bits, digits = bits / 4;
    if (field->digits)
        return (struct code_range){0, pow(10, (double)field->pieces.count) - 1};
    if (field->bcd)
        return (struct code_range){0, ldexp(pow(10, digits), (int)(bits % 4)) - 1};
    double lowest = field->is_signed ? -ldexp(1, (int)bits - 1) : 0;
    return (struct code_range){lowest, lowest + (double)mask_of(bits)};
}

static double code_for(const struct field *field, double count)
{
    uint64_t code = field->digits ? to_digits(&field->pieces, count)
                    : field->bcd  ? to_bcd(bits_of(count))
                                  : bits_of(count);
    return (double)((field->inverted ? ~code : code) & mask_of(field->pieces.bits));
}

static bool keeps_to_pattern(const struct pieces *pieces, const struct scope *scope,
                             const struct pattern *pattern)
{
    for (size_t i = 0; i < pieces->count; i++) {
        const struct piece *piece = &pieces->items[i];
        const struct frame_body *body = body_of(piece, scope);
        int place = piece->of_number ? -1 : piece_place(piece, scope);
        const struct byte_set *set =
            place < 0 ? NULL : pattern_set(pattern, (size_t)place, body->size);
        if (set && !byte_set_has(set, body->bytes[place]))
            return false;
    }
    return true;
}

void field_write(const struct field *field, const struct scope *scope,
                 const struct pattern *pattern, double value)
{
    const struct pieces *pieces = &field->pieces;
    double count = ((isnan(value) ? 0 : value) - field->plus) / field->times;
    if (isnan(value) && (field->none.count || pieces->items[0].of_number)) {
        pieces_write(pieces, scope, field->none.count ? field->none.items[0].low : NAN);
        return;
    }
    if (!pieces->bits || (field->digits && isnan(value))) {
        pieces_write(pieces, scope, field->digits ? code_for(field, NAN) : count);
        return;
    }
    struct code_range range = count_range(field);
    double nearest = number_clamp(round(count), range.low, range.high);
    /* Reserved codes and marker bytes are stepped round: 0, +1, -1, +2 and so on. */
    for (int tries = 0; tries < 4 * 256; tries++) {
        int step = tries % 2 ? (tries + 1) / 2 : -tries / 2;
        double code = code_for(field, number_clamp(nearest + step, range.low, range.high));
        pieces_write(pieces, scope, code);
        if (!is_among(&field->none, code) && keeps_to_pattern(pieces, scope, pattern))
            return;
    }
}

/* Russian letters lie above 127 in every encoding. */
static bool is_in_word(uint8_t byte)
{
    return byte > 127 || isalnum(byte);
}

static bool has_word(const struct frame_body *body, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= body->size; at++)
        if (memcmp(body->bytes + at, word, length) == 0 &&
            (!at || !is_in_word(body->bytes[at - 1])) &&
            (at + length == body->size || !is_in_word(body->bytes[at + length])))
            return true;
    return false;
}

static bool code_passes(const struct flag_test *test, double code)
{
    bool matches = test->codes.count ? is_among(&test->codes, code) : code != 0 && !isnan(code);
    return matches != test->negated;
}

static bool test_holds(const struct flag_test *test, const struct scope *scope)
{
    if (test->pieces.count)
        return pieces_are_present(&test->pieces, scope) &&
               code_passes(test, pieces_read(&test->pieces, scope));
    return (!test->word || has_word(scope->body, test->word)) != test->negated;
}

bool flag_rule_is_present(const struct flag_rule *rule, const struct scope *scope)
{
    FOR_EACH (test, rule)
        if (!pieces_are_present(&test->pieces, scope))
            return false;
    return rule->count > 0;
}

bool flag_rule_holds(const struct flag_rule *rule, const struct scope *scope)
{
    FOR_EACH (test, rule)
        if (test_holds(test, scope))
            return true;
    return false;
}

static double code_that_gives(const struct flag_test *test, bool wanted)
{
    if (code_passes(test, 0) == wanted)
        return 0;
    FOR_EACH (range, &test->codes) {
        if (code_passes(test, range->low) == wanted)
            return range->low;
        if (code_passes(test, range->high + 1) == wanted)
            return range->high + 1;
    }
    return 1;
}

const char *flag_rule_write(const struct flag_rule *rule, const struct scope *scope, bool wanted)
{
    const char *word = NULL;
    FOR_EACH (test, rule) {
        if (test->word && wanted != test->negated)
            word = test->word;
        else if (test->pieces.count && test_holds(test, scope) != wanted)
            pieces_write(&test->pieces, scope, code_that_gives(test, wanted));
        if (wanted)
            break;
    }
    return word;
}

void flag_rule_free(struct flag_rule *rule)
{
    FOR_EACH (test, rule) {
        free(test->codes.items);
        free(test->word);
    }
    free(rule->items);
}
