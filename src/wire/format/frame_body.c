#include "wire/format/frame_body.h"

struct body_storage {
    struct text_number numbers[NUMBER_LIMIT];
    uint8_t bytes[FRAME_LIMIT];
};

struct frame_body *frame_bodies_new(size_t count)
{
    struct frame_body *bodies =
        memory_zeroed(count, sizeof(struct frame_body) + sizeof(struct body_storage));
    struct body_storage *storage = (void *)(bodies + count);
    for (size_t i = 0; i < count; i++)
        bodies[i] = (struct frame_body){storage[i].bytes, 0, storage[i].numbers};
    return bodies;
}

void frame_body_copy(struct frame_body *target, const struct frame_body *source)
{
    target->size = source->size;
    memcpy(target->bytes, source->bytes, source->size);
    if (source->numbers)
        memcpy(target->numbers, source->numbers, NUMBER_LIMIT * sizeof *source->numbers);
}
