#include "store/copies.h"

/* A minute that changes so often does not come twice by chance. */
enum { WINDOW = 60, FEWEST_CHANGES = 12, SHARED_PART = 3 };

static const uint64_t FNV_START = 0xcbf29ce484222325, FNV_PRIME = 0x100000001b3;

static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * FNV_PRIME;
    return hash;
}

static void add_print(struct copy_finder *finder, uint64_t hash)
{
    ARRAY_PUSH(&finder->prints, (struct fingerprint){hash, finder->series.count - 1});
    finder->series.items[finder->series.count - 1].count++;
}

/* Every window has its print, so that a copy is still known after it is cut or edited in places. */
static void add_series(struct copy_finder *finder, size_t owner, const struct doubles *values)
{
    ARRAY_PUSH(&finder->series, (struct fingerprinted_series){owner, 0});
    size_t window = values->count < WINDOW ? values->count : WINDOW;
    for (size_t first = 0; window && first + window <= values->count; first++) {
        const double *items = &values->items[first];
        size_t changes = 0;
        for (size_t i = 1; i < window; i++)
            changes += items[i] != items[i - 1];
        if (changes >= FEWEST_CHANGES)
            add_print(finder, hash_bytes(FNV_START, items, window * sizeof *items));
    }
}

static double or_zero(double value)
{
    return isnan(value) ? 0 : value;
}

void copies_add(struct copy_finder *finder, size_t owner, const struct trend *trend,
                const char *start, const struct doubles *outline)
{
    AUTO_FREE struct doubles readings = {0}, amplitudes = {0};
    FOR_EACH (row, trend) {
        ARRAY_PUSH(&readings, 1e4 * or_zero(row->spo2) + or_zero(row->hr));
        ARRAY_PUSH(&amplitudes, or_zero(row->amplitude));
    }
    add_series(finder, owner, &readings);
    add_series(finder, owner, &amplitudes);
    add_series(finder, owner, outline);

    /* Readings that are too level to tell by are a copy if they also began at the same moment. */
    ARRAY_PUSH(&finder->series, (struct fingerprinted_series){owner, 0});
    if (*start && readings.count)
        add_print(finder, hash_bytes(hash_bytes(FNV_START, start, strlen(start)), readings.items,
                                     readings.count * sizeof *readings.items));
}

static int compare_prints(const void *left, const void *right)
{
    const struct fingerprint *a = left, *b = right;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    return (a->series > b->series) - (a->series < b->series);
}

static size_t owner_of(const struct copy_finder *finder, const struct fingerprint *print)
{
    return finder->series.items[print->series].owner;
}

void copies_find(struct copy_finder *finder, size_t *twins)
{
    AUTO_FREE struct fingerprints prints = finder->prints;
    AUTO_FREE size_t *shared = memory_zeroed(finder->series.count + 1, sizeof *shared);
    if (prints.count)
        qsort(prints.items, prints.count, sizeof *prints.items, compare_prints);
    for (size_t first = 0, end = 0; first < prints.count; first = end) {
        while (end < prints.count && prints.items[end].hash == prints.items[first].hash)
            end++;
        size_t earliest = owner_of(finder, &prints.items[first]);
        size_t latest = owner_of(finder, &prints.items[end - 1]);
        for (size_t i = first; earliest != latest && i < end; i++) {
            size_t series = prints.items[i].series, owner = owner_of(finder, &prints.items[i]);
            if (SHARED_PART * ++shared[series] < finder->series.items[series].count)
                continue;
            twins[owner] = owner == earliest ? latest : earliest;
            twins[twins[owner]] = owner;
        }
    }
    free(finder->series.items);
}
