/* A device as data: what is published about it, and its wire format where that is known. */
#pragma once

#include "model/channel.h"
#include "model/limit.h"
#include "port/line.h"

struct wire_format;

struct profile {
    char *name, *title; /* "contec-v7"; what people call it, translated */
    char *checked;      /* what the profile has been tried against, translated */
    bool simulated;     /* the simulator's own format */

    struct line line;
    bool dtr, rts;
    struct buffer start, keep_alive, stop; /* bytes to send; empty for none */
    double keep_alive_s;
    double poll_s; /* for a round of the format's requests */

    struct added_channels channels;
    struct wire_format *format; /* NULL where the format is not known */
    double rate_hz;             /* nominal samples a second, or readings without a waveform */
    double reading_interval_s;  /* nominal time between SpO2 readings */
    bool rate_varies; /* the true rate may be any, and is measured before a sample is given */
    bool rate_is_given;
    bool is_text, has_pleth, has_light;
    bool has_readings; /* its own SpO2 or pulse; if not, the bench computes them */
    bool has_pulse;    /* its own, as a number or as beat intervals */
    bool has_intervals, pulse_from_intervals;
    double pulse_proven_to;       /* INFINITY unless a higher pulse may read wrongly */
    double pleth_low, pleth_high; /* the waveform's full scale; NaN if not known */

    struct limits limits;
    double settling_s;                                     /* NaN if not published */
    struct specifications ARRAY_OF(char *) specifications; /* "Name: value", translated */
};

/* `name` may be a path. */
struct profile *profile_load(const char *name, struct error *error);
struct profile *profile_parse(const char *path, const void *text, size_t size, struct error *error);
void profile_free(struct profile *profile);

/* For a log whose true rate the user knows: the log's own times are then not used. The profile must
 * have a format. */
void profile_set_rate(struct profile *profile, double rate_hz);

/* Fails, saying what to do, for a device whose wire format is not known. */
bool profile_require_format(const struct profile *profile, struct error *error);
