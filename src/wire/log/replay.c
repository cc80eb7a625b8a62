#include "wire/log/replay.h"

#include "wire/log/wire_log.h"

static const double RAW_BURST_S = 0.02;

struct replay {
    struct source source;
    struct wire_log *log;
    struct wire_entry next; /* the bytes that come next; none once the log has ended */
    struct line next_line;  /* and the line that they came by */
    double raw_bytes_per_s, raw_bytes_sent;
    double shift_s; /* from the log's time to the bench's; NaN before the first read */
    struct error fault;
};

static void fetch_bytes(struct replay *replay)
{
    struct wire_entry *entry = &replay->next;
    while (wire_log_next(replay->log, entry, &replay->fault)) {
        if (entry->kind == WIRE_LINE)
            replay->next_line = entry->line;
        if ((entry->kind == WIRE_RX || (entry->kind == WIRE_TX && !isnan(replay->shift_s))) &&
            entry->size > 0 && !entry->is_late)
            return;
    }
    entry->size = 0;
}

static double next_time_s(const struct replay *replay)
{
    return isnan(replay->next.time_s) ? replay->raw_bytes_sent / replay->raw_bytes_per_s
                                      : replay->next.time_s;
}

static void deliver(struct replay *replay, struct chunk *chunk)
{
    struct wire_entry *next = &replay->next;
    double size = fmin((double)next->size, sizeof chunk->bytes);
    if (isnan(next->time_s))
        size = fmin(size, ceil(replay->raw_bytes_per_s * RAW_BURST_S));
    chunk->time_s = next_time_s(replay) + replay->shift_s;
    chunk->is_sent = next->kind == WIRE_TX;
    chunk->size = (size_t)size;
    memcpy(chunk->bytes, next->bytes, chunk->size);
    if (next->bad) {
        memcpy(chunk->bad, next->bad, chunk->size);
        next->bad += chunk->size;
    }
    replay->source.line = replay->next_line;
    replay->raw_bytes_sent += chunk->is_sent ? 0 : size;
    next->bytes += chunk->size;
    next->size -= chunk->size;
    if (next->size == 0)
        fetch_bytes(replay);
}

static bool replay_read(struct source *source, double now_s, struct chunk *chunk)
{
    struct replay *replay = (struct replay *)source;
    if (replay->next.size == 0) {
        source->state = SOURCE_ENDED;
        source->wake_s = INFINITY;
        return false;
    }
    if (isnan(replay->shift_s))
        replay->shift_s = now_s - fmax(next_time_s(replay), 0);
    else if (now_s < source->wake_s)
        return false;
    deliver(replay, chunk);
    source->wake_s = replay->next.size ? next_time_s(replay) + replay->shift_s : chunk->time_s;
    return true;
}

static void replay_close(struct source *source)
{
    wire_log_close(((struct replay *)source)->log);
    free(source);
}

static const struct source_ops REPLAY = {.read = replay_read, .close = replay_close};

struct source *replay_open(const char *path, double raw_bytes_per_s, struct error *error)
{
    struct wire_log *log = wire_log_open(path, error);
    if (!log)
        return NULL;
    struct replay *replay = NEW(struct replay);
    replay->log = log;
    replay->raw_bytes_per_s = fmax(raw_bytes_per_s, 1);
    replay->shift_s = NAN;
    fetch_bytes(replay);
    if (replay->next.size == 0) {
        if (replay->fault.text[0])
            *error = replay->fault;
        else
            error_set(error, _("%s holds no bytes from a device, so there is nothing to play"),
                      path);
        replay_close(&replay->source);
        return NULL;
    }
    replay->source = (struct source){.ops = &REPLAY,
                                     .line = replay->next_line,
                                     .fd = -1,
                                     .simulated = wire_log_is_simulated(log)};
    text_copy(replay->source.name, sizeof replay->source.name, path);
    return &replay->source;
}

void replay_keep_times(struct source *source)
{
    struct replay *replay = (struct replay *)source;
    replay->shift_s = 0;
    source->wake_s = next_time_s(replay);
}

const char *replay_fault(const struct source *source)
{
    const struct replay *replay = (const struct replay *)source;
    return source->ops == &REPLAY && replay->fault.text[0] ? replay->fault.text : NULL;
}
