/* Lines of text that begin with STX and end in a checksum, which may be any byte, STX and CR too.
 */
#include "learn/framing/framing.h"

enum { STX = 0x02, SHORTEST_TEXT = 5, LAST_BYTES = 6, FEWEST_LINES = 6 };

/* What the messages have so many bytes before their ends. */
struct ending_byte {
    uint8_t usual;
    bool is_steady, is_binary;
};

static bool starts_text(const struct received_bytes *bytes, size_t at)
{
    size_t size = 1;
    while (size <= SHORTEST_TEXT && at + size < bytes->count && bytes->items[at + size] >= ' ')
        size++;
    return bytes->items[at] == STX && size > SHORTEST_TEXT;
}

/* From after one STX to the next. */
static struct frame_spans find_messages(const struct learn_input *input)
{
    struct frame_spans messages = {0};
    for (size_t at = 0, start = 0; at <= input->bytes.count; at++) {
        if (at < input->bytes.count && !starts_text(&input->bytes, at))
            continue;
        if (start > 0 && at > start + LAST_BYTES && at - start <= FRAME_SIZE_LIMIT)
            ARRAY_PUSH(&messages, input_span(input, start, at - start));
        start = at + 1;
    }
    return messages;
}

static struct ending_byte survey_ending(const struct frame_spans *messages, const uint8_t *bytes,
                                        size_t back)
{
    size_t counts[256] = {0}, kinds = 0;
    FOR_EACH (message, messages)
        counts[bytes[message->at + message->size - back]]++;
    for (int byte = 0; byte < 256; byte++)
        kinds += counts[byte] > messages->count / 200 && !strchr("0123456789ABCDEFabcdef -", byte);
    size_t usual = commonest_byte(counts);
    bool is_steady = counts[usual] + 1 >= messages->count * 19 / 20;
    return (struct ending_byte){(uint8_t)usual, is_steady, !is_steady && kinds >= 4};
}

static void find_checksum(struct framing *framing, const struct frame_spans *messages)
{
    struct line_tail *tail = &framing->tail;
    struct check_rule rule = {0};
    for (rule.left_off = tail->size; rule.left_off <= tail->size + framing->escaping.close.size;
         rule.left_off++)
        for (rule.checksum = CHECKSUMS; rule.checksum->name; rule.checksum++) {
            size_t passed = 0;
            FOR_EACH (message, messages) {
                const uint8_t *text = framing->bytes + message->at;
                passed += checksum_compute(rule.checksum, text, message->size - rule.left_off) ==
                          text[message->size - tail->size];
            }
            if (rule.checksum->bits == 8 && passed > messages->count * 85 / 100) {
                tail->check = rule;
                return;
            }
        }
}

/* Sets the tail: it starts with a byte that varies, and is binary or follows a control code. */
static void find_ending(struct framing *framing, const struct frame_spans *messages)
{
    struct ending_byte last[LAST_BYTES + 1];
    for (size_t back = 1; back <= LAST_BYTES; back++)
        last[back] = survey_ending(messages, framing->bytes, back);
    size_t size = LAST_BYTES - 2;
    while (size > 0 && !last[size].is_binary &&
           (last[size].is_steady || !last[size + 1].is_steady || last[size + 1].usual >= ' '))
        size--;
    framing->tail = (struct line_tail){size, .last = last[1].is_steady ? last[1].usual : -1};
    struct frame_span model = messages->items[messages->count / 2];
    uint8_t close = last[size + 1].usual;
    if (size == 0 || !last[size + 1].is_steady || (close >= '0' && close <= '9') ||
        memchr(framing->bytes + model.at, close, model.size - size - 1))
        return;
    framing->escaping.open = (struct delimiter){{STX}, 1};
    framing->escaping.close = last[size + 2].is_steady && last[size + 2].usual < ' '
                                  ? (struct delimiter){{last[size + 2].usual, close}, 2}
                                  : (struct delimiter){{close}, 1};
}

struct frame_spans checked_lines_find(struct framing *framing)
{
    AUTO_FREE struct frame_spans messages = find_messages(framing->input);
    struct frame_spans lines = {0};
    size_t covered = 0;
    FOR_EACH (message, &messages)
        covered += message->size;
    if (messages.count >= FEWEST_LINES && covered > framing->input->bytes.count * 2 / 3)
        find_ending(framing, &messages);
    const struct delimiter *close = &framing->escaping.close;
    if (close->size == 0)
        return lines;
    find_checksum(framing, &messages);
    FOR_EACH (message, &messages) {
        message->size -= close->size + framing->tail.size;
        message->wire_size++;
        if (memcmp(framing->bytes + message->at + message->size, close->bytes, close->size) == 0)
            ARRAY_PUSH(&lines, *message);
    }
    return lines;
}
