#include "ui/explorer/exploration.h"

#include "base/os/spool.h"
#include "learn/learn.h"
#include "ui/app/task.h"
#include "wire/format/format.h"

#define ROWS_OF_BYTES "??*8"
static const double FIRST_SPAN_S = 8, UNTIMED_BYTES_PER_S = 480;
enum { FEWEST_BYTES_STUDIED = 60 };

static bool restack(struct exploration *exploration, const struct draft *draft, struct error *error)
{
    struct profile *profile = draft_load(draft, error);
    if (!profile)
        return false;
    frame_stack_restart(&exploration->stack, profile, &exploration->log);
    return true;
}

/* Where the technician would look first: at the commonest packet, and in a saved log at a moment
 * that has a reading. */
static void look_anew(struct exploration *exploration)
{
    struct frame_stack *stack = &exploration->stack;
    size_t counts[PACKET_LIMIT] = {0}, commonest = 0;
    FOR_EACH (frame, &stack->frames)
        if (++counts[frame->packet] > counts[commonest])
            commonest = frame->packet;
    frame_stack_show(stack, commonest, NO_SLOT);
    selection_clear(&exploration->selection);
    selection_move(&exploration->selection, stack, 0);
    const struct typed_readings *readings = &exploration->log.readings;
    exploration->held_rows = !exploration->device && readings->count
                                 ? frame_stack_rows_until(stack, readings->items->time_s)
                                 : 0;
}

bool exploration_use_framing(struct exploration *exploration, const char *text, struct error *error)
{
    struct draft draft;
    if (!draft_parse(&draft, text, error) || !restack(exploration, &draft, error)) {
        draft_free(&draft);
        return false;
    }
    draft_free(&exploration->draft);
    exploration->draft = draft;
    exploration->has_framing = true;
    look_anew(exploration);
    return true;
}

bool exploration_use_pattern(struct exploration *exploration, const char *pattern,
                             struct error *error)
{
    /* The commands that learning has found hold for any framing. */
    const char *best = exploration->framings.count ? *exploration->framings.items
                                                   : "[port]\nline = 9600\n[stream]";
    AUTO_FREE char *text = text_format("%.*s[stream]\nrate_hz = 1\n[packet data]\n%s = %s\n",
                                       (int)(strstr(best, "[stream]") - best), best,
                                       strchr(pattern, '{') ? "text" : "bytes", pattern);
    return exploration_use_framing(exploration, text, error);
}

bool exploration_name(struct exploration *exploration, struct draft_fields named,
                      struct error *error)
{
    struct draft changed = exploration->draft;
    changed.named = named;
    bool loads = restack(exploration, &changed, error);
    free(loads ? exploration->draft.named.items : named.items);
    if (loads)
        exploration->draft.named = named;
    exploration->is_touched = true;
    return loads;
}

static void hear(void *context, const struct wire_entry *heard)
{
    struct exploration *exploration = context;
    struct wire_entry entry = *heard;
    struct error ignored; /* the draft has loaded before */
    size_t before = exploration->log.bytes.count;
    entry.time_s -= exploration->origin_s;
    learn_input_add(&exploration->log, &entry);
    if (exploration->log.bytes.count < before) { /* it has begun anew, as on another line */
        exploration->studied_bytes = exploration->held_rows = 0;
        restack(exploration, &exploration->draft, &ignored);
    } else if (!exploration->log.closed) {
        wire_entry_decode(entry, exploration->stack.decoder);
    }
}

struct exploration *exploration_new(struct app *app, struct learn_input log, struct device *device,
                                    double origin_s)
{
    struct exploration *exploration = NEW(struct exploration);
    struct error ignored;
    exploration->app = app;
    exploration->log = log;
    exploration->device = device;
    exploration->origin_s = origin_s;
    exploration->has_times = true;
    exploration->span_s = FIRST_SPAN_S;
    exploration_use_pattern(exploration, ROWS_OF_BYTES, &ignored);
    exploration->has_framing = false;
    if (device)
        device_listen(device, (struct listener){.on_wire = hear, .context = exploration});
    return exploration;
}

void exploration_close(void *state)
{
    struct exploration *exploration = state;
    if (exploration->device)
        device_unlisten(exploration->device, exploration);
    exploration->device = NULL;
    exploration->is_closed = true;
    if (exploration->is_studying)
        return;
    learn_input_free(&exploration->log);
    names_free(&exploration->framings);
    draft_free(&exploration->draft);
    frame_stack_free(&exploration->stack);
    free(exploration);
}

/* Evenly, so that no pause passes for the end of a frame. */
static void add_untimed(struct learn_input *log, const struct wire_entry *entry)
{
    size_t step = entry->kind == WIRE_RX ? 1 : entry->size;
    for (size_t at = 0; at < entry->size && log->bytes.count < LEARN_BYTE_LIMIT; at += step)
        learn_input_add(log, &(struct wire_entry){(double)log->bytes.count / UNTIMED_BYTES_PER_S,
                                                  entry->kind, .bytes = entry->bytes + at,
                                                  .size = step});
}

bool exploration_read_log(const char *path, struct learn_input *log, bool *has_times,
                          struct error *error)
{
    struct spool spool;
    if (!spool_open(&spool, path, error))
        return false;
    const char *file = spool.file ? spool.path : path;
    struct wire_log *entries = wire_log_open(file, error);
    struct wire_entry entry;
    *has_times = false;
    if (entries) {
        *error->text = '\0';
        while (!*has_times && wire_log_next(entries, &entry, error))
            if (!(*has_times = !isnan(entry.time_s)))
                add_untimed(log, &entry);
        wire_log_close(entries);
    }
    bool is_read = (*has_times ? learn_input_load(log, file, error) : !*error->text) ||
                   spool_blame(&spool, path, error);
    spool_close(&spool);
    return is_read &&
           (log->bytes.count ||
            FAIL(error, _("%s holds no bytes from a device, so there is nothing to play"), path));
}

struct framing_study {
    struct exploration *exploration;
    struct learn_input log;
    struct names framings;
};

static bool study_log(void *context, struct error *error)
{
    struct framing_study *study = context;
    (void)error;
    study->framings = learn_drafts(&study->log);
    return true;
}

/* The framing that is on show keeps its names, and only gets fresh candidates. */
static bool refresh_framing(struct exploration *exploration, const char *text)
{
    struct error ignored;
    struct draft fresh, *draft = &exploration->draft;
    bool is_alike = draft_parse(&fresh, text, &ignored) && draft_frames_alike(&fresh, draft);
    if (is_alike) {
        FOR_EACH (field, &draft->named)
            ARRAY_PUSH(&fresh.named, *field);
    }
    if (!is_alike || !restack(exploration, &fresh, &ignored)) {
        draft_free(&fresh);
        return false;
    }
    draft_free(draft);
    *draft = fresh;
    return exploration->has_framing = true;
}

static void take_framings(struct exploration *exploration)
{
    struct error ignored; /* one that does not load is skipped */
    FOR_EACH (text, &exploration->framings)
        if (refresh_framing(exploration, *text) ||
            (!exploration->is_touched && exploration_use_framing(exploration, *text, &ignored)))
            return;
}

static void end_study(void *context, bool worked)
{
    struct framing_study *study = context;
    struct exploration *exploration = study->exploration;
    (void)worked;
    names_free(&exploration->framings);
    exploration->framings = study->framings;
    exploration->is_studying = false;
    learn_input_free(&study->log);
    free(study);
    if (exploration->is_closed)
        exploration_close(exploration);
    else
        take_framings(exploration);
}

void exploration_step(void *state)
{
    struct exploration *exploration = state;
    const struct learn_input *log = &exploration->log;
    bool has_news = log->bytes.count >= 2 * exploration->studied_bytes ||
                    log->readings.count != exploration->studied_readings;
    if (!has_news || (exploration->device && log->bytes.count < FEWEST_BYTES_STUDIED) ||
        task_label(exploration->app))
        return;
    exploration->studied_bytes = log->bytes.count + 1;
    exploration->studied_readings = log->readings.count;
    exploration->is_studying = true;
    struct framing_study *study = NEW(struct framing_study);
    *study = (struct framing_study){exploration, .log = learn_input_copy(log)};
    task_start(exploration->app, _("Studying the log"),
               (struct task_steps){study_log, end_study, study});
}

void exploration_add_reading(struct exploration *exploration, struct typed_reading reading)
{
    struct typed_readings *readings = &exploration->log.readings;
    if (readings->count >= LEARN_READING_LIMIT)
        return;
    ARRAY_PUSH(readings, reading);
    struct typed_reading *place = &readings->items[readings->count - 1];
    for (; place > readings->items && place[-1].time_s > reading.time_s; place--)
        place[0] = place[-1];
    *place = reading;
}

size_t exploration_rows(const struct exploration *exploration)
{
    size_t all = exploration->stack.rows.count;
    return exploration->held_rows && exploration->held_rows < all ? exploration->held_rows : all;
}

const struct stacked_frame *exploration_frame(const struct exploration *exploration)
{
    size_t rows = exploration_rows(exploration);
    return rows ? frame_stack_row(&exploration->stack, rows - 1) : NULL;
}
