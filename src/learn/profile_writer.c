#include "learn/profile_writer.h"

struct byte_item {
    char text[12];
};

static struct byte_item byte_item(const struct framing *framing, const struct frame_table *table,
                                  int index)
{
    const struct frame_column *column = &table->columns[index];
    const uint8_t *range = framing->sample_range;
    struct byte_item item = {"??"};
    if (table->tag == TAG_SAMPLE && range[1] - range[0] < 0xFF)
        snprintf(item.text, sizeof item.text, "%02x..%02x", range[0], range[1]);
    else if (column->match_bits == 0xFF)
        snprintf(item.text, sizeof item.text, "%02x", column->usual & 0xFF);
    else
        for (int bit = 0; bit < 8 && column->match_bits; bit++)
            item.text[7 - bit] =
                "xx01"[2 * (column->match_bits >> bit & 1) + (column->usual >> bit & 1)];
    return item;
}

static void write_bytes(const struct framing *framing, const struct frame_table *table,
                        struct buffer *out)
{
    for (int index = 0, run; index < table->width; index += run) {
        struct byte_item item = byte_item(framing, table, index);
        for (run = 1; index + run < table->width && table->columns[index].match_bits != 0xFF; run++)
            if (strcmp(byte_item(framing, table, index + run).text, item.text) != 0)
                break;
        buffer_printf(out, "%s%s", index ? " " : "", item.text);
        if (run > 1)
            buffer_printf(out, "*%d", run);
    }
}

static void write_number(const struct framing *framing, const struct frame_column *column,
                         struct buffer *out)
{
    bool is_hex = column->notation == NOTATION_HEX;
    int width = column->digits ? column->digits : column->padded;
    if (column->match_bits && !column->varying)
        buffer_printf(out,
                      !is_hex               ? "%0*u"
                      : framing->lower_case ? "%0*x"
                                            : "%0*X",
                      width, column->usual);
    else if (column->digits)
        buffer_printf(out, "{n%d:0%dx}", column->position, column->digits);
    else
        buffer_printf(out, "{n%d%s}", column->position, is_hex ? ":x" : "");
}

/* Monitors that print a line now and then add status words to it, and star a value in alarm. */
static void write_text(const struct framing *framing, const struct frame_table *table,
                       struct buffer *out)
{
    bool is_printout =
        table->width > 1 && !table->check.checksum && frame_table_rate_hz(table) < 1.5;
    for (const struct frame_column *column = table->columns; column < table->columns + table->width;
         column++) {
        if (column->notation == NOTATION_WORD)
            continue;
        if (is_printout && column > table->columns && strcmp(column->literal, " ") == 0 &&
            column[-1].notation != NOTATION_WORD && column[-1].literal[0] == ' ')
            buffer_add_text(out, "{?*}");
        buffer_add_text(out, column->literal);
        write_number(framing, column, out);
    }
    buffer_add_text(out, table->width || *table->tail ? table->tail : "{?}");
    if (is_printout && !strstr(table->tail, "{~}"))
        buffer_add_text(out, " {~}");
}

void write_packet_pattern(const struct framing *framing, const struct frame_table *table,
                          struct buffer *out)
{
    if (framing->family == FAMILY_TEXT)
        write_text(framing, table, out);
    else
        write_bytes(framing, table, out);
}

static void write_hex_key(const char *key, const void *bytes, size_t size, struct buffer *out)
{
    if (size == 0)
        return;
    buffer_printf(out, "%s = ", key);
    text_add_hex(out, bytes, size);
    buffer_add_byte(out, '\n');
}

static void write_message(const char *key, const struct sent_message *message, struct buffer *out)
{
    if (message)
        write_hex_key(key, message->bytes.data, message->bytes.size, out);
}

static void write_seconds(const char *key, double seconds, struct buffer *out)
{
    buffer_printf(out, "%s = %s\n", key,
                  number_short(fmax(0.005, seconds), seconds < 0.2 ? 3
                                                     : seconds < 1 ? 2
                                                                   : 1)
                      .text);
}

static void write_port(const struct format_hypothesis *hypothesis, struct buffer *out)
{
    const struct host_commands *commands = &hypothesis->commands;
    const struct learn_input *input = hypothesis->framing->input;
    buffer_printf(out, "[port]\nline = %s\n%s%s",
                  input->line.baud ? line_format(input->line).text : "9600 8N1",
                  input->lowered & MODEM_DTR ? "dtr = no\n" : "",
                  input->lowered & MODEM_RTS ? "rts = no\n" : "");
    write_hex_key("start", commands->start.data, commands->start.size, out);
    write_message("keep_alive", commands->keep_alive, out);
    if (commands->keep_alive)
        write_seconds("keep_alive_s", commands->keep_alive_s, out);
    if (commands->requests[0])
        write_seconds("poll_s", commands->poll_s, out);
    write_message("stop", commands->stop, out);
}

void write_escapes(const struct escaping *escaping, struct buffer *out)
{
    for (size_t i = 0; i < escaping->count; i++)
        buffer_printf(out, "%s%02x as %02x %02x", i ? ", " : "", escaping->escaped[i].plain,
                      escaping->escape, escaping->escaped[i].follower);
}

/* A packet that reports no finger comes in place of the readings, and sets their rate then. */
static double reading_interval_s(const struct format_hypothesis *hypothesis)
{
    double interval_s = hypothesis->interval.slow ? hypothesis->interval.slow->interval_s : 0;
    FOR_TYPED_CHANNELS (channel)
        if (hypothesis_field(hypothesis, channel))
            interval_s = fmax(interval_s, hypothesis_field(hypothesis, channel)->slow->interval_s);
    if (interval_s == 0)
        return hypothesis->waveform.runs.count ? 1 : hypothesis->slow_tables.items[0].interval_s;
    for (size_t i = 0; i < hypothesis->no_reading.flag_count; i++)
        if (hypothesis->no_reading.flags[i].slice.width == 0)
            interval_s = fmax(interval_s, hypothesis->no_reading.flags[i].slow->interval_s);
    return 1 / rate_round_hz(1 / interval_s);
}

static void write_tail(const struct line_tail *tail, struct buffer *out)
{
    buffer_add_text(out, "tail =");
    for (size_t i = 1; i <= tail->size; i++)
        buffer_printf(out, i == tail->size && tail->last >= 0 ? " %02x" : " ??", tail->last);
    buffer_add_byte(out, '\n');
    if (tail->check.checksum)
        buffer_printf(out, "checksum = %s\nchecksum_in = b-%zu\nchecksum_of = b0..b-%zu\n",
                      tail->check.checksum->name, tail->size, tail->check.left_off + 1);
}

static void write_stream(const struct format_hypothesis *hypothesis, struct buffer *out)
{
    const struct framing *framing = hypothesis->framing;
    const struct escaping *escaping = &framing->escaping;
    double interval_s = reading_interval_s(hypothesis);
    double rate_hz =
        hypothesis->waveform.runs.count ? hypothesis->waveform.rate_hz : 1 / interval_s;
    buffer_printf(out, "\n[stream]\nrate_hz = %s\n", number_short(rate_hz, 2).text);
    /* Where every frame has everything, the usual second gives readings time to go stale. */
    if (interval_s > 1.1 || (interval_s < 0.9 && framing->tables.count > 1))
        buffer_printf(out, "reading_interval_s = %s\n",
                      number_short(fmax(interval_s, 0.001), 3).text);
    /* A flag that the codes make needless may mean more than the log shows. */
    if (hypothesis->no_reading.flag_count > 0 && !hypothesis->no_reading.is_needed)
        buffer_add_text(out, "trust_values = yes\n");
    if (hypothesis->waveform.has_colours && !hypothesis_field(hypothesis, CHANNEL_SPO2) &&
        hypothesis_vitals(hypothesis) > 0)
        buffer_add_text(out, "compute = yes\n");
    if (framing->pause_s > 0)
        buffer_printf(out, "pause_s = %s\n", number_short(framing->pause_s, 3).text);
    if (framing->encoding)
        buffer_printf(out, "encoding = %s\n", framing->encoding);
    write_hex_key("open", escaping->open.bytes, escaping->open.size, out);
    write_hex_key("close", escaping->close.bytes, escaping->close.size, out);
    if (framing->tail.size > 0)
        write_tail(&framing->tail, out);
    if (escaping->count > 0) {
        buffer_add_text(out, "escapes = ");
        write_escapes(escaping, out);
        buffer_add_byte(out, '\n');
    }
}

static void write_slots(const struct frame_table *table, struct buffer *out)
{
    const struct slotting *slotting = &table->slotting;
    const char *key = !slotting->is_mark ? "slot ="
                      : slotting->mark   ? "first_slot ="
                                         : "first_slot = not";
    buffer_printf(out, "slots = %d\n%s %s\n", slotting->count, key,
                  layout_text(layout_of(slotting->slice), table, "").text);
}

static void write_wave(const struct format_hypothesis *hypothesis, const struct wave_run *run,
                       struct buffer *out)
{
    const struct waveform *waveform = &hypothesis->waveform;
    bool repeats = run->count > 1 && hypothesis->framing->family != FAMILY_TEXT;
    for (int i = 1; i < run->count; i++)
        repeats &= run->shifts[i] == i * run->shifts[1];
    for (int i = 0; i < wave_run_samples(run) / (repeats ? run->count : 1); i++) {
        buffer_printf(out, "%s = %s\n", waveform->has_colours ? "ir" : "pleth",
                      layout_text(wave_run_layout(run, i), run->table, "").text);
        if (waveform->has_colours)
            buffer_printf(
                out, "red = %s\n",
                layout_text(layout_moved(waveform->other_light, run->shifts[i]), run->table, "")
                    .text);
    }
    if (repeats)
        buffer_printf(out, "repeat = %d\nstep = %d\n", run->count, run->shifts[1]);
}

/* No display tells these, but a line of text may name them. */
static void write_labelled(const struct frame_table *table, bool has_colours, struct buffer *out)
{
    static const char *const KEYS[][2] = {{"pi"}, {"red"}, {"ir"}};
    for (size_t key = 0; key < (has_colours ? 1 : COUNT_OF(KEYS)); key++)
        for (int i = 0; i < table->width; i++)
            if (column_has_label(&table->columns[i], KEYS[key])) {
                buffer_printf(out, "%s = n%d\n", KEYS[key][0], i);
                break;
            }
}

void write_vital(const struct field_candidate *field, enum channel channel, struct buffer *out)
{
    AUTO_FREE struct buffer codes = {0};
    for (size_t i = 0; i < field->code_count; i++)
        if (!isnan(layout_meaning(&field->layout, field->codes[i])))
            buffer_printf(&codes, "%s %s", codes.size ? "" : ", none",
                          number_short(field->codes[i], 3).text);
    buffer_add_text(out, layout_text(field->layout, &field->slow->table, buffer_text(&codes)).text);
    /* A pulse that has lost its high bit or digit reads low, so the lowest values go too. */
    double proven = channel == CHANNEL_HR ? candidate_proven_pulse(field) : INFINITY;
    if (isfinite(proven))
        buffer_printf(out, ", proven %d..%d",
                      (int)fmin(proven < 100   ? 50
                                : proven < 128 ? 40
                                               : 20,
                                field->lowest - 10),
                      (int)proven);
}

static bool is_in(const struct field_candidate *field, const struct frame_table *table)
{
    return field->slow && field->slow->source == table;
}

static void write_vitals(const struct format_hypothesis *hypothesis,
                         const struct frame_table *table, bool is_draft, struct buffer *out)
{
    FOR_TYPED_CHANNELS (channel)
        for (int is_rival = 0; is_rival <= is_draft; is_rival++) {
            const struct field_choice *choice = &hypothesis->fields[channel];
            const struct field_candidate *field = is_rival ? &choice->rival : &choice->best;
            if (!is_in(field, table))
                continue;
            buffer_printf(out, "%s%s = ", is_rival ? "or_" : "", channel_info(channel, NULL)->key);
            write_vital(field, channel, out);
            buffer_add_byte(out, '\n');
        }
    if (is_in(&hypothesis->interval, table))
        buffer_printf(out, INTERVAL_KEY " = %s\n", candidate_text(&hypothesis->interval).text);
}

void write_flag(const struct no_reading_flag *flag, struct buffer *out)
{
    const struct frame_table *table = &flag->slow->table;
    if (flag->slice.width == 0) {
        buffer_add_text(out, "yes");
        return;
    }
    const struct frame_column *column = &table->columns[flag->slice.column];
    buffer_add_text(out, flag->slice.width == 1 && flag->value == 0 ? "not " : "");
    if (column->notation == NOTATION_WORD)
        buffer_printf(out, "has \"%s\"", column->literal);
    else
        buffer_add_text(out, layout_text(layout_of(flag->slice), table, "").text);
    if (flag->slice.width > 1)
        buffer_printf(out, " is %u", flag->value);
}

/* A packet that only comes with the finger out is answered by the one with the readings. */
static void write_flags(const struct format_hypothesis *hypothesis, const struct frame_table *table,
                        struct buffer *out)
{
    const struct no_reading *no_reading = &hypothesis->no_reading;
    bool is_first = true, needs_answer = false;
    for (const struct no_reading_flag *flag = no_reading->flags;
         flag < no_reading->flags + no_reading->flag_count; flag++) {
        needs_answer |= flag->slice.width == 0;
        if (flag->slow->source != table)
            continue;
        buffer_add_text(out, is_first ? "no_patient = " : " or ");
        write_flag(flag, out);
        is_first = false;
    }
    if (!is_first)
        buffer_add_byte(out, '\n');
    else if (needs_answer &&
             is_in(&hypothesis
                        ->fields[hypothesis_field(hypothesis, CHANNEL_SPO2) ? CHANNEL_SPO2
                                                                            : CHANNEL_HR]
                        .best,
                   table))
        buffer_add_text(out, "no_patient = no\n");
}

static void write_packet_name(const struct format_hypothesis *hypothesis,
                              const struct frame_table *table, struct buffer *out)
{
    bool has_spo2 = is_in(&hypothesis->fields[CHANNEL_SPO2].best, table);
    bool has_hr =
        is_in(&hypothesis->fields[CHANNEL_HR].best, table) || is_in(&hypothesis->interval, table);
    const struct wave_run *run = waveform_run_in(&hypothesis->waveform, table);
    if (has_spo2 || has_hr)
        buffer_printf(out, "\n[packet %s]\n",
                      !has_hr     ? "spo2"
                      : !has_spo2 ? "pulse"
                      : run       ? "data"
                                  : "readings");
    else if (run && run == hypothesis->waveform.runs.items)
        buffer_add_text(out, "\n[packet wave]\n");
    else
        buffer_printf(out, "\n[packet %s-%td]\n", run ? "wave" : "other",
                      table - hypothesis->framing->tables.items);
}

static void write_packet(const struct format_hypothesis *hypothesis,
                         const struct frame_table *table, bool is_draft, struct buffer *out)
{
    write_packet_name(hypothesis, table, out);
    write_message("request",
                  hypothesis->commands.requests[table - hypothesis->framing->tables.items], out);
    buffer_add_text(out, hypothesis->framing->family == FAMILY_TEXT ? "text = " : "bytes = ");
    write_packet_pattern(hypothesis->framing, table, out);
    buffer_add_byte(out, '\n');
    const struct check_rule *rule = &table->check;
    if (rule->checksum)
        buffer_printf(out, "checksum = %s\nchecksum_in = %s\nchecksum_of = b%zu..b-%zu\n",
                      rule->checksum->name, layout_text(rule->place, table, "").text, rule->skipped,
                      rule->left_off + 1);
    if (table->slotting.count > 0)
        write_slots(table, out);
    const struct wave_run *run = waveform_run_in(&hypothesis->waveform, table);
    if (run)
        write_wave(hypothesis, run, out);
    write_vitals(hypothesis, table, is_draft, out);
    if (run ? run->count == 1 : is_in(&hypothesis->fields[CHANNEL_SPO2].best, table))
        write_labelled(table, hypothesis->waveform.has_colours, out);
    write_flags(hypothesis, table, out);
}

/* The first packet that fits is taken, so the long ones go first and bare samples last. */
static bool goes_before(const struct frame_table *a, const struct frame_table *b)
{
    if ((a->tag == TAG_SAMPLE) != (b->tag == TAG_SAMPLE))
        return b->tag == TAG_SAMPLE;
    return a->width != b->width ? a->width > b->width : strlen(a->tail) > strlen(b->tail);
}

void write_profile_format(const struct format_hypothesis *hypothesis, bool is_draft,
                          struct buffer *out)
{
    write_port(hypothesis, out);
    write_stream(hypothesis, out);
    const struct frame_table *order[TYPE_LIMIT];
    size_t count = 0;
    FOR_EACH (table, &hypothesis->framing->tables) {
        size_t place = count++;
        for (; place > 0 && goes_before(table, order[place - 1]); place--)
            order[place] = order[place - 1];
        order[place] = table;
    }
    for (size_t i = 0; i < count; i++)
        write_packet(hypothesis, order[i], is_draft, out);
    if (hypothesis->framing->is_padded)
        buffer_printf(out, "\n[packet padding]\nbytes = %02x\ndetect = no\n",
                      hypothesis->framing->padding);
}
