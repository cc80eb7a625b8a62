/* Allocation that aborts rather than fail, and growing arrays. Release it all with free(). */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(__typeof__(*(array))))

void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
#define NEW(type) ((type *)memory_zeroed(1, sizeof(type)))

/* For a local variable that is freed when it goes out of scope: a pointer, or a struct that begins
 * with the one pointer that it owns, as buffers, rows and the arrays below do. */
#define AUTO_FREE __attribute__((cleanup(memory_release)))
void memory_release(void *variable);

/* Returns `items`, moved if need be, with room for at least `wanted` of them. */
void *memory_grow(void *items, size_t *capacity, size_t wanted, size_t size)
    __attribute__((returns_nonnull));
static inline void *memory_reserve(void *items, size_t *capacity, size_t wanted, size_t size)
{
    return items && wanted <= *capacity ? items : memory_grow(items, capacity, wanted, size);
}

/* A growing array, empty when zeroed: `struct beats ARRAY_OF(struct beat);` */
#define ARRAY_OF(type)           \
    {                            \
        __typeof__(type) *items; \
        size_t count, capacity;  \
    }

/* `item` must not point into the array, which may move. */
#define ARRAY_PUSH(array, ...)                                                               \
    ((array)->items = memory_reserve((array)->items, &(array)->capacity, (array)->count + 1, \
                                     sizeof(__typeof__(*(array)->items))),                   \
     (void)((array)->items[(array)->count++] = (__VA_ARGS__)))

#define FOR_EACH(item, array)                                  \
    for (__typeof__(*(array)->items) *(item) = (array)->items; \
         (item) && (item) < (array)->items + (array)->count; (item)++)

struct doubles ARRAY_OF(double);

/* It owns its strings. */
struct names ARRAY_OF(char *);
void names_free(struct names *names);
