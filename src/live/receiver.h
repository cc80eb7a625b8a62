/* The conversation with one oximeter: finds out what it is, keeps it talking, decodes its bytes,
 * and notices when they stop. Read its members freely; change them through these functions. */
#pragma once

#include "model/events.h"
#include "signal/tracker.h"
#include "wire/codec/decoder.h"
#include "wire/codec/poller.h"
#include "wire/detect/detect.h"
#include "wire/detect/diagnosis.h"
#include "wire/detect/rx_capture.h"

/* With no turn for so long, the program was stopped or the computer slept. */
#define PAUSE_S 1.0

/* Any handler may be NULL. */
struct listener {
    wire_entry_handler *on_wire; /* before the bytes are decoded */
    frame_handler *on_frame;
    sample_handler *on_sample;
    void (*on_profile)(void *context); /* it has changed */
    event_handler *on_event;
    trend_row_handler *on_row; /* this comes from a device, not from its receiver */
    void *context;
};

#define LISTENER_TELL(listener, handler, ...) \
    ((listener)->handler ? (listener)->handler((listener)->context, ##__VA_ARGS__) : (void)0)

struct receiver {
    struct source *source;
    struct profile *profile; /* NULL until the device is known */
    struct decoder *decoder; /* NULL until its format is */
    struct listener listener;
    double now_s;

    struct prober *prober;     /* NULL unless a search is on */
    enum prober_state verdict; /* of the latest search that ended, or PROBER_SEARCHING */
    bool line_fixed, may_send;
    struct rx_capture backlog; /* from the present line; decoded if the search succeeds */

    double listening_s;      /* since when the line and the profile have been as they are */
    double byte_s, sample_s; /* when the latest came; -INFINITY for never */
    double start_at_s, keep_alive_at_s;
    struct poller poller;
    const char *gap; /* one of the GAP_ words; NULL while samples come */
    bool was_unplugged, has_given_samples;

    bool keeps_outputs; /* DTR and RTS were set by hand or found to work: no profile changes them */
    struct buffer waking; /* the latest command that was sent by hand into a silence */
    double waking_s;
    bool has_woken;         /* the device answered it */
    struct buffer repeated; /* a command that is sent every `repeat_s` */
    double repeat_s, repeat_at_s;

    bool is_played;      /* the demo and a replay wait for the bench, as no device does */
    double stepped_at_s; /* in real time; NaN before the first step */
    double late_until_s; /* the bytes that come before then have waited through a pause */

    struct rx_stats rx_stats;
    struct diagnosis diagnosis;
    double diagnose_at_s;
};

/* Takes over the source. */
struct receiver *receiver_new(struct source *source, struct listener listener);
void receiver_free(struct receiver *receiver);

/* Takes over the profile, which may be NULL, and ends a search. The line stays as it is. */
void receiver_use(struct receiver *receiver, struct profile *profile);

/* Forgets the profile. Without `may_send` the device that is found gets no commands either. The
 * search goes on until it finds a device, or the line of an unknown one. */
void receiver_search(struct receiver *receiver, bool line_fixed, bool may_send);

/* A search in progress stays on the new line. */
bool receiver_set_line(struct receiver *receiver, struct line line, struct error *error);
bool receiver_send(struct receiver *receiver, const void *bytes, size_t size);
bool receiver_set_modem(struct receiver *receiver, enum modem_line which, bool on);

/* Sends the bytes over and over, until it is called with none. */
void receiver_repeat(struct receiver *receiver, const void *bytes, size_t size, double every_s);

/* For a log that begins now: the line, DTR and RTS unless both are on, and the command that has
 * woken the device. */
void receiver_tell_setup(const struct receiver *receiver, wire_entry_handler *on_entry,
                         void *context);

void receiver_step(struct receiver *receiver, double now_s);

/* The time of the next step, unless bytes come sooner. */
double receiver_wake_s(const struct receiver *receiver);

/* Gives up the samples that the decoder holds back. */
void receiver_flush(struct receiver *receiver);

/* No sample older than this is still to come. */
double receiver_settled_s(const struct receiver *receiver);

/* How the line is doing and what to try, translated. The advice is NULL while most bytes are
 * understood, or may yet be. */
const char *receiver_diagnosis(const struct receiver *receiver);
const char *receiver_advice(const struct receiver *receiver);

/* Whether only `learn` can make sense of this device. */
bool receiver_needs_learning(const struct receiver *receiver);
