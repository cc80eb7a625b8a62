/* What the device has last said, and the rules that make a status and values of it. */
#pragma once

#include "wire/format/format.h"

struct timed_value {
    double value, time_s;
};

struct readings {
    const struct wire_format *format;
    double lifetime_s;
    struct timed_value values[CHANNEL_DERIVED], flags[FLAG_COUNT];
    struct timed_value unproven[CHANNEL_DERIVED]; /* as last read, before `proven` judged them */
    bool has_wrapped[CHANNEL_DERIVED];
    struct timed_value intervals[3]; /* the latest first */
    bool was_impossible;             /* the latest frame held a reading that nobody can have */
};

struct readings readings_start(const struct wire_format *format, double reading_interval_s);

/* Takes in the frame's readings and flags. Returns a bit for each reading that it carried. */
unsigned readings_take(struct readings *readings, const struct packet *packet,
                       const struct scope *scope, int slot, double now_s);

/* A beat has come. Returns the interval that the device gives for it, in seconds, or 0. */
double readings_take_beat(struct readings *readings, double now_s);

/* Gives a sample, whose waveforms are set, its readings and its status. */
void readings_fill(const struct readings *readings, double now_s, struct sample *sample);

/* A field is read in the frame that brings the last of its pieces. */
static inline bool field_is_due(const struct field *field, const struct scope *scope, int slot)
{
    return field && (field->pieces.last_slot == NO_SLOT || field->pieces.last_slot == slot) &&
           pieces_are_present(&field->pieces, scope);
}
