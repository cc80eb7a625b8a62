#include "base/core/memory.h"

#include <stdio.h>
#include <string.h>

static void *checked(void *memory)
{
    if (!memory) {
        fputs("oxibench: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *memory_zeroed(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *memory_grow(void *items, size_t *capacity, size_t wanted, size_t size)
{
    *capacity = wanted + wanted / 2 + 8;
    return checked(reallocarray(items, *capacity, size));
}

void names_free(struct names *names)
{
    FOR_EACH (name, names)
        free(*name);
    free(names->items);
    *names = (struct names){0};
}

void memory_release(void *variable)
{
    void *owned;
    memcpy(&owned, variable, sizeof owned);
    free(owned);
}
