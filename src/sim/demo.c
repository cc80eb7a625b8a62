#include "sim/demo.h"

#include "wire/codec/encoder.h"
#include "wire/format/format.h"

enum { BURSTS_PER_S = 50 };

struct demo {
    struct source source;
    const struct profile *profile;
    struct subject *subject;
    struct encoder *encoder;
    struct buffer pending;      /* what is left of the latest burst */
    struct request_marks marks; /* places in it */
    struct sample latest;
    double origin_s; /* NaN before the first read */
    double burst_s;  /* the latest burst's time, from the origin */
    uint64_t bursts, samples;
};

static double to_full_scale(const struct profile *profile, double share)
{
    if (isnan(profile->pleth_low) || isnan(profile->pleth_high))
        return share * UINT8_MAX;
    return profile->pleth_low + share * (profile->pleth_high - profile->pleth_low);
}

static double next_sample_s(const struct demo *demo)
{
    return (double)demo->samples / encoder_rate_hz(demo->profile);
}

/* Bursts do not depend on when they are read, so a seed gives the same bytes at any speed. */
static void make_burst(struct demo *demo)
{
    demo->burst_s = (double)demo->bursts++ / BURSTS_PER_S;
    for (; next_sample_s(demo) < demo->burst_s; demo->samples++) {
        demo->latest = subject_sample(demo->subject, next_sample_s(demo));
        demo->latest.pleth = to_full_scale(demo->profile, demo->latest.pleth);
        encoder_push(demo->encoder, &demo->latest, &demo->pending);
        FOR_EACH (mark, encoder_marks(demo->encoder))
            ARRAY_PUSH(&demo->marks, *mark);
    }
    demo->source.wake_s = demo->origin_s + (double)demo->bursts / BURSTS_PER_S;
}

/* The host's part is played too. */
static void play_request(struct demo *demo, struct chunk *chunk)
{
    struct request_marks *marks = &demo->marks;
    const struct buffer *request = &demo->profile->format->requests.items[marks->items->request];
    chunk->is_sent = true;
    memcpy(chunk->bytes, request->data, chunk->size = request->size);
    memmove(marks->items, marks->items + 1, --marks->count * sizeof *marks->items);
}

static bool demo_read(struct source *source, double now_s, struct chunk *chunk)
{
    struct demo *demo = (struct demo *)source;
    if (isnan(demo->origin_s))
        demo->origin_s = source->wake_s = now_s;
    while (demo->pending.size == 0) {
        if (now_s < source->wake_s)
            return false;
        make_burst(demo);
    }
    chunk->time_s = demo->origin_s + demo->burst_s;
    size_t size = demo->marks.count ? demo->marks.items->at : demo->pending.size;
    if (!size) {
        play_request(demo, chunk);
        return true;
    }
    chunk->size = (size_t)fmin((double)size, sizeof chunk->bytes);
    FOR_EACH (mark, &demo->marks)
        mark->at -= chunk->size;
    memcpy(chunk->bytes, demo->pending.data, chunk->size);
    buffer_drop(&demo->pending, chunk->size);
    return true;
}

static void demo_close(struct source *source)
{
    struct demo *demo = (struct demo *)source;
    encoder_free(demo->encoder);
    buffer_free(&demo->pending);
    free(demo->marks.items);
    free(demo);
}

struct source *demo_open(const struct profile *profile, struct subject *subject)
{
    static const struct source_ops DEMO = {.read = demo_read, .close = demo_close};
    struct demo *demo = NEW(struct demo);
    *demo = (struct demo){
        .source =
            {.ops = &DEMO, .name = "demo", .line = profile->line, .fd = -1, .simulated = true},
        .profile = profile,
        .subject = subject,
        .encoder = encoder_new(profile),
        .latest = sample_empty(0, STATUS_NO_DATA),
        .origin_s = NAN,
    };
    return &demo->source;
}

struct sample demo_display(const struct source *source)
{
    return ((const struct demo *)source)->latest;
}
