/* Holds a session against its own wire log, which is far harder to edit than its other files. */
#pragma once

#include "store/recording.h"

struct wire_check {
    bool simulated;
    size_t wrong_rows; /* of the trend: changed, blanked, dropped or added */
    double first_wrong_s;
    struct doubles outline; /* a number for each second of the log, to know a copy of it by */
};

/* Fails where the trend cannot be checked; `simulated` holds even then. The caller frees
 * `outline.items`. */
bool wire_check_session(const struct recording *session, struct wire_check *check,
                        struct error *error);
