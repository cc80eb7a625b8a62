/* The results that an exercise's own file defines: its pulse windows, its index and its grade. */
#pragma once

#include "exercise/exercise.h"
#include "exercise/results.h"

/* The outcome has its other results already, since an index or a grade may rest on them. */
void grading_add(struct test_outcome *outcome, const struct test_times *times,
                 const struct exercise *exercise);
