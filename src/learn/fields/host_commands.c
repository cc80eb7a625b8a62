#include "learn/fields/host_commands.h"

#include "base/stats.h"
#include "wire/detect/detect.h"

#define HANDSHAKE_GAP_S 2.0   /* after a longer wait, a message did not lead to what followed */
#define SLOWEST_REPORT_S 10.0 /* unless nothing came before it */
#define LONGEST_SEARCH_S 20.0
enum { FEWEST_REPEATS = 3, MESSAGES_TRIED = 40 };

/* The usual time between repeats of a message during the stream; NaN if they are few or uneven. */
static double repeat_interval_s(const struct sent_messages *sent, const struct sent_message *model,
                                double from_s)
{
    AUTO_FREE struct doubles gaps = {0};
    double last_s = NAN;
    FOR_EACH (message, sent) {
        if (!message_equal(message, model))
            continue;
        if (message->time_s > from_s && !isnan(last_s))
            ARRAY_PUSH(&gaps, message->time_s - last_s);
        last_s = message->time_s;
    }
    double usual_s = gaps.count + 1 >= FEWEST_REPEATS ? stats_median(gaps.items, gaps.count) : NAN;
    size_t even = 0;
    FOR_EACH (gap, &gaps)
        even += fabs(*gap - usual_s) < 0.25 * usual_s;
    return 3 * even >= 2 * gaps.count ? usual_s : NAN;
}

/* The message that nearly all frames of this type follow, about one for one. */
static const struct sent_message *find_request(const struct sent_messages *sent,
                                               const struct frame_table *table)
{
    const struct sent_message *request = NULL, *last = sent->items, *end = last + sent->count;
    size_t lead = 0, repeats = 0;
    FOR_EACH (row, &table->rows) {
        while (last + 1 < end && (last[1].time_s < row->time_s ||
                                  (last[1].time_s == row->time_s && last[1].at <= row->at)))
            last++;
        request = lead == 0 ? last : request;
        lead = message_equal(last, request) ? lead + 1 : lead - 1;
    }
    FOR_EACH (message, sent)
        repeats += message_equal(message, request);
    size_t rows = table->rows.count;
    return lead >= rows * 4 / 5 && repeats >= FEWEST_REPEATS && repeats >= rows * 9 / 10 ? request
                                                                                         : NULL;
}

static bool is_request(const struct host_commands *commands, const struct sent_message *message)
{
    for (size_t i = 0; i < TYPE_LIMIT; i++)
        if (message_equal(commands->requests[i], message))
            return true;
    return false;
}

/* A device whose commonest frames come unasked is not polled. */
static void find_requests(struct host_commands *commands, const struct framing *framing)
{
    const struct sent_messages *sent = &framing->input->sent;
    for (size_t i = 0; i < framing->tables.count && (i == 0 || commands->requests[0]); i++)
        commands->requests[i] = find_request(sent, &framing->tables.items[i]);
    commands->poll_s = repeat_interval_s(sent, commands->requests[0], -INFINITY);
    if (isnan(commands->poll_s))
        commands->poll_s = 1 / fmax(0.1, frame_table_rate_hz(framing->tables.items));
}

static void find_keep_alive(struct host_commands *commands, const struct sent_messages *sent,
                            double from_s)
{
    size_t tried = 0;
    FOR_EACH (message, sent) {
        if (message->time_s <= from_s || message->is_probe || is_request(commands, message) ||
            tried++ >= MESSAGES_TRIED)
            continue;
        double interval_s = repeat_interval_s(sent, message, from_s);
        if (!isnan(interval_s) &&
            (!commands->keep_alive || interval_s < 0.9 * commands->keep_alive_s)) {
            commands->keep_alive = message;
            commands->keep_alive_s = interval_s;
        }
    }
}

/* The unbroken exchange that ends where the stream begins. Retries count once. */
static void find_start(struct host_commands *commands, const struct sent_messages *sent,
                       double stream_s)
{
    size_t end = 0;
    while (end < sent->count && sent->items[end].time_s <= stream_s)
        end++;
    /* Of the bench's probes only the last can have worked, and only if it was answered at once. */
    if (end > 0 && sent->items[end - 1].is_probe) {
        const struct sent_message *probe = &sent->items[end - 1];
        commands->start_is_probe = stream_s < probe->end_s + PROBE_ANSWER_S;
        if (commands->start_is_probe)
            buffer_add(&commands->start, probe->bytes.data, probe->bytes.size);
        return;
    }
    /* The search for the line sends the command that worked once more, when it ends. */
    if (end == 0 && sent->items[0].time_s < stream_s + LONGEST_SEARCH_S &&
        !sent->items[0].is_probe && !message_equal(sent->items, commands->keep_alive))
        end = 1;
    size_t first = end;
    double wait_s = end > 0 && sent->items[end - 1].at == 0 ? SLOWEST_REPORT_S : HANDSHAKE_GAP_S;
    for (double next_s = stream_s - wait_s;
         first > 0 && !sent->items[first - 1].is_probe &&
         sent->items[first - 1].end_s > next_s - HANDSHAKE_GAP_S;)
        next_s = sent->items[--first].time_s;
    for (size_t i = first; i < end; i++)
        if (!is_request(commands, &sent->items[i]) &&
            (i == first || !message_equal(&sent->items[i], &sent->items[i - 1])))
            buffer_add(&commands->start, sent->items[i].bytes.data, sent->items[i].bytes.size);
}

/* The last message, if the stream ended with it. */
static void find_stop(struct host_commands *commands, const struct sent_messages *sent,
                      double end_s)
{
    const struct sent_message *last = &sent->items[sent->count - 1];
    if (fabs(last->time_s - end_s) < 0.3 && !last->is_probe &&
        !message_equal(last, commands->keep_alive) && !is_request(commands, last) &&
        !message_equal(last, &(struct sent_message){.bytes = commands->start}))
        commands->stop = last;
}

struct host_commands host_commands_find(const struct framing *framing)
{
    const struct learn_input *input = framing->input;
    struct host_commands commands = {0};
    const struct frame_spans *rows = &framing->tables.items[0].rows;
    if (input->sent.count == 0)
        return commands;
    find_requests(&commands, framing);
    find_keep_alive(&commands, &input->sent, rows->items[0].time_s);
    find_start(&commands, &input->sent, rows->items[0].time_s);
    find_stop(&commands, &input->sent, rows->items[rows->count - 1].time_s);
    return commands;
}
