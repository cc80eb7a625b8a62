#include "ui/views/wire/history.h"

static struct byte_run *begin_run(struct wire_history *history, double time_s, enum run_kind kind)
{
    struct byte_run *run = &history->runs[history->run_count++ % HISTORY_RUNS];
    *run = (struct byte_run){.kind = kind, .values.time_s = time_s, .start = history->byte_count};
    return run;
}

/* To the latest run. `roles` may be NULL. */
static void keep(struct wire_history *history, const uint8_t *bytes, const uint8_t *roles,
                 size_t size)
{
    for (size_t i = 0; i < size; i++) {
        size_t at = history->byte_count++ % HISTORY_BYTES;
        history->bytes[at] = bytes[i];
        history->roles[at] = roles ? roles[i] : ROLE_UNUSED;
    }
    history->runs[(history->run_count - 1) % HISTORY_RUNS].size += size;
}

void wire_history_add_bytes(struct wire_history *history, double time_s, enum run_kind kind,
                            const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += RUN_LIMIT) {
        begin_run(history, time_s, kind);
        keep(history, bytes + at, NULL, size - at < RUN_LIMIT ? size - at : RUN_LIMIT);
    }
}

void wire_history_add_frame(struct wire_history *history, double time_s, const struct frame *frame)
{
    static const enum run_kind KINDS[] = {[FRAME_GOOD] = RUN_FRAME,
                                          [FRAME_PADDING] = RUN_FRAME,
                                          [FRAME_BAD_CHECKSUM] = RUN_BAD_CHECKSUM,
                                          [FRAME_REJECTED] = RUN_REJECTED};
    uint8_t roles[RUN_LIMIT];
    if (KINDS[frame->verdict] != RUN_FRAME || frame->size > sizeof roles) {
        wire_history_add_bytes(history, time_s, KINDS[frame->verdict], frame->bytes, frame->size);
        return;
    }
    const struct byte_run *latest = wire_history_run(history, 0);
    if (frame->verdict == FRAME_GOOD) {
        struct byte_run *run = begin_run(history, time_s, RUN_FRAME);
        run->fields = frame->fields;
        run->values = frame->values;
        run->values.time_s = time_s;
        text_copy(run->label, sizeof run->label, frame->packet->name);
    } else if (!latest || latest->kind >= RUN_SENT || latest->size >= RUN_LIMIT) {
        begin_run(history, time_s, RUN_FRAME);
    }
    frame_roles(frame, roles);
    keep(history, frame->bytes, roles, frame->size);
}

void wire_history_add_note(struct wire_history *history, double time_s, const char *note)
{
    struct byte_run *run = begin_run(history, time_s, RUN_NOTE);
    text_copy(run->label, sizeof run->label, note);
}

const struct byte_run *wire_history_run(const struct wire_history *history, size_t back)
{
    if (back >= history->run_count || back >= HISTORY_RUNS)
        return NULL;
    const struct byte_run *run = &history->runs[(history->run_count - 1 - back) % HISTORY_RUNS];
    return history->byte_count - run->start <= HISTORY_BYTES ? run : NULL;
}

void wire_history_tell(const struct wire_history *history, struct learn_input *log)
{
    size_t back = 0;
    const struct byte_run *run;
    while ((run = wire_history_run(history, back)) && run->kind != RUN_NOTE)
        back++;
    while (back-- > 0) {
        run = wire_history_run(history, back);
        for (size_t i = 0; run->kind != RUN_SENT && i < run->size; i++)
            learn_input_add(log, &(struct wire_entry){
                                     run->values.time_s, WIRE_RX,
                                     .bytes = &history->bytes[(run->start + i) % HISTORY_BYTES],
                                     .size = 1});
    }
}
