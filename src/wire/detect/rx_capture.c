#include "wire/detect/rx_capture.h"

void rx_capture_add(struct rx_capture *capture, const struct wire_entry *entry)
{
    if (!entry->size)
        return;
    ARRAY_PUSH(&capture->reads, (struct rx_read){entry->time_s, capture->bytes.size, entry->size});
    buffer_add(&capture->bytes, entry->bytes, entry->size);
    for (size_t i = 0; i < entry->size; i++)
        buffer_add_byte(&capture->bad, entry->bad && entry->bad[i]);
    capture->bad_count += wire_entry_count_bad(entry);
}

void rx_capture_free(struct rx_capture *capture)
{
    buffer_free(&capture->bytes);
    buffer_free(&capture->bad);
    free(capture->reads.items);
    *capture = (struct rx_capture){.line = capture->line};
}

struct wire_entry rx_capture_entry(const struct rx_capture *capture, const struct rx_read *read)
{
    return (struct wire_entry){read->time_s, WIRE_RX,
                               .bytes = rx_capture_bytes(capture) + read->start, .size = read->size,
                               .bad = (const bool *)capture->bad.data + read->start};
}
