/* The sessions of a class, grouped by the test that they ran. */
#pragma once

#include "report/lab/sections.h"

struct member {
    const struct excerpt *session;
    size_t index;                    /* among all sessions */
    const struct test_outcome *test; /* the last finished attempt, or else the last */
};

struct cohort {
    const struct test_outcome *first; /* gives the title, method and theory */
    struct members ARRAY_OF(struct member) members;
};

struct cohorts ARRAY_OF(struct cohort);

/* In the order in which the tests first appear. They borrow from `sessions`. */
struct cohorts cohorts_of(const struct excerpts *sessions);
void cohorts_free(struct cohorts *cohorts);

/* Changes from each subject's own rest, on time from the end of the effort, or else from the start.
 * Unfinished tests are left out; NULL if that leaves none. */
struct chart *overlay_of_cohort(const struct cohort *cohort);

/* The readings themselves, on time from the start of each recording. */
struct chart *overlay_of_sessions(const struct excerpts *sessions);
