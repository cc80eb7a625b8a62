/* The search on a live source. It starts at the highest baud rate, since bytes that are received
 * too fast give the sender's rate away, and those received too slowly do not. */

#include "wire/detect/baud.h"
#include "wire/detect/profile_ranking.h"

enum { ENOUGH_BYTES = 96, FEWEST_BYTES = 6, TRIAL_BYTES = 12, USUAL_BAUD = 9600 };

static const double JUDGE_EVERY_S = 0.25, GOOD_COVERAGE = 0.9;
static const double SETTLING_S = 0.06; /* for a change of line to reach the bytes */
static const double SILENCE_S = 2.3;   /* the slowest known device speaks every 2 s */
static const double CONTENTS_S = 3;    /* of a loosely framed stream show its rate and rhythm */
static const double PATIENCE_S = 5;    /* for a slow device to say enough */

struct line_list ARRAY_OF(struct line);

/* A 16550 garbles 8O1 and 8E1 when it reads them as 8N1. So bytes that are not understood are
 * listened to with odd and then with even parity. */
struct parity_trial {
    struct line line; /* its parity is 'N' once the trial is over */
    double began_s;
    size_t passed, failed;
    bool odd_passed;
};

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

    struct parity_trial trial;
    struct line heard_below; /* to go back to, if nothing is heard at the top */
    bool heard_any, tried_usual;
    size_t next_to_start; /* in `starters` */
    struct starters ARRAY_OF(const struct profile *) starters;

    const struct profile *found;
    struct line_list to_confirm; /* lines that would suit it better, the best last */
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

static bool is_on_trial(const struct prober *prober)
{
    return prober->trial.line.parity == 'O' || prober->trial.line.parity == 'E';
}

/* Only a byte whose parity bit must be low counts, since a stop bit passes for a high one. */
static void count_for_trial(struct parity_trial *trial, const struct wire_entry *received)
{
    for (size_t i = 0; i < received->size && received->time_s > trial->began_s + SETTLING_S; i++) {
        if (__builtin_parity(received->bytes[i]) != (trial->line.parity == 'O'))
            continue;
        if (received->bad && received->bad[i])
            trial->failed++;
        else
            trial->passed++;
    }
}

void prober_push(struct prober *prober, const struct wire_entry *received)
{
    if (is_on_trial(prober)) {
        count_for_trial(&prober->trial, received);
        return;
    }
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
    double heard_s = reads->count ? reads->items[reads->count - 1].time_s : prober->began_s;
    return now_s - fmax(heard_s, prober->trial.began_s);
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
    if (match_score_of(&prober->capture, prober->found).coverage >= GOOD_COVERAGE) {
        prober->candidates.items[0].line = prober->capture.line;
        prober->to_confirm.count = 0;
    }
    confirm_next(prober, now_s);
}

/* Some adapters drop what they receive far too fast, so the commonest slow rate is heard out too
 * before anything is sent. */
static void handle_silence(struct prober *prober, double now_s)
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

static void try_parity(struct prober *prober, char parity, double now_s)
{
    prober->request.line = prober->capture.line;
    prober->request.line.parity = parity;
    prober->trial = (struct parity_trial){.line = prober->request.line, .began_s = now_s};
}

/* Returns whether it has begun a trial, which it does once at a baud rate. */
static bool seek_parity(struct prober *prober, double now_s)
{
    struct line line = prober->capture.line;
    if (prober->line_fixed || line.parity != 'N' || line.baud == prober->trial.line.baud)
        return false;
    try_parity(prober, 'O', now_s);
    return true;
}

/* One parity must pass and the other fail: on an adapter that reports no errors, both pass. */
static void judge_trial(struct prober *prober, double now_s)
{
    struct parity_trial trial = prober->trial;
    if (trial.passed + trial.failed < TRIAL_BYTES && now_s - trial.began_s < SILENCE_S)
        return;
    bool passed = trial.passed > 4 * trial.failed, failed = trial.failed > 4 * trial.passed;
    bool goes_on = trial.line.parity == 'O' && (passed || failed);
    try_parity(prober, goes_on ? 'E' : 'N', now_s);
    prober->trial.odd_passed = passed;
    if (trial.line.parity == 'E' && (trial.odd_passed ? failed : passed)) {
        trial.line.parity = trial.odd_passed ? 'O' : 'E';
        listen_on(prober, trial.line, now_s, PATIENCE_S);
        prober->from_above = true;
    } else if (!goes_on && prober->capture.bytes.size >= ENOUGH_BYTES) {
        /* The bytes that the trial took would falsify the rate, so these give way to new ones. */
        prober->began_s = now_s;
    }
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
    bool has_enough = size >= ENOUGH_BYTES || (size >= FEWEST_BYTES && heard_s >= 0.5);
    bool has_waited = heard_s >= PATIENCE_S && has_enough;
    if (!is_settled || (best && best->score.is_loose && heard_s < CONTENTS_S))
        return;
    if (!best && has_stopped && size < ENOUGH_BYTES) {
        handle_silence(prober, now_s);
        return;
    }
    if (!best && has_enough && seek_line(prober, now_s))
        return;
    bool is_garbled = best ? best->score.coverage < GOOD_COVERAGE
                           : has_waited || (size >= ENOUGH_BYTES && !prober->candidates.count);
    if (is_garbled && seek_parity(prober, now_s))
        return;
    if (best)
        accept_device(prober, best->profile, now_s);
    else if (has_waited)
        give_up_on_device(prober);
}

enum prober_state prober_step(struct prober *prober, double now_s, struct prober_request *request)
{
    if (prober->state == PROBER_SEARCHING && now_s - prober->judged_s >= JUDGE_EVERY_S) {
        prober->judged_s = now_s;
        if (is_on_trial(prober))
            judge_trial(prober, now_s);
        else if (prober->found)
            judge_confirmation(prober, now_s);
        else if (prober->capture.bytes.size)
            judge_bytes(prober, now_s);
        else if (now_s - prober->began_s >= prober->wait_s)
            handle_silence(prober, now_s);
    }
    *request = prober->request;
    prober->request = (struct prober_request){0};
    return prober->state;
}

const struct device_guesses *prober_candidates(const struct prober *prober)
{
    return &prober->candidates;
}
