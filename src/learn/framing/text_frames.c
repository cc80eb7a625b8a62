#include "learn/framing/cutters.h"
#include "learn/framing/phrase.h"
#include "learn/framing/text_table.h"

enum { MOST_GROUPS = 250, FEWEST_LINES = 3, LONG_NUMERAL = 5, CR_OR_LF = '\n' };

struct line_groups ARRAY_OF(struct line_group);

static bool ends_line(int byte, int terminator)
{
    return byte == terminator || (terminator == CR_OR_LF && byte == '\r');
}

/* What ends a line, or -1 if the stream is not text. */
static int find_terminator(const struct received_bytes *bytes)
{
    static const uint8_t TERMINATORS[] = {CR_OR_LF, '\r', 0x03, 0x00, ';', '#', '>', '$'};
    size_t counts[256] = {0}, digits = 0, controls = 0;
    FOR_EACH (byte, bytes) {
        counts[*byte]++;
        digits += *byte >= '0' && *byte <= '9';
        controls += *byte < ' ' && *byte > 0x03 && *byte != '\t' && !ends_line(*byte, CR_OR_LF);
    }
    if (digits < bytes->count / 12 || controls > bytes->count / 50)
        return -1;
    for (size_t i = 0; i < COUNT_OF(TERMINATORS); i++)
        if (counts[TERMINATORS[i]] > bytes->count / FRAME_SIZE_LIMIT + FEWEST_LINES)
            return TERMINATORS[i] == '\r' ? CR_OR_LF : TERMINATORS[i];
    return -1;
}

/* Lines are alike if they start with the same text and have as many numbers. A long run of hex is
 * a packet in itself, so its length counts too. */
static size_t line_key(const uint8_t *bytes, struct frame_span line,
                       const struct numerals *numerals)
{
    size_t lead_size = numerals->count ? numerals->items[0].at - line.at : line.size;
    struct text_gap lead = gap_of(bytes + line.at, lead_size, true);
    size_t key = numerals->count;
    for (size_t i = 0; i < lead.size; i++)
        key = key * 257 + (uint8_t)lead.text[i];
    FOR_EACH (numeral, numerals)
        if (numeral->is_hex && numeral->size > LONG_NUMERAL && numerals->count <= 2)
            key = key * 257 + numeral->size;
    return key;
}

static void add_to_group(struct line_groups *groups, size_t key, struct frame_span line,
                         const struct numerals *numerals)
{
    size_t i = 0;
    while (i < groups->count &&
           (groups->items[i].key != key || groups->items[i].count != numerals->count))
        i++;
    if (i == MOST_GROUPS)
        return;
    if (i == groups->count)
        ARRAY_PUSH(groups, (struct line_group){.key = key, .count = numerals->count});
    ARRAY_PUSH(&groups->items[i].lines, line);
    FOR_EACH (numeral, numerals)
        ARRAY_PUSH(&groups->items[i].numerals, *numeral);
}

static struct line_groups group_lines(const struct learn_input *input, int terminator,
                                      struct number_syntax syntax)
{
    const uint8_t *bytes = input->bytes.items;
    struct line_groups groups = {0};
    struct numerals numerals = {0};
    size_t start = 0, wire_start = 0;
    for (size_t at = 0; at < input->bytes.count; at++) {
        if (!ends_line(bytes[at], terminator))
            continue;
        if (at > start && at - start <= FRAME_LIMIT) {
            struct frame_span line = {start, at - start, at + 1 - wire_start,
                                      input->arrivals_s.items[at]};
            numerals.count = 0;
            numerals_find(bytes, start, at, syntax, &numerals);
            add_to_group(&groups, line_key(bytes, line, &numerals), line, &numerals);
        }
        wire_start = at > start ? at + 1 : wire_start;
        start = at + 1;
    }
    free(numerals.items);
    return groups;
}

/* Decimal numbers can be read as hex, and hex that has shown no letter yet as decimal. So hex
 * without letters, and a mixture of the two, need a clear lead. */
static bool is_doubtful(const struct line_groups *groups, const uint8_t *bytes, enum hex_mode mode)
{
    size_t numerals = 0, lettered = 0;
    FOR_EACH (group, groups)
        FOR_EACH (numeral, &group->numerals) {
            const uint8_t *digits = bytes + numeral->at;
            bool is_checksum = numeral->at > 0 && digits[-1] == '*';
            numerals++;
            lettered += numeral->size > 1 && !is_checksum &&
                        (digits[0] > '9') != (digits[numeral->size - 1] > '9');
        }
    return mode == HEX_WHOLE_WORDS || (mode == HEX_EVERYWHERE && lettered < numerals / 200);
}

void try_text_frames(const struct learn_input *input, struct framings *framings)
{
    int terminator = find_terminator(&input->bytes);
    struct number_syntax syntax = {.lower_case =
                                       hex_is_lower_case(input->bytes.items, input->bytes.count)};
    for (; terminator >= 0 && syntax.mode < HEX_MODE_COUNT; syntax.mode++) {
        struct framing framing = framing_new(FAMILY_TEXT, input);
        framing.lower_case = syntax.lower_case;

        framing.escaping.close = (struct delimiter){{(uint8_t)terminator}, terminator != CR_OR_LF};
        struct line_groups groups = group_lines(input, terminator, syntax);
        if (is_doubtful(&groups, framing.bytes, syntax.mode))
            framing.cost_bits = (double)input->bytes.count / 8;
        FOR_EACH (group, &groups) {
            if (group->lines.count >= FEWEST_LINES)
                lines_tabulate(group, &framing);
            free(group->lines.items);
            free(group->numerals.items);
        }
        free(groups.items);
        framings_offer(framings, &framing, input);
    }
}
