/* A guided run without a screen: prompts on stderr, and answers a line at a time from stdin. */
#pragma once

#include "metrology/run/verification_run.h"

/* Until the run is done, is stopped, or needs a line when there are no more. `source_path` is that
 * of the port or the replay, or NULL. */
void verification_prompts_run(struct verification_run *run, const char *source_path);
