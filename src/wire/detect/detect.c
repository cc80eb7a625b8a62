#include "wire/detect/detect.h"

#include "wire/detect/profile_ranking.h"

enum { LINE_LIMIT = 32, FEWEST_BYTES = 16 };

/* A log may hold a search through several lines, so the bytes of each are judged apart. */
struct log_search {
    struct profile_ranking ranking;
    struct rx_captures ARRAY_OF(struct rx_capture) captures;
    struct device_guesses *best;
    bool found;
};

static struct rx_capture *capture_on(struct rx_captures *captures, struct line line)
{
    FOR_EACH (capture, captures)
        if (line_equal(capture->line, line))
            return capture;
    if (captures->count < LINE_LIMIT)
        ARRAY_PUSH(captures, (struct rx_capture){.line = line});
    return &captures->items[captures->count - 1];
}

static void rank_capture(struct log_search *search, const struct rx_capture *capture)
{
    struct device_guesses ranked = {0}, *best = search->best;
    bool found = profile_ranking_update(&search->ranking, capture, &ranked) != NULL;
    if (ranked.count && (!best->count || ranked.items[0].confidence >= best->items[0].confidence)) {
        free(best->items);
        *best = ranked;
        search->found = found;
    } else {
        free(ranked.items);
    }
}

/* Stops early once a full capture has named the device, so that a day's log takes no longer. */
static void read_log(struct log_search *search, struct wire_log *log, struct error *error)
{
    struct rx_capture *capture = capture_on(&search->captures, (struct line){0});
    for (struct wire_entry entry; !search->found && wire_log_next(log, &entry, error);) {
        if (entry.kind == WIRE_LINE)
            capture = capture_on(&search->captures, entry.line);
        if (capture->bytes.size >= RX_CAPTURE_ENOUGH)
            continue;
        rx_capture_add(capture, &entry);
        if (capture->bytes.size >= RX_CAPTURE_ENOUGH)
            rank_capture(search, capture);
    }
    FOR_EACH (other, &search->captures)
        if (other->bytes.size < RX_CAPTURE_ENOUGH)
            rank_capture(search, other);
}

/* The parity is that of the best capture at the rate which they all point to. */
static struct device_guess best_unknown(const struct rx_captures *captures)
{
    struct baud_survey survey = {0};
    const struct rx_capture *longest = captures->items;
    FOR_EACH (capture, captures) {
        longest = capture->bytes.size > longest->bytes.size ? capture : longest;
        if (capture->bytes.size >= FEWEST_BYTES && capture->line.parity == 'N')
            baud_survey_add(&survey, rx_capture_bytes(capture), capture->bytes.size,
                            capture->line.baud);
    }
    if (!survey.count)
        baud_survey_add(&survey, rx_capture_bytes(longest), longest->bytes.size,
                        longest->line.baud);
    struct baud_guess rate = baud_survey_guess(&survey);
    struct device_guess best = candidate_unknown(longest, rate);
    FOR_EACH (capture, captures) {
        struct device_guess unknown = candidate_unknown(capture, rate);
        if (capture->line.baud == rate.baud && rate.verdict != BAUD_AT_LEAST &&
            unknown.confidence > best.confidence)
            best = unknown;
    }
    return best;
}

static bool detect_in_log(struct wire_log *log, struct device_guesses *candidates,
                          struct error *error)
{
    struct log_search search = {.ranking = profile_ranking_load(), .best = candidates};
    struct error fault = {""};
    read_log(&search, log, &fault);
    if (!search.found)
        candidates_put_first(candidates, best_unknown(&search.captures));
    size_t received = 0;
    FOR_EACH (capture, &search.captures) {
        received += capture->bytes.size;
        rx_capture_free(capture);
    }
    free(search.captures.items);
    profile_ranking_free(&search.ranking);
    if (fault.text[0])
        return FAIL(error, "%s", fault.text);
    return received ||
           FAIL(error, _("%s: there are no bytes from a device in it"), wire_log_name(log));
}

bool detect_in_file(const char *path, struct device_guesses *candidates, struct error *error)
{
    struct wire_log *log = wire_log_open(path, error);
    bool detected = log && detect_in_log(log, candidates, error);
    wire_log_close(log);
    return detected;
}

static struct profile *detect_profile(struct wire_log *log, struct error *error)
{
    AUTO_FREE struct device_guesses candidates = {0};
    if (!detect_in_log(log, &candidates, error) || !wire_log_rewind(log, error))
        return NULL;
    if (!text_equal(candidates.items[0].device, DEVICE_UNKNOWN))
        return profile_load(candidates.items[0].device, error);
    if (candidates.count > 2)
        error_set(error, _("%s: the bytes fit both %s and %s. Say which with --device"),
                  wire_log_name(log), candidates.items[1].device, candidates.items[2].device);
    else
        error_set(error,
                  _("%s: the bytes are of no known device. Name a profile with --device, or work "
                    "one out with 'oxibench learn'"),
                  wire_log_name(log));
    return NULL;
}

struct profile *profile_for_log(struct wire_log *log, const char *device, struct error *error)
{
    struct profile *profile = device ? profile_load(device, error) : detect_profile(log, error);
    if (profile && profile_require_format(profile, error) && wire_log_suit(log, profile, error))
        return profile;
    profile_free(profile);
    return NULL;
}
