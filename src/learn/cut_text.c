#include "learn/cutters.h"
#include "learn/lines.h"
#include "learn/phrase.h"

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
static size_t line_key(const uint8_t *bytes, struct extent line, const struct numerals *numerals)
{
    size_t lead_size = numerals->count ? numerals->items[0].at - line.at : line.size;
    struct phrase lead = phrase_of(bytes + line.at, lead_size, true);
    size_t key = numerals->count;
    for (size_t i = 0; i < lead.size; i++)
        key = key * 257 + (uint8_t)lead.text[i];
    FOR_EACH (numeral, numerals)
        if (numeral->is_hex && numeral->size > LONG_NUMERAL && numerals->count <= 2)
            key = key * 257 + numeral->size;
    return key;
}

static void add_to_group(struct line_groups *groups, size_t key, struct extent line,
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

static struct line_groups group_lines(const struct evidence *evidence, int terminator,
                                      struct spelling spelling)
{
    const uint8_t *bytes = evidence->bytes.items;
    struct line_groups groups = {0};
    struct numerals numerals = {0};
    size_t start = 0, wire_start = 0;
    for (size_t at = 0; at < evidence->bytes.count; at++) {
        if (!ends_line(bytes[at], terminator))
            continue;
        if (at > start && at - start <= FRAME_LIMIT) {
            struct extent line = {start, at - start, at + 1 - wire_start,
                                  evidence->arrivals_s.items[at]};
            numerals.count = 0;
            numerals_find(bytes, start, at, spelling, &numerals);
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
static bool is_doubtful(const struct line_groups *groups, const uint8_t *bytes,
                        enum hex_habit habit)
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
    return habit == HEX_WHOLE_WORDS || (habit == HEX_EVERYWHERE && lettered < numerals / 200);
}

void cut_lines(const struct evidence *evidence, struct framings *framings)
{
    int terminator = find_terminator(&evidence->bytes);
    struct spelling spelling = {
        .lower_case = hex_is_lower_case(evidence->bytes.items, evidence->bytes.count)};
    for (; terminator >= 0 && spelling.habit < HEX_HABIT_COUNT; spelling.habit++) {
        struct framing framing = framing_new(FAMILY_TEXT, evidence);
        framing.lower_case = spelling.lower_case;

        framing.escaping.close = (struct delimiter){{(uint8_t)terminator}, terminator != CR_OR_LF};
        struct line_groups groups = group_lines(evidence, terminator, spelling);
        if (is_doubtful(&groups, framing.bytes, spelling.habit))
            framing.cost_bits = (double)evidence->bytes.count / 8;
        FOR_EACH (group, &groups) {
            if (group->lines.count >= FEWEST_LINES)
                lines_tabulate(group, &framing);
            free(group->lines.items);
            free(group->numerals.items);
        }
        free(groups.items);
        framings_offer(framings, &framing, evidence);
    }
}
