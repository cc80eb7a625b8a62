#include "wire/detect/detect.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "wire/detect/profile_ranking.h"

enum { LINE_LIMIT = 32, TELLING_BYTES = 16 };

/* A log may hold a search through several lines, so the bytes of each are judged apart. */
struct search {
    struct lineup lineup;
    struct hearings ARRAY_OF(struct hearing) hearings;
    struct candidates *best;
    bool found;
};

static struct hearing *hearing_on(struct hearings *hearings, struct line line)
{
    FOR_EACH (hearing, hearings)
        if (line_equal(hearing->line, line))
            return hearing;
    if (hearings->count < LINE_LIMIT)
        ARRAY_PUSH(hearings, (struct hearing){.line = line});
    return &hearings->items[hearings->count - 1];
}

static void consider(struct search *search, const struct hearing *hearing)
{
    struct candidates ranked = {0}, *best = search->best;
    bool found = lineup_rank(&search->lineup, hearing, &ranked) != NULL;
    if (ranked.count && (!best->count || ranked.items[0].confidence >= best->items[0].confidence)) {
        free(best->items);
        *best = ranked;
        search->found = found;
    } else {
        free(ranked.items);
    }
}

/* Stops early once a full hearing has named the device, so that a day's log takes no longer. */
static void listen_to(struct search *search, struct wire_log *log, struct error *error)
{
    struct hearing *hearing = hearing_on(&search->hearings, (struct line){0});
    for (struct wire_entry entry; !search->found && wire_log_next(log, &entry, error);) {
        if (entry.kind == WIRE_LINE)
            hearing = hearing_on(&search->hearings, entry.line);
        if (entry.kind != WIRE_RX || hearing->bytes.size >= HEARING_LIMIT)
            continue;
        hearing_add(hearing, entry.time_s, entry.bytes, entry.size);
        if (hearing->bytes.size >= HEARING_LIMIT)
            consider(search, hearing);
    }
    FOR_EACH (other, &search->hearings)
        if (other->bytes.size < HEARING_LIMIT)
            consider(search, other);
}

/* Listening too slowly looks plausible too, so the fastest line that has enough bytes is believed.
 */
static struct candidate best_unknown(const struct hearings *hearings)
{
    struct candidate best = {.device = DEVICE_UNKNOWN};
    FOR_EACH (hearing, hearings) {
        struct candidate unknown = candidate_unknown(hearing);
        bool is_faster = unknown.line.baud > best.line.baud &&
                         (hearing->bytes.size >= TELLING_BYTES || !best.line.baud);
        if (is_faster ||
            (unknown.line.baud == best.line.baud && unknown.confidence > best.confidence))
            best = unknown;
    }
    return best;
}

static bool detect_in_log(struct wire_log *log, struct candidates *candidates, struct error *error)
{
    struct search search = {.lineup = lineup_load(), .best = candidates};
    struct error fault = {""};
    listen_to(&search, log, &fault);
    if (!search.found)
        candidates_put_first(candidates, best_unknown(&search.hearings));
    size_t heard = 0;
    FOR_EACH (hearing, &search.hearings) {
        heard += hearing->bytes.size;
        hearing_free(hearing);
    }
    free(search.hearings.items);
    lineup_free(&search.lineup);
    if (fault.text[0])
        return FAIL(error, "%s", fault.text);
    return heard ||
           FAIL(error, _("%s: there are no bytes from a device in it"), wire_log_name(log));
}

bool detect_in_file(const char *path, struct candidates *candidates, struct error *error)
{
    struct wire_log *log = wire_log_open(path, error);
    bool detected = log && detect_in_log(log, candidates, error);
    wire_log_close(log);
    return detected;
}

static void explain_unknown(const char *name, const struct candidates *candidates,
                            struct error *error)
{
    if (candidates->count > 2)
        error_set(error, _("%s: the bytes fit both %s and %s. Say which with --device"), name,
                  candidates->items[1].device, candidates->items[2].device);
    else
        error_set(error,
                  _("%s: the bytes are of no known device. Name a profile with --device, or work "
                    "one out with 'oxibench learn'"),
                  name);
}

struct profile *detect_profile(struct wire_log *log, struct error *error)
{
    struct candidates candidates = {0};
    struct profile *profile = NULL;
    if (detect_in_log(log, &candidates, error) && wire_log_rewind(log, error)) {
        if (text_equal(candidates.items[0].device, DEVICE_UNKNOWN))
            explain_unknown(wire_log_name(log), &candidates, error);
        else
            profile = profile_load(candidates.items[0].device, error);
    }
    free(candidates.items);
    return profile;
}
