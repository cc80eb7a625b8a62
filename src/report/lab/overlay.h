/* Several recordings' courses on one chart, with their mean and spread. */
#pragma once

#include "report/lab/cohort.h"

/* Changes from each subject's own rest, on time from the end of the effort. Unfinished tests are
 * left out; NULL if that leaves none. */
struct chart *overlay_of_cohort(const struct cohort *cohort);

/* The readings themselves, on time from the start of each recording. */
struct chart *overlay_of_sessions(const struct excerpts *sessions);
