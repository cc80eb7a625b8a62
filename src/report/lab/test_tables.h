/* The tables of one functional test. */
#pragma once

#include "exercise/results.h"
#include "report/lab/paper.h"

/* SpO2, pulse and amplitude at rest, in response and after recovery. */
void test_table_of_response(struct paper *paper, const struct test_outcome *test);

/* What the other two leave out: times, index and grade. */
void test_table_of_figures(struct paper *paper, const struct test_outcome *test);
void test_table_of_variability(struct paper *paper, const struct test_outcome *test);
