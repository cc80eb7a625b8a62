/* The search on a live source. It starts at the highest baud rate, since bytes that are received
 * too fast give the sender's rate away, and those received too slowly do not. */

#include "wire/codec/poller.h"
#include "wire/detect/parity_trial.h"
#include "wire/detect/profile_ranking.h"
#include "wire/format/format.h"

enum { ENOUGH_BYTES = 96, FEWEST_BYTES = 6, USUAL_BAUD = 9600, MOST_MOVES = 20 };

static const double JUDGE_EVERY_S = 0.25, GOOD_COVERAGE = 0.9;
static const double SETTLING_S = 0.06; /* for a change of line to reach the bytes */
static const double SILENCE_S = 2.3;   /* the slowest known device speaks every 2 s */
static const double SLOWEST_S = 11;    /* and an unknown one may every 10 s */
static const double CONTENTS_S = 3;    /* of a loosely framed stream show its rate and rhythm */
static const double PATIENCE_S = 5;    /* for a slow device to say enough */
static const double BURST_S = 0.5;

struct line_list ARRAY_OF(struct line);

/* One way to make a silent device speak. */
struct wake_attempt {
    struct line line;
    unsigned outputs;
    const struct profile *starter; /* whose commands to send, or NULL */
    double wait_s;
};

/* A short visit to another line, during which the capture is kept. */
enum detour { DETOUR_NONE, DETOUR_RATE, DETOUR_PARITY };

struct prober {
    struct profile_ranking ranking;
    struct device_guesses candidates;
    enum prober_state state;
    bool line_fixed, was_refused;

    struct rx_capture capture;
    struct prober_request request;
    double began_s, wait_s, judged_s;
    bool heard_any;

    struct wake_attempts ARRAY_OF(struct wake_attempt) attempts;
    size_t attempts_made;
    unsigned outputs;
    const struct profile *starter; /* of the present attempt */
    struct poller poller;
    bool is_answered;

    struct baud_survey survey;
    int moves;
    int measured_baud, tried_baud; /* the lines whose rate, and whose parity, have been checked */
    enum detour detour;
    double detour_s; /* when the latest began or ended */
    struct rx_capture visit;
    struct parity_trial trial;

    const struct profile *found;
    struct line_list to_confirm; /* lines that would suit it better, the best last */
};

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
    prober->detour = DETOUR_NONE;
}

static void plan_starters(struct prober *prober, unsigned outputs)
{
    FOR_EACH (match, &prober->ranking) {
        const struct profile *profile = match->profile;
        if (profile->start.size || profile->format->requests.count)
            ARRAY_PUSH(&prober->attempts,
                       (struct wake_attempt){profile->line, outputs, profile,
                                             fmax(PROBE_ANSWER_S, 1.2 / profile->rate_hz)});
    }
}

/* Some adapters drop what they receive far too fast, so the commonest slow rate is heard out too
 * before anything is sent. A device may draw its power from DTR or RTS, so those are left on for as
 * long as the slowest needs. */
static void plan_attempts(struct prober *prober, struct prober_setup setup)
{
    struct line top = line_8n1(USUAL_HIGHEST_BAUD);
    FOR_EACH (match, &prober->ranking)
        top.baud = match->profile->line.baud > top.baud ? match->profile->line.baud : top.baud;
    struct wake_attempts *attempts = &prober->attempts;
    ARRAY_PUSH(attempts, (struct wake_attempt){top, MODEM_OUTPUTS, NULL, SILENCE_S});
    if (!setup.line_fixed)
        ARRAY_PUSH(attempts,
                   (struct wake_attempt){line_8n1(USUAL_BAUD), MODEM_OUTPUTS, NULL, SILENCE_S});
    if (setup.may_send)
        plan_starters(prober, MODEM_OUTPUTS);
    double left_s = SLOWEST_S;
    FOR_EACH (attempt, attempts)
        left_s -= attempt->wait_s;
    ARRAY_PUSH(attempts, (struct wake_attempt){top, MODEM_OUTPUTS, NULL, left_s});
    static const unsigned OTHERS[] = {MODEM_DTR, MODEM_RTS, 0};
    for (size_t i = 0; setup.may_switch && i < COUNT_OF(OTHERS); i++) {
        ARRAY_PUSH(attempts, (struct wake_attempt){top, OTHERS[i], NULL, SILENCE_S});
        if (setup.may_send)
            plan_starters(prober, OTHERS[i]);
    }
}

static void set_outputs(struct prober *prober, unsigned outputs)
{
    prober->request.switches = outputs != prober->outputs;
    prober->request.outputs = prober->outputs = outputs;
}

static void send_bytes(struct prober *prober, const struct buffer *bytes)
{
    if (!bytes)
        return;
    prober->request.bytes = (const uint8_t *)bytes->data;
    prober->request.size = bytes->size;
    rx_capture_add(
        &prober->capture,
        &(struct wire_entry){.kind = WIRE_TX, .bytes = prober->request.bytes, .size = bytes->size});
}

static void handle_silence(struct prober *prober, double now_s)
{
    prober->heard_any |= prober->capture.bytes.size >= FEWEST_BYTES;
    prober->survey.count = 0;
    prober->measured_baud = prober->tried_baud = prober->moves = 0;
    prober->is_answered = false;
    if (prober->attempts_made == prober->attempts.count) {
        set_outputs(prober, MODEM_OUTPUTS);
        prober->state = prober->heard_any ? PROBER_GARBLED : PROBER_SILENT;
        return;
    }
    const struct wake_attempt *attempt = &prober->attempts.items[prober->attempts_made++];
    listen_on(prober, attempt->line, now_s, attempt->wait_s);
    set_outputs(prober, attempt->outputs);
    prober->starter = attempt->starter;
    prober->poller = (struct poller){.due_s = now_s + SETTLING_S};
    send_bytes(prober, prober->starter ? &prober->starter->start : NULL);
}

struct prober *prober_new(struct prober_setup setup, double now_s)
{
    struct prober *prober = NEW(struct prober);
    prober->ranking = profile_ranking_load();
    prober->line_fixed = setup.line_fixed;
    prober->capture.line = setup.line;
    prober->outputs = MODEM_OUTPUTS;
    prober->judged_s = prober->detour_s = -INFINITY;
    plan_attempts(prober, setup);
    handle_silence(prober, now_s);
    return prober;
}

void prober_free(struct prober *prober)
{
    if (!prober)
        return;
    profile_ranking_free(&prober->ranking);
    rx_capture_free(&prober->capture);
    rx_capture_free(&prober->visit);
    free(prober->candidates.items);
    free(prober->attempts.items);
    free(prober->to_confirm.items);
    free(prober);
}

void prober_push(struct prober *prober, const struct wire_entry *received)
{
    if (received->kind != WIRE_RX || !received->size)
        return;
    /* What comes straight after a change of line may have been received before it. It is kept only
     * if nothing else comes, as from a pipe. */
    if (received->time_s <= prober->detour_s + SETTLING_S)
        return;
    struct rx_capture *capture = prober->detour ? &prober->visit : &prober->capture;
    double settled_s = prober->began_s + SETTLING_S;
    if (!prober->line_fixed && capture->reads.count && received->time_s > settled_s &&
        capture->reads.items[0].time_s <= settled_s)
        rx_capture_free(capture);
    prober->is_answered |=
        prober->starter && !prober->moves && received->time_s < prober->began_s + PROBE_ANSWER_S;
    if (capture->bytes.size >= RX_CAPTURE_ENOUGH)
        return;
    rx_capture_add(capture, received);
    if (prober->detour == DETOUR_PARITY) {
        struct wire_entry checked =
            rx_capture_entry(capture, &capture->reads.items[capture->reads.count - 1]);
        parity_trial_count(&prober->trial, &checked);
    }
}

static double heard_for_s(const struct rx_capture *capture, double now_s)
{
    return capture->reads.count ? now_s - capture->reads.items[0].time_s : 0;
}

static bool has_enough(const struct rx_capture *capture, double now_s)
{
    size_t size = capture->bytes.size;
    return size >= ENOUGH_BYTES || (size >= FEWEST_BYTES && heard_for_s(capture, now_s) >= BURST_S);
}

static double last_heard_s(const struct prober *prober)
{
    const struct rx_reads *reads = &prober->capture.reads;
    return fmax(reads->count ? reads->items[reads->count - 1].time_s : prober->began_s,
                prober->detour_s);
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
        (own.baud == heard.baud || heard.baud >= USUAL_HIGHEST_BAUD))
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

static void give_up_on_device(struct prober *prober)
{
    const struct rx_capture *capture = &prober->capture;
    struct device_guess unknown = candidate_unknown(capture, baud_survey_guess(&prober->survey));
    candidates_put_first(&prober->candidates, unknown);
    bool line_works = unknown.line.baud == capture->line.baud &&
                      !bytes_look_random(rx_capture_bytes(capture), capture->bytes.size);
    prober->state = line_works ? PROBER_UNKNOWN_DEVICE : PROBER_GARBLED;
}

/* Bytes that are read with a parity bit do not show where their edges are. */
static struct baud_guess survey(struct prober *prober, const struct rx_capture *capture)
{
    if (capture->line.parity == 'N' || !prober->survey.count)
        baud_survey_add(&prober->survey, rx_capture_bytes(capture), capture->bytes.size,
                        capture->line.baud);
    return baud_survey_guess(&prober->survey);
}

/* Returns whether it has moved to a likelier line. */
static bool seek_line(struct prober *prober, struct baud_guess rate, double now_s)
{
    const struct rx_capture *capture = &prober->capture;
    struct line next =
        rate.verdict == BAUD_AT_LEAST || rate.baud == capture->line.baud
            ? line_with_parity_seen(capture->line, rx_capture_bytes(capture), capture->bytes.size)
            : line_8n1(rate.baud);
    if (prober->line_fixed || !next.baud || line_equal(next, capture->line) ||
        prober->moves == MOST_MOVES)
        return false;
    prober->moves++;
    prober->heard_any = true;
    listen_on(prober, next, now_s, prober->is_answered ? PATIENCE_S : SLOWEST_S);
    return true;
}

static void visit(struct prober *prober, enum detour detour, struct line line, double now_s)
{
    rx_capture_free(&prober->visit);
    prober->visit.line = prober->request.line = line;
    prober->detour = detour;
    prober->detour_s = now_s;
}

static void come_back(struct prober *prober, double now_s)
{
    visit(prober, DETOUR_NONE, prober->capture.line, now_s);
    /* The bytes that the detour took would falsify the rate, so these give way to new ones. */
    if (prober->capture.bytes.size >= ENOUGH_BYTES)
        prober->began_s = now_s;
}

/* Returns whether it has begun to check the rate or the parity, which it does once at a rate. */
static bool begin_detour(struct prober *prober, struct baud_guess rate, double now_s)
{
    const struct rx_capture *capture = &prober->capture;
    struct line line = capture->line;
    if (prober->line_fixed)
        return false;
    if (prober->measured_baud != line.baud && rate.next_baud &&
        !bytes_look_random(rx_capture_bytes(capture), capture->bytes.size)) {
        prober->measured_baud = line.baud;
        visit(prober, DETOUR_RATE, line_8n1(rate.next_baud), now_s);
    } else if (prober->tried_baud != line.baud && line.parity == 'N') {
        prober->tried_baud = line.baud;
        line.parity = 'O';
        prober->trial = (struct parity_trial){.line = line};
        visit(prober, DETOUR_PARITY, line, now_s);
    }
    return prober->detour != DETOUR_NONE;
}

static void judge_rate_detour(struct prober *prober, double now_s)
{
    bool is_heard = has_enough(&prober->visit, now_s) && !prober->was_refused;
    if (!is_heard && !prober->was_refused && now_s - prober->detour_s < SLOWEST_S)
        return;
    struct baud_guess rate =
        is_heard ? survey(prober, &prober->visit) : baud_survey_guess(&prober->survey);
    if (is_heard && rate.next_baud && prober->moves < MOST_MOVES) {
        prober->moves++;
        visit(prober, DETOUR_RATE, line_8n1(rate.next_baud), now_s);
    } else if (!seek_line(prober, rate, now_s)) {
        come_back(prober, now_s);
    }
}

static void judge_parity_detour(struct prober *prober, double now_s)
{
    struct parity_trial *trial = &prober->trial;
    if (prober->was_refused)
        trial->passed = trial->failed = 0;
    else if (!parity_trial_has_enough(trial) && now_s - prober->detour_s < SILENCE_S)
        return;
    if (parity_trial_step(trial)) {
        visit(prober, DETOUR_PARITY, trial->line, now_s);
    } else if (trial->line.parity != 'N') {
        listen_on(prober, trial->line, now_s, SLOWEST_S);
    } else {
        prober->capture.line = trial->line;
        come_back(prober, now_s);
    }
}

/* One burst may be a greeting, or an answer to a wrong command, and it does not end the search. */
static bool has_spoken_again(const struct prober *prober, double now_s)
{
    const struct rx_capture *capture = &prober->capture;
    return prober->moves || capture->bytes.size >= ENOUGH_BYTES ||
           heard_for_s(capture, now_s) -
                   (now_s - capture->reads.items[capture->reads.count - 1].time_s) >
               BURST_S;
}

static void judge_bytes(struct prober *prober, double now_s)
{
    const struct rx_capture *capture = &prober->capture;
    const struct profile_match *best =
        profile_ranking_update(&prober->ranking, capture, &prober->candidates);
    double heard_s = heard_for_s(capture, now_s), quiet_s = now_s - last_heard_s(prober);
    size_t size = capture->bytes.size;
    bool may_be_slow = size >= FEWEST_BYTES / 2 && !prober->is_answered;
    bool has_stopped = quiet_s > fmax(may_be_slow ? SLOWEST_S : SILENCE_S, prober->wait_s);
    bool is_settled = prober->line_fixed || quiet_s > SILENCE_S ||
                      last_heard_s(prober) > prober->began_s + SETTLING_S;
    if (!is_settled || (best && best->score.is_loose && heard_s < CONTENTS_S))
        return;
    if (!best && has_stopped && size < ENOUGH_BYTES) {
        handle_silence(prober, now_s);
        return;
    }
    if (!best && !has_enough(capture, now_s))
        return;
    struct baud_guess rate = best ? (struct baud_guess){0} : survey(prober, capture);
    if (!best && seek_line(prober, rate, now_s))
        return;
    bool has_waited = heard_s >= PATIENCE_S && has_spoken_again(prober, now_s);
    bool is_garbled = best ? best->score.coverage < GOOD_COVERAGE
                           : has_waited || (size >= ENOUGH_BYTES && !prober->candidates.count);
    if (is_garbled && begin_detour(prober, rate, now_s))
        return;
    if (best)
        accept_device(prober, best->profile, now_s);
    else if (has_waited)
        give_up_on_device(prober);
}

/* The rate has been measured, and is worth telling, but this adapter cannot listen at it. */
static void give_up_on_line(struct prober *prober)
{
    candidates_put_first(
        &prober->candidates,
        (struct device_guess){DEVICE_UNKNOWN, prober->capture.line, .confidence = 0.5});
    prober->state = PROBER_GARBLED;
}

static void judge(struct prober *prober, double now_s)
{
    if (prober->detour == DETOUR_RATE)
        judge_rate_detour(prober, now_s);
    else if (prober->detour == DETOUR_PARITY)
        judge_parity_detour(prober, now_s);
    else if (prober->found && prober->was_refused)
        confirm_next(prober, now_s);
    else if (prober->found)
        judge_confirmation(prober, now_s);
    else if (prober->was_refused && prober->moves)
        give_up_on_line(prober);
    else if (prober->capture.bytes.size && !prober->was_refused)
        judge_bytes(prober, now_s);
    else if (prober->was_refused || now_s - prober->began_s >= prober->wait_s)
        handle_silence(prober, now_s);
    prober->was_refused = false;
}

enum prober_state prober_step(struct prober *prober, double now_s, struct prober_request *request)
{
    if (prober->state == PROBER_SEARCHING && now_s - prober->judged_s >= JUDGE_EVERY_S) {
        prober->judged_s = now_s;
        judge(prober, now_s);
    }
    if (prober->state == PROBER_SEARCHING && prober->starter && !prober->request.size)
        send_bytes(prober, poller_take(&prober->poller, prober->starter, now_s));
    *request = prober->request;
    prober->request = (struct prober_request){0};
    return prober->state;
}

void prober_note_refusal(struct prober *prober)
{
    prober->was_refused = true;
}

const struct buffer *prober_answered(const struct prober *prober)
{
    return prober->is_answered && prober->starter->start.size ? &prober->starter->start : NULL;
}

const struct device_guesses *prober_candidates(const struct prober *prober)
{
    return &prober->candidates;
}
