/* Every known device, and their ranking against what was heard. */
#pragma once

#include "wire/detect/detect.h"
#include "wire/detect/likeness.h"

struct suspect {
    struct profile *profile;
    bool is_users; /* it wins a tie, as the user's files do everywhere */
    struct likeness likeness;
};

struct lineup ARRAY_OF(struct suspect);

/* The profiles that load and have a wire format. */
struct lineup lineup_load(void);
void lineup_free(struct lineup *lineup);

/* Replaces the candidates with the devices that fit, best first. Returns the best, or NULL if none
 * fits, or if two that read the bytes differently fit alike. */
const struct suspect *lineup_rank(struct lineup *lineup, const struct hearing *hearing,
                                  struct candidates *candidates);

/* DEVICE_UNKNOWN, with the line if the bytes give it away. */
struct candidate candidate_unknown(const struct hearing *hearing);
void candidates_put_first(struct candidates *candidates, struct candidate candidate);
