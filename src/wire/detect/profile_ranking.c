#include "wire/detect/profile_ranking.h"

#include "base/data.h"

static const double LEAST_CONFIDENCE = 0.5, TIE = 0.04;

static bool is_users(const char *name)
{
    struct error ignored;
    AUTO_FREE char *used = data_find("devices", name, ".ini", &ignored);
    AUTO_FREE char *shipped = data_find_shipped("devices", name, ".ini");
    return !text_equal(used, shipped);
}

struct profile_ranking profile_ranking_load(void)
{
    struct profile_ranking ranking = {0};
    struct names names = data_list("devices", ".ini");
    FOR_EACH (name, &names) {
        struct error ignored; /* `devices` reports faulty profiles */
        struct profile *profile = profile_load(*name, &ignored);
        if (profile && profile->format && strlen(*name) < sizeof(struct device_guess){0}.device)
            ARRAY_PUSH(&ranking,
                       (struct profile_match){.profile = profile, .is_users = is_users(*name)});
        else
            profile_free(profile);
    }
    names_free(&names);
    return ranking;
}

void profile_ranking_free(struct profile_ranking *ranking)
{
    FOR_EACH (match, ranking)
        profile_free(match->profile);
    free(ranking->items);
}

/* The user's own profile wins a tie, unless that would pass the simulator off as a device. */
static double rank(const struct profile_match *match)
{
    double bonus = match->profile->simulated ? 4 * TIE : match->is_users ? 2 * TIE : 0;
    return match->score.confidence * (1 + bonus);
}

static int by_rank(const void *left, const void *right)
{
    const struct profile_match *a = left, *b = right;
    if (rank(a) != rank(b))
        return rank(a) < rank(b) ? 1 : -1;
    return strcmp(a->profile->name, b->profile->name);
}

static bool is_undecided(const struct profile_ranking *ranking)
{
    const struct profile_match *best = ranking->items, *second = best + 1;
    return ranking->count > 1 && best->score.is_loose && rank(best) - rank(second) < TIE &&
           best->profile->rate_hz != second->profile->rate_hz;
}

const struct profile_match *profile_ranking_update(struct profile_ranking *ranking,
                                                   const struct rx_capture *capture,
                                                   struct device_guesses *candidates)
{
    candidates->count = 0;
    if (!ranking->count)
        return NULL;
    FOR_EACH (match, ranking) {
        match->score = match_score_of(capture, match->profile);
        if (match->score.confidence < LEAST_CONFIDENCE)
            match->score.confidence = 0;
    }
    qsort(ranking->items, ranking->count, sizeof *ranking->items, by_rank);
    bool undecided = is_undecided(ranking);
    double ceiling = 1;
    FOR_EACH (match, ranking) {
        ceiling = fmin(ceiling, match->score.confidence);
        if (ceiling == 0)
            break;
        struct device_guess candidate = {
            .line = capture->line.baud ? capture->line : match->profile->line,
            .confidence = undecided ? ceiling / 2 : ceiling,
            .parity_errors = capture->bad_count,
            .is_weak = match->score.is_weak,
        };
        text_copy(candidate.device, sizeof candidate.device, match->profile->name);
        ARRAY_PUSH(candidates, candidate);
    }
    return candidates->count && !undecided ? ranking->items : NULL;
}

struct device_guess candidate_unknown(const struct rx_capture *capture, struct baud_guess rate)
{
    const uint8_t *bytes = rx_capture_bytes(capture);
    size_t size = capture->bytes.size;
    struct device_guess unknown = {.device = DEVICE_UNKNOWN, .parity_errors = capture->bad_count};
    if (!capture->line.baud || rate.verdict == BAUD_AT_MOST || bytes_look_random(bytes, size))
        return unknown;
    unknown.may_be_faster = rate.verdict == BAUD_AT_LEAST;
    bool is_right_line = rate.baud == capture->line.baud || unknown.may_be_faster;
    unknown.line =
        is_right_line ? line_with_parity_seen(capture->line, bytes, size) : line_8n1(rate.baud);
    /* All bytes fail with the opposite parity, and some with one that the device does not have. */
    double bad_share = (double)capture->bad_count / (double)size;
    if (bad_share > 0.1 && line_equal(unknown.line, capture->line)) {
        is_right_line = false;
        unknown.line.parity = "NOE"[bad_share < 0.9 ? 0 : capture->line.parity == 'E' ? 1 : 2];
    }
    unknown.confidence = (unknown.may_be_faster ? 0.5
                          : is_right_line       ? 0.9
                                                : 0.7) *
                         (double)size / ((double)size + 8);
    return unknown;
}

void candidates_put_first(struct device_guesses *candidates, struct device_guess candidate)
{
    ARRAY_PUSH(candidates, candidate);
    memmove(candidates->items + 1, candidates->items, (candidates->count - 1) * sizeof candidate);
    candidates->items[0] = candidate;
}
