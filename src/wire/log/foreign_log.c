#include "wire/log/foreign_log.h"

#include "base/core/encoding.h"
#include "wire/log/log_line.h"

enum { BLOCK_SIZE = 8192, SNIFFED_LINES = 200, FEWEST_DUMPED_BYTES = 8 };

/* A clock that goes back, or forward by more than any recording lasts, has been set. */
static const double LONGEST_STEP_S = 7.0 * DAY_S, STEP_WHEN_SET_S = 1;

struct foreign_kind {
    bool is_dump, has_clock, has_seconds, has_directions;
};

/* What one line holds. */
struct foreign_piece {
    double time_s;
    bool is_sent, is_bad;
    struct buffer bytes;
};

struct foreign_log {
    FILE *file;
    struct foreign_kind kind;
    bool is_wide; /* UTF-16; any other text keeps its bytes, which are the device's */
    struct transcoder transcoder;
    struct buffer text, line;
    size_t taken; /* of the text */

    struct timestamp stamp; /* the latest */
    double first_s;         /* NaN before the first time */
    struct foreign_piece next;
    struct buffer bytes, bad;
};

static bool read_block(struct foreign_log *log)
{
    char block[BLOCK_SIZE];
    size_t size = fread(block, 1, sizeof block, log->file);
    buffer_drop(&log->text, log->taken);
    log->taken = 0;
    if (log->is_wide)
        transcoder_push(&log->transcoder, block, size, size < sizeof block, &log->text);
    else
        buffer_add(&log->text, block, size);
    return size > 0;
}

/* With its line end. One that goes on and on, as a dump may, is cut after a byte. */
static bool read_line(struct foreign_log *log)
{
    const char *start;
    size_t left, size;
    do {
        start = buffer_text(&log->text) + log->taken;
        left = log->text.size - log->taken;
        for (size = 0; size < left && start[size] != '\r' && start[size] != '\n';)
            size++;
    } while (size + 1 >= left && size < BLOCK_SIZE && read_block(log));
    start = buffer_text(&log->text) + log->taken;
    if (size >= BLOCK_SIZE) {
        const char *space = memrchr(start, ' ', BLOCK_SIZE);
        size = space ? (size_t)(space + 1 - start) : BLOCK_SIZE;
    } else if (size < left) {
        size += start[size] == '\r' && start[size + 1] == '\n' ? 2 : 1;
    }
    buffer_clear(&log->line);
    buffer_add(&log->line, start, size);
    log->taken += size;
    return size > 0;
}

/* Where the order of day and month is not plain, it is the one that gives the shorter step. */
static double step_between(const struct timestamp *from, const struct timestamp *to)
{
    double step_s = to->clock_s - from->clock_s, days = NAN;
    for (enum date_order order = 0; order < DATE_ORDER_COUNT; order++)
        if (to->day[order] - from->day[order] >= 0)
            days = fmin(days, to->day[order] - from->day[order]);
    if (!to->has_date || !from->has_date)
        days = step_s < -DAY_S / 2.0;
    step_s += days * DAY_S;
    /* A logger's jitter is no setting of the clock. */
    return step_s > -1 && step_s <= LONGEST_STEP_S ? fmax(step_s, 0) : STEP_WHEN_SET_S;
}

static void follow_clock(struct foreign_log *log, const struct timestamp *stamp)
{
    log->next.time_s += isnan(log->first_s) ? 0 : step_between(&log->stamp, stamp);
    log->first_s = 0;
    log->stamp = *stamp;
}

static struct dump_line read_dump_line(struct foreign_log *log, const struct line_clock *clock)
{
    if (clock)
        memset(log->line.data + clock->start, ' ', clock->end - clock->start);
    return log_line_bytes(text_trim(log->line.data), &log->next.bytes);
}

/* A line without a time or a direction has those of the one before it. */
static void take_line(struct foreign_log *log)
{
    struct foreign_piece *next = &log->next;
    struct line_clock clock;
    bool has_clock = log_line_clock(log->line.data, &clock) && (log->kind.is_dump || !clock.start);
    if (has_clock && log->kind.has_clock)
        follow_clock(log, &clock.stamp);
    if (!log->kind.is_dump) {
        size_t skipped = has_clock && clock.is_terminals ? clock.end : 0;
        buffer_add(&next->bytes, log->line.data + skipped, log->line.size - skipped);
        return;
    }
    struct dump_line line = read_dump_line(log, has_clock ? &clock : NULL);
    next->is_bad = line.is_bad;
    if (log->kind.has_directions && line.direction)
        next->is_sent = line.direction == DUMP_SENT;
    if (log->kind.has_seconds && next->bytes.size && !isnan(line.time_s)) {
        log->first_s = isnan(log->first_s) ? line.time_s : log->first_s;
        next->time_s += number_clamp(line.time_s - log->first_s - next->time_s, 0, LONGEST_STEP_S);
    }
}

static void fetch_piece(struct foreign_log *log)
{
    buffer_clear(&log->next.bytes);
    while (!log->next.bytes.size && read_line(log))
        take_line(log);
}

static void rewind_text(struct foreign_log *log)
{
    uint8_t start[3] = {0};
    rewind(log->file);
    size_t size = fread(start, 1, sizeof start, log->file);
    bool has_mark = size == sizeof start && memcmp(start, "\xEF\xBB\xBF", size) == 0;
    log->is_wide = (start[0] == 0xFF && start[1] == 0xFE) || (start[0] == 0xFE && start[1] == 0xFF);
    fseek(log->file, has_mark ? (long)size : 0, SEEK_SET);
    transcoder_free(&log->transcoder);
    log->transcoder = (struct transcoder){0};
    buffer_clear(&log->text);
    log->taken = 0;
}

/* What the first lines hold. */
struct foreign_census {
    size_t lines, characters, plain_characters, clocks, first_clocks;
    size_t dump_lines, hex_lines, bytes, received_lines, rising_times, falling_times;
};

static struct foreign_census take_census(struct foreign_log *log)
{
    struct foreign_census census = {0};
    double last_s = NAN;
    bool is_sent = false;
    for (int i = 0; i < SNIFFED_LINES && census.characters < 4UL * BLOCK_SIZE && read_line(log);
         i++) {
        const char *text = log->line.data;
        census.lines += strspn(text, " \t\r\n") < log->line.size;
        census.characters += log->line.size;
        for (size_t at = 0; at < log->line.size; at++)
            census.plain_characters +=
                (text[at] >= ' ' && text[at] <= '~') || (text[at] && strchr("\t\r\n", text[at]));
        struct line_clock clock;
        bool has_clock = log_line_clock(text, &clock);
        census.clocks += has_clock;
        census.first_clocks += has_clock && !clock.start;
        buffer_clear(&log->next.bytes);
        struct dump_line line = read_dump_line(log, has_clock ? &clock : NULL);
        is_sent = line.direction ? line.direction == DUMP_SENT : is_sent;
        if (!log->next.bytes.size)
            continue;
        census.dump_lines++;
        census.hex_lines += line.is_surely_hex;
        census.bytes += log->next.bytes.size;
        census.received_lines += !is_sent;
        census.rising_times += line.time_s > last_s;
        census.falling_times += line.time_s < last_s;
        last_s = line.time_s;
    }
    return census;
}

/* Columns of two decimal digits look like hex too, so some of it must be beyond doubt. A number
 * before the bytes is their time only if it keeps rising; a lone clock is the banner's. */
static bool find_kind(struct foreign_log *log)
{
    struct foreign_census census = take_census(log);
    struct foreign_kind *kind = &log->kind;
    bool is_text = 4 * census.plain_characters > 3 * census.characters;
    kind->is_dump = is_text && census.bytes >= FEWEST_DUMPED_BYTES &&
                    4 * census.dump_lines >= census.lines &&
                    20 * census.hex_lines >= census.dump_lines;
    kind->has_clock = kind->is_dump ? census.clocks > 2 : 2 * census.first_clocks > census.lines;
    kind->has_seconds =
        !kind->has_clock && 4 * census.rising_times > census.dump_lines && !census.falling_times;
    kind->has_directions = census.received_lines > 0;
    return kind->is_dump || kind->has_clock || (log->is_wide && is_text);
}

struct foreign_log *foreign_log_open(FILE *file)
{
    struct foreign_log *log = NEW(struct foreign_log);
    log->file = file;
    rewind_text(log);
    if (!find_kind(log)) {
        foreign_log_close(log);
        rewind(file);
        return NULL;
    }
    rewind_text(log);
    log->first_s = NAN;
    log->next.time_s =
        log->kind.has_clock || (log->kind.is_dump && log->kind.has_seconds) ? 0 : NAN;
    fetch_piece(log);
    return log;
}

void foreign_log_close(struct foreign_log *log)
{
    if (!log)
        return;
    transcoder_free(&log->transcoder);
    buffer_free(&log->text);
    buffer_free(&log->line);
    buffer_free(&log->next.bytes);
    buffer_free(&log->bytes);
    buffer_free(&log->bad);
    free(log);
}

/* Lines with one time are one read, so that their samples are spread over the time before it. */
bool foreign_log_next(struct foreign_log *log, struct wire_entry *entry)
{
    const struct foreign_piece *next = &log->next, first = *next;
    buffer_clear(&log->bytes);
    buffer_clear(&log->bad);
    while (next->bytes.size && log->bytes.size < (size_t)8 * BLOCK_SIZE &&
           (!log->bytes.size || (next->time_s == first.time_s && next->is_sent == first.is_sent))) {
        buffer_add(&log->bytes, next->bytes.data, next->bytes.size);
        while (log->bad.size < log->bytes.size)
            buffer_add_byte(&log->bad, next->is_bad);
        fetch_piece(log);
    }
    entry->time_s = first.time_s;
    entry->kind = first.is_sent ? WIRE_TX : WIRE_RX;
    entry->bytes = (const uint8_t *)log->bytes.data;
    entry->bad = first.is_sent ? NULL : (const bool *)log->bad.data;
    entry->size = log->bytes.size;
    return entry->size > 0;
}
