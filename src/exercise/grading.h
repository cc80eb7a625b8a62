/* The results that an exercise's file defines: answers, pulse windows, the index and the grade. */
#pragma once

#include "exercise/course.h"

/* They rest on the test's other results, which must be there already. */
void grading_add_results(struct results *results, const struct exercise *exercise,
                         const struct course *course);
