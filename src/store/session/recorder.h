/* Writes a session folder as things happen. It is given the bench's times, and stores them from
 * the whole second in which it started: the waveform and the bytes of a lead-in have negative ones.
 */
#pragma once

#include "exercise/results.h"
#include "signal/tracker.h"
#include "store/session/info.h"
#include "store/session/journal.h"
#include "wire/log/wire_log.h"

struct recorder;

/* Fills in `info.start`. The folder must hold no session. */
struct recorder *recorder_open(const char *folder, struct session_info info, double now_s,
                               struct error *error);

/* False if some of the session is not on the disk. */
bool recorder_close(struct recorder *recorder, struct error *error);

/* Before any sample. The files keep the first device's columns. */
void recorder_set_device(struct recorder *recorder, const struct profile *profile,
                         struct line line);
void recorder_set_subject(struct recorder *recorder, const char *subject);

void recorder_add_wire(struct recorder *recorder, const struct wire_entry *entry);
void recorder_add_sample(struct recorder *recorder, const struct sample *sample);
void recorder_add_event(struct recorder *recorder, const struct event *event);

/* The device's rows and beats, as they were shown. These two can be a tracker's sink. */
void recorder_add_row(void *context, const struct trend_row *shown);
void recorder_add_beat(void *context, const struct beat *found);

/* Call it several times a second. No sample before `settled_s` is still to come. */
void recorder_step(struct recorder *recorder, double settled_s);

/* The tests so far, as in results.csv. One that has just ended is pending for about two seconds,
 * until its last beats are in. */
const struct test_outcomes *recorder_outcomes(const struct recorder *recorder);
bool recorder_outcome_is_pending(const struct recorder *recorder);

/* Whether it has reached RECORDING_DAYS_LIMIT, and takes no more. */
bool recorder_is_full(const struct recorder *recorder, double now_s);

double recorder_start_s(const struct recorder *recorder);
const struct journal *recorder_journal(const struct recorder *recorder);

/* After a fault of the disk: the same session goes on in another folder. */
bool recorder_move(struct recorder *recorder, const char *folder, struct error *error);
