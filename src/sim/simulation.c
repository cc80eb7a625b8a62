#include "sim/simulation.h"

#include "base/os/clock.h"
#include "base/os/progress.h"
#include "base/os/wait.h"
#include "base/random.h"
#include "sim/demo.h"
#include "sim/handshake.h"
#include "wire/format/format.h"
#include "wire/log/wire_log.h"

static const struct script_step {
    double until_s;
    enum activity activity;
    bool finger_out;
} LEARN_STEPS[] = {
    {15, ACTIVITY_REST, false},       {25, ACTIVITY_REST, true},  {32, ACTIVITY_REST, false},
    {62, ACTIVITY_HOLD_EMPTY, false}, {75, ACTIVITY_REST, false}, {112, ACTIVITY_SQUATS, false},
    {INFINITY, ACTIVITY_REST, false},
};

static const double READING_EVERY_S = 10, QUICKEST_TYPING_S = 0.5, SLOWEST_TYPING_S = 2.5;

enum { FLUSH_BYTES = 1 << 16 };

/* The host's and the operator's part in a wire log. */
struct logger {
    struct rows rows;
    struct random random;
    double keep_alive_s, reading_s; /* when each is next due */
    struct wire_entry typing;       /* seen, and not yet typed; at INFINITY if there is none */
};

/* The demo's next burst, with the subject doing what the script says. */
static bool play_step(const struct simulation *simulation, struct source *demo, double now_s,
                      struct chunk *chunk)
{
    if (simulation->script == SCRIPT_LEARN) {
        const struct script_step *step = LEARN_STEPS;
        while (now_s >= step->until_s)
            step++;
        subject_controls(simulation->subject)->activity = step->activity;
        subject_controls(simulation->subject)->finger_out = step->finger_out;
    }
    return source_read(demo, now_s, chunk);
}

static void log_bytes(struct logger *logger, double time_s, enum wire_kind kind, const void *bytes,
                      size_t size)
{
    struct wire_entry entry = {.time_s = time_s, .kind = kind, .bytes = bytes, .size = size};
    if (size > 0)
        wire_log_add(&logger->rows, &entry);
}

static struct logger begin_log(const struct simulation *simulation)
{
    const struct profile *profile = simulation->profile;
    struct logger logger = {.random.state = simulation->seed,
                            .keep_alive_s = profile->keep_alive_s,
                            .reading_s = READING_EVERY_S,
                            .typing.time_s = INFINITY};
    row_heading(&logger.rows, WIRE_LOG_HEADING);
    wire_log_add(&logger.rows, &(struct wire_entry){.kind = WIRE_LINE, .line = profile->line});
    wire_log_add(&logger.rows,
                 &(struct wire_entry){.kind = WIRE_NOTE, .note = WIRE_NOTE_SIMULATED});
    log_bytes(&logger, 0, WIRE_TX, profile->start.data, profile->start.size);
    return logger;
}

static void log_display(struct logger *logger, struct sample display, double now_s)
{
    if (now_s >= logger->typing.time_s) {
        logger->typing.time_s = now_s;
        wire_log_add(&logger->rows, &logger->typing);
        logger->typing.time_s = INFINITY;
    }
    if (now_s >= logger->reading_s) {
        double late_s = random_uniform(&logger->random, QUICKEST_TYPING_S, SLOWEST_TYPING_S);
        logger->typing = (struct wire_entry){
            .time_s = now_s + late_s, .kind = WIRE_DISPLAY, .spo2 = display.spo2, .hr = display.hr};
        logger->reading_s += READING_EVERY_S;
    }
}

static void log_keep_alive(struct logger *logger, const struct profile *profile, double now_s)
{
    if (now_s < logger->keep_alive_s)
        return;
    log_bytes(logger, now_s, WIRE_TX, profile->keep_alive.data, profile->keep_alive.size);
    logger->keep_alive_s += profile->keep_alive_s;
}

bool simulation_write(const struct simulation *simulation, bool raw, FILE *stream)
{
    struct source *demo = demo_open(simulation->profile, simulation->subject);
    struct logger logger = raw ? (struct logger){0} : begin_log(simulation);
    struct progress progress = progress_begin(_("Simulating"));
    bool cut_short = false;
    signals_watch();
    while (demo->wake_s <= simulation->duration_s && !cut_short && !ferror(stream)) {
        double now_s = demo->wake_s;
        for (struct chunk chunk; play_step(simulation, demo, now_s, &chunk);) {
            if (!raw)
                log_bytes(&logger, now_s, wire_entry_of(&chunk).kind, chunk.bytes, chunk.size);
            else if (!chunk.is_sent)
                buffer_add(&logger.rows.text, chunk.bytes, chunk.size);
        }
        if (!raw) {
            log_keep_alive(&logger, simulation->profile, now_s);
            log_display(&logger, demo_display(demo), now_s);
        }
        if (logger.rows.text.size >= FLUSH_BYTES) {
            rows_flush(&logger.rows, stream);
            progress_update(&progress, now_s / simulation->duration_s);
            cut_short = signals_take().finish;
        }
    }
    rows_flush(&logger.rows, stream);
    rows_free(&logger.rows);
    progress_end(&progress);
    source_close(demo);
    return !cut_short;
}

void simulation_serve(const struct simulation *simulation, struct pty *pty)
{
    const struct profile *profile = simulation->profile;
    struct source *demo = demo_open(profile, simulation->subject);
    struct clock clock = clock_start(1);
    struct handshake handshake = {0};
    AUTO_FREE struct buffer received = {0};
    struct buffer replies[PACKET_LIMIT] = {{0}}; /* the latest to each request */
    for (bool is_stopped = false; demo->wake_s <= simulation->duration_s && !is_stopped;) {
        double now_s = demo->wake_s;
        bool has_reader = pty_listen(pty, &received);
        handshake_receive(&handshake, profile, &received, now_s);
        if (!has_reader)
            handshake = (struct handshake){0};
        bool speaks = has_reader && handshake_streams(&handshake, profile, now_s);
        struct buffer *reply = NULL;
        for (struct chunk chunk; play_step(simulation, demo, now_s, &chunk);) {
            if (chunk.is_sent) {
                struct buffer sent = {(char *)chunk.bytes, chunk.size, 0};
                buffer_clear(reply = &replies[wire_format_find_request(profile->format, &sent)]);
            } else if (reply) {
                buffer_add(reply, chunk.bytes, chunk.size);
            } else if (speaks) {
                pty_send(pty, chunk.bytes, chunk.size);
            }
        }
        for (reply = replies; handshake.asked; handshake.asked >>= 1, reply++)
            if (handshake.asked & 1 && speaks)
                pty_send(pty, reply->data, reply->size);
        is_stopped = wait_for(NULL, 0, clock_wait_s(&clock, demo->wake_s)).finish;
    }
    for (size_t i = 0; i < PACKET_LIMIT; i++)
        buffer_free(&replies[i]);
    source_close(demo);
}
