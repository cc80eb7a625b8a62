/* Every known device, and their ranking against the bytes received. */
#pragma once

#include "wire/detect/baud.h"
#include "wire/detect/detect.h"
#include "wire/detect/rx_capture.h"

struct match_score {
    double coverage;   /* the share of the bytes that are the profile's frames */
    double confidence; /* 0 to 1 */
    bool is_weak;      /* they are lines of bare numbers */
    bool is_loose;     /* other devices frame their bytes alike, so the contents had to decide */
};

struct match_score match_score_of(const struct rx_capture *capture, const struct profile *profile);

struct profile_match {
    struct profile *profile;
    bool is_users; /* it wins a tie, as the user's files do everywhere */
    struct match_score score;
};

struct profile_ranking ARRAY_OF(struct profile_match);

/* The profiles that load and have a wire format. */
struct profile_ranking profile_ranking_load(void);
void profile_ranking_free(struct profile_ranking *ranking);

/* Replaces the candidates with the devices that fit, best first. Returns the best, or NULL if none
 * fits, or if two that read the bytes differently fit alike. */
const struct profile_match *profile_ranking_update(struct profile_ranking *ranking,
                                                   const struct rx_capture *capture,
                                                   struct device_guesses *candidates);

/* DEVICE_UNKNOWN, with the line if the bytes give it away. `rate` may rest on other lines too. */
struct device_guess candidate_unknown(const struct rx_capture *capture, struct baud_guess rate);
void candidates_put_first(struct device_guesses *candidates, struct device_guess candidate);
