#include "wire/detect/rx_capture.h"

#include "wire/codec/decoder.h"

void rx_capture_add(struct rx_capture *capture, const struct wire_entry *entry)
{
    if (entry->kind == WIRE_TX && capture->sent.size < RX_CAPTURE_ENOUGH)
        buffer_add(&capture->sent, entry->bytes, entry->size);
    if (entry->kind != WIRE_RX || !entry->size)
        return;
    ARRAY_PUSH(&capture->reads,
               (struct rx_read){entry->time_s, capture->bytes.size, entry->size,
                                capture->sent_taken, capture->sent.size - capture->sent_taken});
    capture->sent_taken = capture->sent.size;
    buffer_add(&capture->bytes, entry->bytes, entry->size);
    for (size_t i = 0; i < entry->size; i++)
        buffer_add_byte(&capture->bad, entry->bad && entry->bad[i]);
    capture->bad_count += wire_entry_count_bad(entry);
}

void rx_capture_free(struct rx_capture *capture)
{
    buffer_free(&capture->bytes);
    buffer_free(&capture->bad);
    buffer_free(&capture->sent);
    free(capture->reads.items);
    *capture = (struct rx_capture){.line = capture->line};
}

struct wire_entry rx_capture_entry(const struct rx_capture *capture, const struct rx_read *read)
{
    return (struct wire_entry){read->time_s, WIRE_RX,
                               .bytes = rx_capture_bytes(capture) + read->start, .size = read->size,
                               .bad = (const bool *)capture->bad.data + read->start};
}

void rx_capture_decode(const struct rx_capture *capture, const struct rx_read *read,
                       struct decoder *decoder)
{
    if (read->sent_size)
        decoder_note_sent(decoder, (const uint8_t *)capture->sent.data + read->sent_start,
                          read->sent_size);
    wire_entry_decode(rx_capture_entry(capture, read), decoder);
}
