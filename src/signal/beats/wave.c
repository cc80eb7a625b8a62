#include "signal/beats/wave.h"

/* Butterworth low-pass of the second order, 8 Hz at 50 Hz, by the bilinear transform. */
static const double GAIN = 0.14532388387704243;
static const double FEEDBACK[] = {-0.6710290907740962, 0.2523246262822659};
static const double DELAY_TICKS = 1.35;

/* Keeps the filter out of slow subnormal numbers on a line of zeros. */
static const double NOT_QUITE_ZERO = 1e-100;

/* Samples often fall on the edges of ticks. Left to rounding, the side would be unpredictable, and
 * that costs the processor more than the filter does. */
static const double PAST_EDGE = 1e-6;

static struct wave_channel settled_channel(double value, double part_of_tick)
{
    return (struct wave_channel){
        .latest = value,
        .area = value * part_of_tick,
        .delayed = {value * (1 - GAIN), value * (GAIN - FEEDBACK[1])},
    };
}

void wave_start(struct wave *wave, double time_s, double main, double red)
{
    wave->position = time_s * WAVE_RATE_HZ + PAST_EDGE;
    wave->start = wave->end = (int64_t)floor(wave->position);
    wave->main = settled_channel(main, wave->position - (double)wave->start);
    wave->red = settled_channel(red, wave->position - (double)wave->start);
}

/* Samples are joined by straight lines, so the same sum serves slow and fast devices. */
static inline void integrate(struct wave_channel *channel, double value, double ticks)
{
    channel->area += (channel->latest + value) / 2 * ticks;
    channel->latest = value;
}

static inline double close_tick(struct wave_channel *channel)
{
    double input = GAIN * channel->area + NOT_QUITE_ZERO, output = input + channel->delayed[0];
    channel->delayed[0] = 2 * input + channel->delayed[1] - FEEDBACK[0] * output;
    channel->delayed[1] = input - FEEDBACK[1] * output;
    channel->area = 0;
    return output;
}

void wave_push(struct wave *wave, double time_s, double main, double red)
{
    double position = time_s * WAVE_RATE_HZ + PAST_EDGE;
    bool has_red = !isnan(red);
    while (position >= (double)(wave->end + 1)) {
        double edge = (double)(wave->end + 1), ticks = edge - wave->position;
        double beyond = (position - edge) / (position - wave->position);
        struct wave_point *point = &wave->points[(uint64_t)wave->end++ % WAVE_KEPT_TICKS];
        integrate(&wave->main, main - beyond * (main - wave->main.latest), ticks);
        point->raw = wave->main.area;
        point->smooth = close_tick(&wave->main);
        point->red = 0;
        if (has_red) {
            integrate(&wave->red, red - beyond * (red - wave->red.latest), ticks);
            point->red = close_tick(&wave->red);
        }
        wave->position = edge;
    }
    integrate(&wave->main, main, position - wave->position);
    if (has_red)
        integrate(&wave->red, red, position - wave->position);
    wave->position = position;
}

double wave_time_s(double tick)
{
    return (tick + 0.5 - DELAY_TICKS) / WAVE_RATE_HZ;
}
