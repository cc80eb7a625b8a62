#include "ui/views/wire/meter.h"

#include "base/decimal_mark.h"

void wire_meter_add_bytes(struct wire_meter *meter, double time_s, size_t size)
{
    const struct wire_totals *latest =
        &meter->marks[(meter->mark_count + RATE_SECONDS - 1) % RATE_SECONDS];
    if (meter->total.bytes && (!meter->mark_count || meter->total.time_s >= latest->time_s + 1))
        meter->marks[meter->mark_count++ % RATE_SECONDS] = meter->total;
    meter->total.time_s = time_s;
    meter->total.bytes += (double)size;
}

static void draw_count(struct area *line, const char *name, uint64_t count, enum style if_any)
{
    draw_text(line, STYLE_DIM, " %s ", name);
    draw_text(line, count ? if_any : STYLE_PLAIN, "%ju ", (uintmax_t)count);
}

static void draw_counts(const struct wire_meter *meter, const struct receiver *receiver,
                        struct area line)
{
    const struct decoder *decoder = receiver->decoder;
    struct decoder_counts counts = decoder ? decoder_counts(decoder) : (struct decoder_counts){0};
    draw_count(&line, _("bytes"), (uint64_t)meter->total.bytes, STYLE_PLAIN);
    draw_count(&line, _("frames"), counts.frames, STYLE_PLAIN);
    if (receiver->rx_stats.parity_errors)
        draw_count(&line, _("parity errors"), receiver->rx_stats.parity_errors, STYLE_BAD);
    draw_count(&line, _("bad checksums"), counts.bad_checksums, STYLE_BAD);
    draw_count(&line, _("resyncs"), counts.resyncs, STYLE_BAD);
}

static void draw_rates(const struct wire_meter *meter, struct area *line)
{
    const struct wire_totals *oldest =
        &meter->marks[meter->mark_count < RATE_SECONDS ? 0 : meter->mark_count % RATE_SECONDS];
    double span_s = meter->total.time_s - oldest->time_s;
    if (!meter->mark_count || span_s < 0.5)
        return;
    draw_text(line, STYLE_PLAIN, " ");
    draw_text(line, STYLE_PLAIN, _("%.0f bytes/s, %s samples/s"),
              (meter->total.bytes - oldest->bytes) / span_s,
              decimal_fixed((meter->total.samples - oldest->samples) / span_s, 1).text);
}

static void draw_modem(struct source *source, struct area *line)
{
    static const char *const NAMES[] = {"DTR", "RTS", "CTS", "DSR", "DCD", "RI"};
    unsigned raised;
    if (!source_modem(source, &raised)) {
        draw_right(line, STYLE_DIM, "%s ", _("no modem lines"));
        return;
    }
    for (size_t i = COUNT_OF(NAMES); i-- > 0;)
        draw_right(line, raised >> i & 1 ? STYLE_GOOD : STYLE_DIM, "%s%c ", NAMES[i],
                   raised >> i & 1 ? '+' : '-');
}

void wire_meter_draw(const struct wire_meter *meter, const struct receiver *receiver,
                     struct area area)
{
    draw_counts(meter, receiver, area_take_top(&area, 1));
    draw_modem(receiver->source, &area);
    if (receiver->diagnosis.fault != LINE_FAULT_SILENCE)
        draw_rates(meter, &area);
}
