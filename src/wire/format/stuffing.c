#include "wire/format/stuffing.h"

enum { ESCAPE_LIMIT = 64, TAIL_LIMIT = 8 };

static bool parse_sequence(const char *text, struct sequence *sequence)
{
    AUTO_FREE struct buffer bytes = {0};
    bool parsed =
        text_parse_hex(text, &bytes) && bytes.size && bytes.size <= sizeof sequence->bytes;
    if (parsed)
        memcpy(sequence->bytes, bytes.data, sequence->size = bytes.size);
    return parsed;
}

static bool load_sequence(const struct ini_file *file, const struct ini_entry *entry,
                          struct sequence *sequence, struct error *error)
{
    return !entry || parse_sequence(entry->value, sequence) ||
           INI_FAIL(file, entry->line, error, _("%s takes 1 to %zu bytes in hex, such as 10 02"),
                    entry->key, sizeof sequence->bytes);
}

/* "7e as 7d 5e" */
static bool add_escape(char *text, struct escapes *escapes)
{
    char *as = strstr(text, " as ");
    if (!as || escapes->count == ESCAPE_LIMIT)
        return false;
    *as = '\0';
    struct sequence plain = {0}, sent = {0};
    if (!parse_sequence(text, &plain) || plain.size != 1 ||
        !parse_sequence(as + strlen(" as "), &sent))
        return false;
    ARRAY_PUSH(escapes, (struct escape){plain.bytes[0], sent});
    return true;
}

static bool load_tail(const struct ini_file *file, const struct ini_entry *entry, bool is_text,
                      struct stuffing *stuffing, struct error *error)
{
    struct pattern *tail = &stuffing->tail;
    struct error cause;
    if (entry && !pattern_parse(entry->value, tail, &cause))
        return INI_FAIL(file, entry->line, error, "%s: %s", entry->key, cause.text);
    return !entry ||
           (is_text && stuffing->close.size && !tail->stretches &&
            tail->sets.count <= TAIL_LIMIT) ||
           INI_FAIL(file, entry->line, error,
                    _("'tail' is up to %d bytes after the 'close' of a line of text"), TAIL_LIMIT);
}

void stuffing_free(struct stuffing *stuffing)
{
    free(stuffing->escapes.items);
    free(stuffing->tail.sets.items);
}

bool stuffing_load(const struct ini_file *file, const struct ini_section *stream, bool is_text,
                   struct stuffing *stuffing, struct error *error)
{
    if (!load_sequence(file, ini_find(stream, "open"), &stuffing->open, error) ||
        !load_sequence(file, ini_find(stream, "close"), &stuffing->close, error) ||
        !load_tail(file, ini_find(stream, "tail"), is_text, stuffing, error))
        return false;
    stuffing->lines = is_text && !stuffing->close.size;
    const struct ini_entry *entry = ini_find(stream, "escapes");
    if (!entry)
        return true;
    if (!stuffing_delimits(stuffing))
        return INI_FAIL(file, entry->line, error, _("escapes need 'open' or 'close'"));
    AUTO_FREE char *copy = text_duplicate(entry->value);
    bool parsed = true;
    for (char *rest = copy; parsed && rest;)
        parsed = add_escape(strsep(&rest, ","), &stuffing->escapes);
    return parsed ||
           INI_FAIL(file, entry->line, error,
                    _("write up to %d escapes as '7e as 7d 5e, 7d as 7d 5d'"), ESCAPE_LIMIT);
}

static enum fit starts_with(const uint8_t *bytes, size_t size, const struct sequence *sequence)
{
    if (!sequence->size || bytes[0] != sequence->bytes[0] ||
        memcmp(bytes, sequence->bytes, size < sequence->size ? size : sequence->size) != 0)
        return FIT_NO;
    return size < sequence->size ? FIT_NEEDS_MORE : FIT_YES;
}

enum token_kind { TOKEN_BYTE, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_UNFINISHED };

struct token {
    enum token_kind kind;
    size_t size;
    uint8_t byte;
};

static struct token token_of(enum fit fit, enum token_kind kind, size_t size, uint8_t byte)
{
    return (struct token){fit == FIT_YES ? kind : TOKEN_UNFINISHED, size, byte};
}

static struct token next_token(const struct stuffing *stuffing, const uint8_t *bytes, size_t size)
{
    if (!size)
        return (struct token){.kind = TOKEN_UNFINISHED};
    enum fit fit;
    FOR_EACH (escape, &stuffing->escapes)
        if ((fit = starts_with(bytes, size, &escape->sent)) != FIT_NO)
            return token_of(fit, TOKEN_BYTE, escape->sent.size, escape->byte);
    if ((fit = starts_with(bytes, size, &stuffing->close)) != FIT_NO)
        return token_of(fit, TOKEN_CLOSE, stuffing->close.size, 0);
    if ((fit = starts_with(bytes, size, &stuffing->open)) != FIT_NO)
        return token_of(fit, TOKEN_OPEN, stuffing->open.size, 0);
    bool ends_line = stuffing->lines && (bytes[0] == '\r' || bytes[0] == '\n');
    return (struct token){ends_line ? TOKEN_CLOSE : TOKEN_BYTE, 1, bytes[0]};
}

/* A delimiter that both opens and closes may be shared by two frames, so it only ever closes. */
static bool needs_opening(const struct stuffing *stuffing)
{
    return stuffing->open.size &&
           (stuffing->open.size != stuffing->close.size ||
            memcmp(stuffing->open.bytes, stuffing->close.bytes, stuffing->open.size) != 0);
}

/* A checksum may be any byte, so the tail is taken by its size and never as a delimiter. */
static struct frame_cut cut_ending(const struct stuffing *stuffing, const uint8_t *bytes, size_t at,
                                   size_t size, struct frame_body *body, uint16_t *places)
{
    size_t close = stuffing->close.size, ending = stuffing_ending_size(stuffing);
    if (at + ending > size)
        return (struct frame_cut){CUT_UNFINISHED, size};
    for (size_t i = 0; i < ending; i++) {
        if (body->size == FRAME_LIMIT ||
            (i >= close && !byte_set_has(&stuffing->tail.sets.items[i - close], bytes[at + i])))
            return (struct frame_cut){CUT_BROKEN, at + close};
        body->bytes[body->size++] = bytes[at + i];
        places[body->size] = (uint16_t)(at + i + 1);
    }
    return (struct frame_cut){CUT_CLOSED, at + ending};
}

struct frame_cut stuffing_cut(const struct stuffing *stuffing, const uint8_t *bytes, size_t size,
                              struct frame_body *body, uint16_t places[FRAME_LIMIT + 1])
{
    body->size = 0;
    places[0] = 0;
    struct token token = next_token(stuffing, bytes, size);
    size_t at = token.kind == TOKEN_OPEN ? token.size : 0;
    if (token.kind == TOKEN_BYTE && needs_opening(stuffing))
        return (struct frame_cut){CUT_BROKEN, 1};
    for (;; at += token.size) {
        places[body->size] = (uint16_t)at;
        token = next_token(stuffing, bytes + at, size - at);
        if (token.kind == TOKEN_UNFINISHED)
            return (struct frame_cut){CUT_UNFINISHED, size};
        if (token.kind == TOKEN_CLOSE && stuffing->tail.sets.count)
            return cut_ending(stuffing, bytes, at, size, body, places);
        if (token.kind == TOKEN_CLOSE)
            return (struct frame_cut){CUT_CLOSED, at + token.size};
        if (token.kind == TOKEN_OPEN || body->size == FRAME_LIMIT)
            return (struct frame_cut){CUT_BROKEN, at};
        body->bytes[body->size++] = token.byte;
    }
}

void stuffing_add_ending(const struct stuffing *stuffing, struct frame_body *body)
{
    size_t ending = stuffing_ending_size(stuffing), close = stuffing->close.size;
    if (!ending)
        return;
    size_t at = body->size + ending < FRAME_LIMIT ? body->size : FRAME_LIMIT - ending;
    memcpy(body->bytes + at, stuffing->close.bytes, close);
    pattern_blank(&stuffing->tail, ending - close,
                  &(struct frame_body){.bytes = body->bytes + at + close});
    body->size = at + ending;
}

void stuffing_wrap(const struct stuffing *stuffing, const struct frame_body *body,
                   struct buffer *wire)
{
    size_t ending = stuffing_ending_size(stuffing);
    buffer_add(wire, stuffing->open.bytes, stuffing->open.size);
    for (size_t i = 0; i + ending < body->size; i++) {
        struct sequence sent = {{body->bytes[i]}, 1};
        for (size_t n = stuffing->escapes.count; n-- > 0;)
            if (stuffing->escapes.items[n].byte == body->bytes[i])
                sent = stuffing->escapes.items[n].sent;
        buffer_add(wire, sent.bytes, sent.size);
    }
    if (ending)
        buffer_add(wire, body->bytes + body->size - ending, ending);
    else
        buffer_add(wire, stuffing->close.bytes, stuffing->close.size);
    if (stuffing->lines)
        buffer_add_text(wire, "\r\n");
}
