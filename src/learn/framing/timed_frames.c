/* Frames that no byte marks: they stand between pauses, or each is the reply to a request. */
#include "learn/framing/framing.h"

#define SHORTEST_PAUSE_S 0.004
#define PAUSE_STEP 1.3
#define REPLY_BITS (-0.5) /* a frame; the replies to different requests may look alike */
enum { PAUSES_TRIED = 22, FEWEST_FRAMES = 10, MOST_REQUESTS = 16, LONGEST_BURST = 255 };

/* A read has the time of its last byte. */
static struct frame_spans find_bursts(const struct learn_input *input, double pause_s)
{
    const double *arrivals_s = input->arrivals_s.items;
    double byte_s = input->line.baud ? line_byte_s(input->line) : 0;
    struct frame_spans bursts = {0};
    for (size_t start = 0, at = 0, end = 0; at < input->bytes.count; at = end) {
        while (end < input->bytes.count && arrivals_s[end] == arrivals_s[at])
            end++;
        if (at > 0 &&
            arrivals_s[at] - (double)(end - at) * byte_s - arrivals_s[at - 1] >= pause_s) {
            ARRAY_PUSH(&bursts, input_span(input, start, at - start));
            start = at;
        }
    }
    return bursts;
}

/* How many bursts have the commonest size. */
static size_t count_usual(const struct learn_input *input, double pause_s, size_t *usual_size)
{
    AUTO_FREE struct frame_spans bursts = find_bursts(input, pause_s);
    size_t counts[LONGEST_BURST + 1] = {0};
    FOR_EACH (burst, &bursts)
        if (burst->size > 1 && burst->size <= LONGEST_BURST)
            counts[burst->size]++;
    *usual_size = commonest_byte(counts);
    return counts[*usual_size];
}

/* The middle of the lengths of pause that cut the most bytes into bursts of one size. 0 if none
 * does. */
static double choose_pause_s(const struct learn_input *input, size_t *frame_size)
{
    double shortest_s = 0, longest_s = 0, most = (double)input->bytes.count / 2;
    for (int i = 0; i < PAUSES_TRIED; i++) {
        double pause_s = SHORTEST_PAUSE_S * pow(PAUSE_STEP, i);
        size_t size, count = count_usual(input, pause_s, &size);
        if (count >= FEWEST_FRAMES && (double)(count * size) > 1.002 * most) {
            most = (double)(count * size);
            *frame_size = size;
            shortest_s = pause_s;
        }
        if (shortest_s > 0 && size == *frame_size && (double)(count * size) > 0.998 * most)
            longest_s = pause_s;
    }
    return number_round(sqrt(shortest_s * longest_s), 3);
}

void try_pause_frames(const struct learn_input *input, struct framings *framings)
{
    struct framing framing = framing_new(FAMILY_PAUSES, input);
    size_t usual = 0;
    framing.pause_s = choose_pause_s(input, &usual);
    if (usual == 0)
        return;
    AUTO_FREE struct frame_spans bursts = find_bursts(input, framing.pause_s);
    FOR_EACH (burst, &bursts) {
        size_t size = burst->size % usual ? burst->size : usual;
        for (size_t at = burst->at; at < burst->at + burst->size; at += size)
            framing_add_frame(&framing, 0, input_span(input, at, size));
    }
    framings_offer(framings, &framing);
}

void try_reply_frames(const struct learn_input *input, struct framings *framings)
{
    struct framing framing = framing_new(FAMILY_REPLIES, input);
    const struct sent_message *requests[MOST_REQUESTS] = {0};
    size_t replies[MOST_REQUESTS] = {0}, answered = 0;
    for (size_t i = 0; i < input->sent.count; i++) {
        const struct sent_message *message = &input->sent.items[i];
        size_t end = i + 1 < input->sent.count ? message[1].at : input->bytes.count, tag = 0;
        while (tag < MOST_REQUESTS && requests[tag] && !message_equal(requests[tag], message))
            tag++;
        if (tag == MOST_REQUESTS || end == message->at || message->is_probe)
            continue;
        requests[tag] = message;
        answered += ++replies[tag] == FEWEST_FRAMES;
        framing_add_frame(&framing, (int)tag, input_span(input, message->at, end - message->at));
        framing.cost_bits += REPLY_BITS;
    }
    /* The replies to one request are told apart by their pauses. */
    if (answered < 2)
        frame_tables_free(&framing.tables);
    framings_offer(framings, &framing);
}
