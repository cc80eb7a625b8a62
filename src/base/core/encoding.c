#include "base/core/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/core/language.h"
#include "base/core/text.h"

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

static const char *encoding_by_start(const uint8_t *bytes, size_t size)
{
    if (size < 2)
        return NULL;
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    if (size >= 3 && memcmp(bytes, BYTE_ORDER_MARK, 3) == 0)
        return "UTF-8";
    /* Cyrillic in UTF-16 without a mark: every other byte is 4. */
    if (size >= 4 && (bytes[0] == 4 || bytes[1] == 4))
        return bytes[1] == 4 ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool is_ascii(const char *bytes, size_t size)
{
    uint64_t all = 0, word;
    for (; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        all |= word;
    }
    while (size > 0)
        all |= (unsigned char)bytes[--size];
    return !(all & 0x8080808080808080U);
}

/* By majority, so that one stray byte in UTF-8 is reported and does not garble all the rest.
 * NULL if the only evidence may be a character that the end of the block has cut. */
static const char *encoding_by_content(const struct buffer *bytes, bool is_last)
{
    size_t valid = 0, invalid = 0;
    const char *end = bytes->data + bytes->size;
    for (const char *at = bytes->data; at < end;) {
        uint32_t character = text_next_character(&at);
        if (character == TEXT_INVALID)
            invalid += is_last || end - at >= 3;
        else
            valid += character >= 0x80;
    }
    return invalid > valid ? "WINDOWS-1251" : valid ? "UTF-8" : NULL;
}

static void convert_held(struct transcoder *transcoder, bool is_last, struct buffer *text)
{
    struct buffer *held = &transcoder->held;
    iconv_t converter = iconv_open("UTF-8", transcoder->encoding);
    if ((intptr_t)converter == -1) {
        transcoder->lacks_module = true;
        buffer_add_byte(text, '\0');
        buffer_clear(held);
        return;
    }
    size_t unit = text_starts_with(transcoder->encoding, "UTF-16") ? 2 : 1, left = held->size;
    char *in = held->data, block[4096];
    while (left > 0) {
        char *out = block;
        size_t room = sizeof block;
        int fault = iconv(converter, &in, &left, &out, &room) == (size_t)-1 ? errno : 0;
        buffer_add(text, block, (size_t)(out - block));
        if (fault == EINVAL && !is_last)
            break;
        if (fault && fault != E2BIG) {
            size_t skipped = left < unit ? left : unit;
            buffer_add_byte(text, '\0');
            in += skipped;
            left -= skipped;
        }
    }
    iconv_close(converter);
    buffer_drop(held, held->size - left);
}

static void tidy(struct transcoder *transcoder, struct buffer *text, size_t from)
{
    char *in = text->data + from, *out = in, *end = text->data + text->size;
    if (!transcoder->started && text_starts_with(in, BYTE_ORDER_MARK))
        in += strlen(BYTE_ORDER_MARK);
    if (in == out && !transcoder->after_return && !memchr(in, '\r', (size_t)(end - in)))
        return;
    bool after_return = transcoder->after_return;
    for (; in < end; in++) {
        char byte = *in;
        *out = (char)(byte == '\r' ? '\n' : byte);
        out += byte != '\n' || !after_return;
        after_return = byte == '\r';
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
    transcoder->after_return = after_return;
}

void transcoder_push(struct transcoder *transcoder, const void *bytes, size_t size, bool is_last,
                     struct buffer *text)
{
    size_t from = text->size;
    if (!transcoder->started && !transcoder->encoding)
        transcoder->encoding = encoding_by_start(bytes, size);
    bool wide = transcoder->encoding && text_starts_with(transcoder->encoding, "UTF-16");
    if (!wide && !transcoder->held.size && is_ascii(bytes, size)) {
        buffer_add(text, bytes, size);
    } else {
        buffer_add(&transcoder->held, bytes, size);
        if (!transcoder->encoding)
            transcoder->encoding = encoding_by_content(&transcoder->held, is_last);
        if (transcoder->encoding)
            convert_held(transcoder, is_last, text);
    }
    if (text->size > from) {
        tidy(transcoder, text, from);
        transcoder->started = true;
    }
}

void transcoder_free(struct transcoder *transcoder)
{
    buffer_free(&transcoder->held);
}

bool transcoder_check(const struct transcoder *transcoder, const char *name, struct error *error)
{
    return !transcoder->lacks_module ||
           FAIL(
               error,
               _("%s: cannot read %s: this system's iconv has no module for it (the gconv files of the C library); install them, or save the file as UTF-8"),
               name, transcoder->encoding);
}

void encoding_error(const char *name, long line, struct error *error)
{
    error_set(error, _("%s:%ld: not text in UTF-8, UTF-16 or Windows-1251"), name, line);
}

bool encoding_to_utf8(const char *name, const void *bytes, size_t size, struct buffer *text,
                      struct error *error)
{
    struct transcoder transcoder = {0};
    size_t at = text->size;
    transcoder_push(&transcoder, bytes, size, true, text);
    transcoder_free(&transcoder);
    long line = 1;
    for (; at < text->size && text->data[at]; at++)
        line += text->data[at] == '\n';
    if (at < text->size)
        encoding_error(name, line, error);
    return transcoder_check(&transcoder, name, error) && at == text->size;
}
