/* What a guided run tells its operator, translated. */
#pragma once

#include "metrology/run/verification_run.h"

/* What to do now. */
const char *verification_run_instruction(const struct verification_run *run);

/* What is wrong with the file or the port, or NULL. */
const char *verification_run_problem(const struct verification_run *run);
