/* The search on a live source. It starts at the highest baud rate, since bytes that are received
 * too fast give the sender's rate away, and those received too slowly do not. */
#include <math.h>

#include "wire/detect/baud.h"
#include "wire/detect/profile_ranking.h"

enum { ENOUGH_BYTES = 96, FEWEST_BYTES = 6, USUAL_BAUD = 9600 };

static const double JUDGE_EVERY_S = 0.25;
static const double SETTLING_S = 0.06; /* for a change of line to reach the bytes */
static const double SILENCE_S = 2.3;   /* the slowest known device speaks every 2 s */
static const double CONTENTS_S = 3;    /* of a loosely framed stream show its rate and rhythm */
static const double PATIENCE_S = 5;    /* for a slow device to say enough */

struct lines ARRAY_OF(struct line);

struct prober {
    struct profile_ranking ranking;
    struct device_guesses candidates;
    enum prober_state state;
    bool line_fixed;
    int highest_baud;

    struct rx_capture capture;
    struct prober_request request;
    double began_s, wait_s, judged_s;
    bool from_above; /* the device is known to be no faster than the present line */

    struct line heard_below; /* to go back to, if nothing is heard at the top */
    bool heard_any, tried_usual;
    size_t next_to_start; /* in `starters` */
    struct starters ARRAY_OF(const struct profile *) starters;

    const struct profile *found;
    struct lines to_confirm; /* lines that would suit it better, the best last */
};

static struct line plain_line(int baud)
{
    return (struct line){baud, 8, 'N', 1};
}

static void listen_on(struct prober *prober, struct line line, double now_s, double wait_s)
{
    if (prober->line_fixed)
        line = prober->capture.line;
    else
        prober->request.line = line;
    rx_capture_free(&prober->capture);
    prober->capture.line = line;
    prober->began_s = now_s;
    prober->wait_s = wait_s;
    prober->from_above = prober->line_fixed || line.baud >= HIGHEST_BAUD;
}

struct prober *prober_new(struct line line, bool line_fixed, bool may_send, double now_s)
{
    struct prober *prober = NEW(struct prober);
    *prober = (struct prober){
        .ranking = profile_ranking_load(),
        .line_fixed = line_fixed,
        .highest_baud = HIGHEST_BAUD,
        .capture.line = line,
        .judged_s = -INFINITY,
        .tried_usual = line_fixed,
    };
    FOR_EACH (match, &prober->ranking) {
        const struct profile *profile = match->profile;
        if (may_send && profile->start.size)
            ARRAY_PUSH(&prober->starters, profile);
        if (profile->line.baud > prober->highest_baud)
            prober->highest_baud = profile->line.baud;
    }
    listen_on(prober, plain_line(prober->highest_baud), now_s, SILENCE_S);
    return prober;
}

void prober_free(struct prober *prober)
{
    if (!prober)
        return;
    profile_ranking_free(&prober->ranking);
    rx_capture_free(&prober->capture);
    free(prober->candidates.items);
    free(prober->starters.items);
    free(prober->to_confirm.items);
    free(prober);
}

void prober_push(struct prober *prober, const struct wire_entry *received)
{
    /* What comes straight after a change of line may have been received before it. It is kept only
     * if nothing else comes, as from a pipe. */
    struct rx_capture *capture = &prober->capture;
    double settled_s = prober->began_s + SETTLING_S;
    if (!prober->line_fixed && capture->reads.count && received->time_s > settled_s &&
        capture->reads.items[0].time_s <= settled_s)
        rx_capture_free(capture);
    if (capture->bytes.size < RX_CAPTURE_ENOUGH)
        rx_capture_add(capture, received);
}

static double heard_for_s(const struct prober *prober, double now_s)
{
    const struct rx_reads *reads = &prober->capture.reads;
    return reads->count ? now_s - reads->items[0].time_s : 0;
}

static double quiet_for_s(const struct prober *prober, double now_s)
{
    const struct rx_reads *reads = &prober->capture.reads;
    return now_s - (reads->count ? reads->items[reads->count - 1].time_s : prober->began_s);
}

static void confirm_next(struct prober *prober, double now_s)
{
    if (!prober->to_confirm.count) {
        prober->state = PROBER_FOUND;
        return;
    }
    listen_on(prober, prober->to_confirm.items[--prober->to_confirm.count], now_s,
              0.3 + 1 / prober->found->rate_hz);
}

/* A parity bit passes unseen on a line without one, and a pty works at any rate. So the profile's
 * own settings are tried as well, and kept if they work. */
static void accept_device(struct prober *prober, const struct profile *profile, double now_s)
{
    struct line heard = prober->capture.line, own = profile->line, mixed = own;
    mixed.baud = heard.baud;
    prober->found = profile;
    if (!prober->line_fixed && !line_equal(mixed, heard) && !line_equal(mixed, own))
        ARRAY_PUSH(&prober->to_confirm, mixed);
    if (!prober->line_fixed && !line_equal(own, heard) &&
        (own.baud == heard.baud || heard.baud == prober->highest_baud))
        ARRAY_PUSH(&prober->to_confirm, own);
    confirm_next(prober, now_s);
}

static void judge_confirmation(struct prober *prober, double now_s)
{
    if (now_s - prober->began_s < prober->wait_s)
        return;
    if (match_score_of(&prober->capture, prober->found).coverage >= 0.9) {
        prober->candidates.items[0].line = prober->capture.line;
        prober->to_confirm.count = 0;
    }
    confirm_next(prober, now_s);
}

/* Some adapters drop what they receive far too fast, so the commonest slow rate is heard out too
 * before anything is sent. */
static void meet_silence(struct prober *prober, double now_s)
{
    prober->heard_any |= prober->capture.bytes.size >= FEWEST_BYTES;
    if (prober->heard_below.baud) {
        listen_on(prober, prober->heard_below, now_s, SILENCE_S);
        prober->heard_below.baud = 0;
        prober->from_above = true;
    } else if (!prober->tried_usual) {
        prober->tried_usual = true;
        listen_on(prober, plain_line(USUAL_BAUD), now_s, SILENCE_S);
    } else if (prober->next_to_start < prober->starters.count) {
        const struct profile *profile = prober->starters.items[prober->next_to_start++];
        listen_on(prober, profile->line, now_s, fmax(PROBE_ANSWER_S, 1.2 / profile->rate_hz));
        prober->request.bytes = (const uint8_t *)profile->start.data;
        prober->request.size = profile->start.size;
    } else {
        prober->state = prober->heard_any ? PROBER_GARBLED : PROBER_SILENT;
    }
}

static void give_up_on_device(struct prober *prober)
{
    const struct rx_capture *capture = &prober->capture;
    struct device_guess unknown = candidate_unknown(capture);
    bool line_works = unknown.line.baud == capture->line.baud &&
                      !bytes_look_random(rx_capture_bytes(capture), capture->bytes.size);
    candidates_put_first(&prober->candidates, unknown);
    prober->state = line_works ? PROBER_UNKNOWN_DEVICE : PROBER_GARBLED;
}

/* Returns whether it has moved to a likelier line. */
static bool seek_line(struct prober *prober, double now_s)
{
    const struct rx_capture *capture = &prober->capture;
    const uint8_t *bytes = rx_capture_bytes(capture);
    size_t size = capture->bytes.size;
    struct baud_guess guess = baud_guess(bytes, size, capture->line.baud);
    struct line next = guess.verdict == BAUD_PLAUSIBLE
                           ? line_with_parity_seen(capture->line, bytes, size)
                           : plain_line(guess.baud);
    /* A device that has only now been switched on may be faster than this line. */
    prober->heard_below = prober->from_above ? (struct line){0} : capture->line;
    if (!prober->from_above)
        next = plain_line(prober->highest_baud);
    else if (guess.verdict == BAUD_PLAUSIBLE && capture->line.baud > HIGHEST_BAUD)
        next = plain_line(HIGHEST_BAUD);
    if (prober->line_fixed || !next.baud || line_equal(next, capture->line))
        return false;
    prober->heard_any = true;
    listen_on(prober, next, now_s, prober->from_above ? PATIENCE_S : SILENCE_S);
    prober->from_above = true;
    return true;
}

static void judge_bytes(struct prober *prober, double now_s)
{
    const struct profile_match *best =
        profile_ranking_update(&prober->ranking, &prober->capture, &prober->candidates);
    double heard_s = heard_for_s(prober, now_s);
    size_t size = prober->capture.bytes.size;
    bool has_stopped = quiet_for_s(prober, now_s) > fmax(SILENCE_S, prober->wait_s);
    bool is_settled = prober->line_fixed || has_stopped ||
                      now_s - quiet_for_s(prober, now_s) > prober->began_s + SETTLING_S;
    bool is_telling = size >= ENOUGH_BYTES || (size >= FEWEST_BYTES && heard_s >= 0.5);
    if (!is_settled || (best && best->score.is_loose && heard_s < CONTENTS_S))
        return;
    if (best)
        accept_device(prober, best->profile, now_s);
    else if (has_stopped && size < ENOUGH_BYTES)
        meet_silence(prober, now_s);
    else if (is_telling && seek_line(prober, now_s))
        return;
    else if (heard_s >= PATIENCE_S && is_telling)
        give_up_on_device(prober);
}

enum prober_state prober_step(struct prober *prober, double now_s, struct prober_request *request)
{
    if (prober->state == PROBER_SEARCHING && now_s - prober->judged_s >= JUDGE_EVERY_S) {
        prober->judged_s = now_s;
        if (prober->found)
            judge_confirmation(prober, now_s);
        else if (prober->capture.bytes.size)
            judge_bytes(prober, now_s);
        else if (now_s - prober->began_s >= prober->wait_s)
            meet_silence(prober, now_s);
    }
    *request = prober->request;
    prober->request = (struct prober_request){0};
    return prober->state;
}

const struct device_guesses *prober_candidates(const struct prober *prober)
{
    return &prober->candidates;
}
