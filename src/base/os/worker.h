/* A thread for one job at a time, so that a call that may block does not stall the port.
 * What a job touches is the worker's from worker_start() until it is seen not to be busy. */
#pragma once

#include "base/core/core.h"

struct worker;

struct worker *worker_new(void);

/* Both wait for the job in hand. */
void worker_free(struct worker *worker);
void worker_start(struct worker *worker, void (*job)(void *context), void *context);

bool worker_is_busy(struct worker *worker);
void worker_wait(struct worker *worker);
