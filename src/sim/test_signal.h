/* Named signals of red and infrared light whose true SpO2 and pulse are known. */
#pragma once

#include "sim/subject.h"

enum { TEST_SIGNAL_RATE_HZ = 100, TEST_SIGNAL_S = 120 };

struct test_signal {
    const char *name, *title; /* the title is to be translated */
    struct subject_controls controls;
    bool is_late; /* the subject rests at first, and takes on the controls from 20 to 80 s */
    void (*spoil)(struct sample *sample); /* a fault of the sensor; may be NULL */
};

/* Ends with one that has no name. The first ones are those that any algorithm is judged on. */
extern const struct test_signal TEST_SIGNALS[];
enum { TEST_SIGNALS_JUDGED = 9 };

const struct test_signal *test_signal_find(const char *name, struct error *error);

/* In each sample, `spo2` and `hr` are the truth. The curve turns saturation into light. */
void test_signal_play(const struct test_signal *signal, const struct curve *curve, uint64_t seed,
                      double duration_s, sample_handler *on_sample, void *context);
