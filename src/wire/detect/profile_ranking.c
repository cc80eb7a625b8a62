#include "wire/detect/profile_ranking.h"

#include <math.h>
#include <string.h>

#include "base/core/text.h"
#include "base/data.h"
#include "wire/detect/baud.h"

static const double LEAST_CONFIDENCE = 0.5, TIE = 0.04;

static bool is_users(const char *name)
{
    struct error ignored;
    char *used = data_find("devices", name, ".ini", &ignored);
    char *shipped = data_find_shipped("devices", name, ".ini");
    bool differs = !text_equal(used, shipped);
    free(used);
    free(shipped);
    return differs;
}

struct lineup lineup_load(void)
{
    struct lineup lineup = {0};
    struct names names = data_list("devices", ".ini");
    FOR_EACH (name, &names) {
        struct error ignored; /* `devices` reports faulty profiles */
        struct profile *profile = profile_load(*name, &ignored);
        if (profile && profile->format && strlen(*name) < sizeof(struct candidate){0}.device)
            ARRAY_PUSH(&lineup, (struct suspect){.profile = profile, .is_users = is_users(*name)});
        else
            profile_free(profile);
    }
    names_free(&names);
    return lineup;
}

void lineup_free(struct lineup *lineup)
{
    FOR_EACH (suspect, lineup)
        profile_free(suspect->profile);
    free(lineup->items);
}

/* The user's own profile wins a tie, unless that would pass the simulator off as a device. */
static double merit(const struct suspect *suspect)
{
    double favour = suspect->profile->simulated ? 4 * TIE : suspect->is_users ? 2 * TIE : 0;
    return suspect->likeness.confidence * (1 + favour);
}

static int by_merit(const void *left, const void *right)
{
    const struct suspect *a = left, *b = right;
    if (merit(a) != merit(b))
        return merit(a) < merit(b) ? 1 : -1;
    return strcmp(a->profile->name, b->profile->name);
}

static bool is_undecided(const struct lineup *lineup)
{
    const struct suspect *best = lineup->items, *second = best + 1;
    return lineup->count > 1 && best->likeness.is_loose && merit(best) - merit(second) < TIE &&
           best->profile->rate_hz != second->profile->rate_hz;
}

const struct suspect *lineup_rank(struct lineup *lineup, const struct hearing *hearing,
                                  struct candidates *candidates)
{
    candidates->count = 0;
    if (!lineup->count)
        return NULL;
    FOR_EACH (suspect, lineup) {
        suspect->likeness = likeness_of(hearing, suspect->profile);
        if (suspect->likeness.confidence < LEAST_CONFIDENCE)
            suspect->likeness.confidence = 0;
    }
    qsort(lineup->items, lineup->count, sizeof *lineup->items, by_merit);
    bool undecided = is_undecided(lineup);
    double ceiling = 1;
    FOR_EACH (suspect, lineup) {
        ceiling = fmin(ceiling, suspect->likeness.confidence);
        if (ceiling == 0)
            break;
        struct candidate candidate = {
            .line = hearing->line.baud ? hearing->line : suspect->profile->line,
            .confidence = undecided ? ceiling / 2 : ceiling,
        };
        text_copy(candidate.device, sizeof candidate.device, suspect->profile->name);
        ARRAY_PUSH(candidates, candidate);
    }
    return candidates->count && !undecided ? lineup->items : NULL;
}

struct candidate candidate_unknown(const struct hearing *hearing)
{
    const uint8_t *bytes = hearing_bytes(hearing);
    size_t size = hearing->bytes.size;
    struct candidate unknown = {.device = DEVICE_UNKNOWN};
    struct baud_guess guess = baud_guess(bytes, size, hearing->line.baud);
    if (!hearing->line.baud || guess.verdict == BAUD_FAR_TOO_HIGH || bytes_look_random(bytes, size))
        return unknown;
    bool heard_on_it = guess.verdict == BAUD_PLAUSIBLE;
    unknown.line = heard_on_it ? line_with_parity_seen(hearing->line, bytes, size)
                               : (struct line){guess.baud, 8, 'N', 1};
    unknown.confidence = (heard_on_it ? 0.9 : 0.7) * (double)size / ((double)size + 8);
    return unknown;
}

void candidates_put_first(struct candidates *candidates, struct candidate candidate)
{
    ARRAY_PUSH(candidates, candidate);
    memmove(candidates->items + 1, candidates->items, (candidates->count - 1) * sizeof candidate);
    candidates->items[0] = candidate;
}
