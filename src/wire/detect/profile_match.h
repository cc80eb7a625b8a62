/* How well received bytes match one known device. */
#pragma once

#include "wire/detect/rx_capture.h"
#include "wire/format/profile.h"

struct match_score {
    double coverage;   /* the share of the bytes that are the profile's frames */
    double confidence; /* 0 to 1 */
    bool is_loose;     /* other devices frame their bytes alike, so the contents had to decide */
};

struct match_score match_score_of(const struct rx_capture *capture, const struct profile *profile);
