/* The files that oximeters' own programs keep: a header, then a record every few seconds. */

#include "base/os/file.h"
#include "store/import/feed.h"
#include "table/timestamp.h"

enum { FILE_LIMIT = 4 * 1024 * 1024 };
enum { CONTEC_START_AT = 200, CONTEC_START_SIZE = 28, RING_HEADER_SIZE = 40, RING_RECORD_SIZE = 5 };
enum {
    RING_S_HEADER_SIZE = 10,
    RING_S_RECORD_SIZE = 3,
    RING_S_TRAILER_SIZE = 48,
    RING_S_COUNT_AT = 12
};
enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, START_PARTS };
enum { ABSENT = -1 };

struct layout {
    const char *device;
    uint32_t start[START_PARTS];
    size_t records_at, record_size, count, trailer_size;
    double interval_s;
    int spo2_at, hr_at, pi_at, invalid_at; /* within a record */
};

static uint32_t little_endian(const struct buffer *file, size_t at, size_t size)
{
    uint32_t value = 0;
    while (at + size <= file->size && size-- > 0)
        value = value << 8 | (uint8_t)file->data[at + size];
    return value;
}

static bool has_start(const struct layout *layout)
{
    static const uint32_t LOWEST[] = {1970, 1, 1, 0, 0, 0}, HIGHEST[] = {2200, 12, 31, 23, 59, 60};
    for (int part = 0; part < START_PARTS; part++)
        if (layout->start[part] < LOWEST[part] || layout->start[part] > HIGHEST[part])
            return false;
    return true;
}

static size_t promised_size(const struct layout *layout)
{
    return layout->records_at + layout->count * layout->record_size + layout->trailer_size;
}

static bool contec_layout(const struct buffer *file, struct layout *layout)
{
    size_t at = (size_t)little_endian(file, 0, 2) + CONTEC_START_AT;
    *layout = (struct layout){.device = "Contec",
                              .records_at = at + CONTEC_START_SIZE,
                              .count = little_endian(file, at + 4 * (size_t)START_PARTS, 4),
                              .interval_s = 1,
                              .invalid_at = ABSENT};
    for (size_t part = 0; part < START_PARTS; part++)
        layout->start[part] = little_endian(file, at + 4 * part, 4);
    bool has_pi = file->size > layout->records_at + 2 * layout->count;
    layout->record_size = has_pi ? 4 : 2;
    layout->pi_at = has_pi ? 0 : ABSENT;
    layout->spo2_at = has_pi ? 2 : 0;
    layout->hr_at = layout->spo2_at + 1;
    /* A CMS50D+ has no calendar, and writes the year 0. */
    return has_start(layout) ||
           (!layout->start[YEAR] && layout->count && file->size == promised_size(layout));
}

static bool ring_layout(const struct buffer *file, struct layout *layout)
{
    size_t size = little_endian(file, 9, 4);
    *layout = (struct layout){.device = "O2Ring",
                              .start = {little_endian(file, 2, 2)},
                              .records_at = RING_HEADER_SIZE,
                              .record_size = RING_RECORD_SIZE,
                              .hr_at = 1,
                              .invalid_at = 2,
                              .pi_at = ABSENT};
    for (size_t part = MONTH; part < START_PARTS; part++)
        layout->start[part] = little_endian(file, 3 + part, 1);
    if (size < RING_HEADER_SIZE + RING_RECORD_SIZE)
        return false;
    layout->count = (size - RING_HEADER_SIZE) / RING_RECORD_SIZE;
    layout->interval_s = round(little_endian(file, 13, 4) / (double)layout->count);
    /* Older rings write every record twice. Where the header counts both, they need no care. */
    if (file->size == size + layout->count * RING_RECORD_SIZE)
        layout->record_size *= 2;
    return has_start(layout) && layout->interval_s >= 1 && layout->interval_s <= 60;
}

/* Its start is in the file's name alone, which is not relied on. */
static bool ring_s_layout(const struct buffer *file, struct layout *layout)
{
    if (file->size < RING_S_HEADER_SIZE + RING_S_TRAILER_SIZE ||
        memcmp(file->data, "\1\3\0\0\0\0\0\0\4\0", RING_S_HEADER_SIZE) != 0)
        return false;
    *layout = (struct layout){
        .device = "O2Ring S",
        .records_at = RING_S_HEADER_SIZE,
        .record_size = RING_S_RECORD_SIZE,
        .count = little_endian(file, file->size - RING_S_TRAILER_SIZE + RING_S_COUNT_AT, 4),
        .trailer_size = RING_S_TRAILER_SIZE,
        .interval_s = 1,
        .hr_at = 1,
        .invalid_at = ABSENT,
        .pi_at = ABSENT};
    return true;
}

static bool find_layout(const char *path, struct buffer *file, struct layout *layout,
                        struct error *error)
{
    return file_read(path, FILE_LIMIT, file, error) &&
           (ring_s_layout(file, layout) || contec_layout(file, layout) ||
            ring_layout(file, layout) ||
            FAIL(error, _("%s: the header of a Contec .SpO2 file is missing or damaged"), path));
}

static bool check_size(const struct feed *feed, const struct buffer *file,
                       const struct layout *layout, struct error *error)
{
    size_t size = promised_size(layout);
    if (file->size != size)
        return FAIL(error, _("%s: %zu bytes where the header promises %zu; the file is damaged"),
                    feed->path, file->size, size);
    return (double)layout->count * layout->interval_s <= RECORDING_DAYS_LIMIT * DAY_S ||
           FAIL(error, _("%s: longer than %d days"), feed->path, RECORDING_DAYS_LIMIT);
}

static void send_records(struct feed *feed, const struct buffer *file, const struct layout *layout)
{
    size_t impossible = 0;
    feed->setup.reading_interval_s = layout->interval_s;
    for (size_t i = 0; i < layout->count; i++) {
        size_t at = layout->records_at + i * layout->record_size;
        const uint8_t *record = (const uint8_t *)file->data + at;
        struct sample sample = sample_empty((double)i * layout->interval_s, STATUS_OK);
        if (layout->invalid_at == ABSENT || record[layout->invalid_at] != 0xFF) {
            sample.spo2 = record[layout->spo2_at];
            sample.hr = record[layout->hr_at];
        }
        if (layout->pi_at != ABSENT)
            sample.pi = little_endian(file, at + (size_t)layout->pi_at, 2) / 100.0;
        impossible += !channel_blank_invalid(&sample.values[CHANNEL_READINGS]);
        if (!sample_has_reading(&sample))
            sample = sample_empty(sample.time_s, STATUS_NO_DATA);
        feed->on_sample(feed->context, &sample);
    }
    if (impossible)
        feed_note(feed, _("impossible readings are taken as missing: %zu"), impossible);
}

static void describe(struct session_info *info, const struct layout *layout)
{
    const uint32_t *start = layout->start;
    if (has_start(layout))
        snprintf(info->start, sizeof info->start, "%04u-%02u-%02uT%02u:%02u:%02u", start[YEAR],
                 start[MONTH], start[DAY], start[HOUR], start[MINUTE], start[SECOND]);
    text_copy(info->device, sizeof info->device, layout->device);
}

bool import_binary(struct feed *feed, struct error *error)
{
    AUTO_FREE struct buffer file = {0};
    struct layout layout;
    if (!find_layout(feed->path, &file, &layout, error) || !check_size(feed, &file, &layout, error))
        return false;
    describe(&feed->info, &layout);
    send_records(feed, &file, &layout);
    return true;
}

bool import_binary_recognises(const char *path)
{
    AUTO_FREE struct buffer file = {0};
    struct layout layout;
    struct error ignored;
    const char *suffix = strrchr(path, '.');
    return (suffix && strcasecmp(suffix, ".SpO2") == 0) ||
           find_layout(path, &file, &layout, &ignored);
}
