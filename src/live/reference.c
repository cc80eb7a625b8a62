#include "live/reference.h"

#include "store/session/parts.h"
#include "wire/log/replay.h"

bool reference_connect(struct reference *reference, struct live *live,
                       const struct source_choice *choice, struct error *error)
{
    const struct reference_choice *given = &choice->reference;
    AUTO_FREE char *stored = choice->replay ? session_find_reference(choice->replay) : NULL;
    struct source_choice second = {.port = choice->port ? given->port : NULL,
                                   .replay = stored,
                                   .demo = choice->demo && given->demo,
                                   .device = given->device,
                                   .line = given->line,
                                   .seed = choice->seed};
    if (!source_is_chosen(&second))
        return true;
    if (second.demo) /* the same person */
        second.curve = choice->curve;
    *reference = (struct reference){.device = live_connect(live, &second, error),
                                    .spo2_bias = given->spo2_bias,
                                    .delay_s = given->delay_s};
    if (!reference->device)
        return false;
    if (second.demo)
        device_start_at(reference->device, given->delay_s);
    if (second.replay) {
        replay_keep_times(device_receiver(live_device(live, 0))->source);
        replay_keep_times(device_receiver(reference->device)->source);
    }
    return true;
}

void reference_clear(struct reference *reference)
{
    free(reference->to_come.items);
    *reference = (struct reference){0};
}

void reference_follow(struct reference *reference, const struct device *first, double now_s)
{
    struct subject_controls *controls = device_demo_controls(reference->device);
    if (!controls)
        return;
    struct controls_queue *queue = &reference->to_come;
    ARRAY_PUSH(queue,
               (struct timed_controls){now_s + reference->delay_s, *device_demo_controls(first)});
    size_t due = 0;
    for (; due < queue->count && queue->items[due].time_s <= now_s + 1e-6; due++) {
        *controls = queue->items[due].controls;
        controls->spo2_bias += reference->spo2_bias;
    }
    queue->count -= due;
    memmove(queue->items, queue->items + due, queue->count * sizeof *queue->items);
}
