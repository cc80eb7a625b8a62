#include "port/source.h"

bool source_read(struct source *source, double now_s, struct chunk *chunk)
{
    chunk->is_sent = false;
    memset(chunk->bad, 0, sizeof chunk->bad);
    return source->state != SOURCE_ENDED && source->ops->read(source, now_s, chunk);
}

bool source_write(struct source *source, const uint8_t *bytes, size_t size)
{
    return source->state == SOURCE_OPEN && source->ops->write &&
           source->ops->write(source, bytes, size);
}

bool source_set_line(struct source *source, struct line line, struct error *error)
{
    if (!source->ops->set_line)
        return FAIL(error, _("%s has no line settings to change"), source->name);
    return source->ops->set_line(source, line, error);
}

bool source_set_modem(struct source *source, enum modem_line which, bool on)
{
    return source->state == SOURCE_OPEN && source->ops->set_modem &&
           source->ops->set_modem(source, which, on);
}

bool source_set_outputs(struct source *source, unsigned outputs)
{
    bool has_dtr = source_set_modem(source, MODEM_DTR, outputs & MODEM_DTR);
    return source_set_modem(source, MODEM_RTS, outputs & MODEM_RTS) && has_dtr;
}

bool source_modem(struct source *source, unsigned *lines)
{
    if (source->state != SOURCE_OPEN || !source->ops->modem)
        return false;
    *lines = source->ops->modem(source);
    return true;
}

void source_close(struct source *source)
{
    if (source)
        source->ops->close(source);
}
