/* The Wire view's top rows: counters, the measured rates and the modem lines. */
#pragma once

#include "live/receiver.h"
#include "ui/core/draw.h"

enum { WIRE_METER_ROWS = 2, RATE_SECONDS = 6 };

/* As of one arrival. */
struct wire_totals {
    double time_s, bytes, samples;
};

/* Empty when zeroed. */
struct wire_meter {
    struct wire_totals total, marks[RATE_SECONDS]; /* a mark about every second, for the rates */
    size_t mark_count;
};

/* Before the bytes are decoded. */
void wire_meter_add_bytes(struct wire_meter *meter, double time_s, size_t size);

void wire_meter_draw(const struct wire_meter *meter, const struct receiver *receiver,
                     struct area area);
