/* The running bench, with or without a screen: what is done with a live device's readings. That is
 * its alarms, the test in progress and the recording. Read its members freely. */
#pragma once

#include "live/alarms.h"
#include "live/experiment.h"
#include "live/reference.h"

struct bench {
    struct live *live;
    struct device *device; /* the one on the subject; NULL while there is no source */
    struct reference reference;
    double now_s;

    struct events events; /* tests and marks */
    struct alarms alarms;
    struct exercise_runner runner;
    struct recorder *recorder;           /* NULL unless recording */
    struct recorder *reference_recorder; /* the same, and without a reference */
    struct experiment experiment;
    char subject_label[128];

    struct listener watcher; /* is given to every device that is connected */
};

struct bench *bench_new(double history_s, struct alarm_limits limits);

/* Stop a recording first, to learn whether it was saved. */
void bench_free(struct bench *bench);

/* Not while recording. Lets go of the present source, even if the new one fails. */
bool bench_connect(struct bench *bench, const struct source_choice *choice, struct error *error);

/* The watcher hears the device, through changes of source, and every event. `{0}` for none. */
void bench_watch(struct bench *bench, struct listener watcher);

/* Waits, and takes in what has happened. */
struct signal_news bench_turn(struct bench *bench, struct live_wait *wait);

void bench_add_event(struct bench *bench, double time_s, enum event_kind kind, const char *text);
bool bench_set_subject(struct bench *bench, const char *label, struct error *error);

/* For another subject: forgets the signal, the tests and the marks so far. */
void bench_forget(struct bench *bench);

bool bench_start_recording(struct bench *bench, const char *folder, struct error *error);

/* Stops a test too. False if some of the session is not on the disk. */
bool bench_stop_recording(struct bench *bench, struct error *error);

/* After a fault of the disk: the same session goes on in another folder. */
bool bench_move_recording(struct bench *bench, const char *folder, struct error *error);

/* Whether it can take no more: it is too long, or too much of it waits for the disk. */
bool bench_recording_is_full(const struct bench *bench);

/* Where the recording goes, and why it cannot be written; each may be NULL. */
const char *bench_folder(const struct bench *bench);
const char *bench_disk_fault(const struct bench *bench);
