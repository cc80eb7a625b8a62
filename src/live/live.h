/* The running bench, with or without a screen: one oximeter's present and recent past, its alarms,
 * the test in progress and the recording. Read its members freely. */
#pragma once

#include "base/os/clock.h"
#include "base/os/wait.h"
#include "live/alarms.h"
#include "live/connection.h"
#include "live/exercise_runner.h"
#include "live/receiver.h"
#include "store/session/recorder.h"

enum { LIVE_WAVE_S = 30 };

struct live {
    struct clock clock; /* from the moment of connecting */
    double now_s;
    double until_s; /* where time stops, however fast the clock runs */
    bool is_played; /* the demo or a replay, not a port */
    bool dozes;     /* set for a short turn that bytes on the port need not cut shorter */
    struct connection connection; /* less the source and the profile, which the receiver has */
    struct receiver *receiver;    /* NULL while there is no source */
    struct tracker *tracker;      /* the same */

    struct trend_row present; /* never stale */
    struct samples wave;      /* these two cover the last LIVE_WAVE_S or more */
    struct beats beats;
    struct trend trend; /* these two, the last `history_s` or more */
    struct events events;
    double history_s;

    struct alarms alarms;
    struct exercise_runner runner;
    struct recorder *recorder; /* NULL unless recording */
    char subject_label[128];

    struct listeners ARRAY_OF(struct listener) listeners;
};

struct live *live_new(double history_s, struct alarm_limits limits);

/* Stop a recording first, to learn whether it was saved. */
void live_free(struct live *live);

/* Listeners stay through changes of source. They are known by their context. */
void live_listen(struct live *live, struct listener listener);
void live_unlisten(struct live *live, const void *context);

/* Not while recording. Lets go of the present source, even if the new one fails. */
bool live_connect(struct live *live, const struct source_choice *choice, struct error *error);

/* Waits for the source, for the user's `keys`, for a signal or for `longest_s` real seconds, and
 * then takes in what has happened. */
struct signal_news live_turn(struct live *live, struct wait_input *keys, double longest_s);

bool live_is_simulated(const struct live *live);
bool live_has_ended(const struct live *live);
bool live_has_wave(const struct live *live);

/* Where the recording goes, and why it cannot be written; each may be NULL. */
const char *live_folder(const struct live *live);
const char *live_disk_fault(const struct live *live);

/* The demo's controls, or NULL. */
struct subject_controls *live_demo_controls(const struct live *live);

void live_add_event(struct live *live, enum event_kind kind, const char *text);
void live_add_event_at(struct live *live, double time_s, enum event_kind kind, const char *text);
bool live_set_subject(struct live *live, const char *label, struct error *error);

/* For another subject: forgets the trend, the marks and the wave so far. */
void live_clear_history(struct live *live);

bool live_start_recording(struct live *live, const char *folder, struct error *error);

/* Stops a test too. False if some of the session is not on the disk. */
bool live_stop_recording(struct live *live, struct error *error);
