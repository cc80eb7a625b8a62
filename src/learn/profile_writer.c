#include "learn/profile_writer.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/core/number.h"
#include "base/core/text.h"
#include "learn/shape.h"
#include "learn/waveform/wave_runs.h"

static const char *const VITAL_KEYS[VITAL_COUNT] = {"spo2", "hr"};

static void write_hex_key(const char *key, const void *bytes, size_t size, struct buffer *out)
{
    if (size == 0)
        return;
    buffer_printf(out, "%s = ", key);
    text_add_hex(out, bytes, size);
    buffer_add_byte(out, '\n');
}

static void write_port(const struct format_hypothesis *hypothesis, struct buffer *out)
{
    const struct host_commands *commands = &hypothesis->commands;
    struct line line = hypothesis->input->line;
    buffer_printf(out, "[port]\nline = %s\n", line.baud ? line_format(line).text : "9600 8N1");
    write_hex_key("start", commands->start.data, commands->start.size, out);
    write_hex_key("keep_alive", commands->keep_alive.data, commands->keep_alive.size, out);
    if (commands->keep_alive.size > 0)
        buffer_printf(
            out, "keep_alive_s = %s\n",
            number_short(fmax(0.05, commands->keep_alive_s), commands->keep_alive_s < 1 ? 2 : 1)
                .text);
    write_hex_key("stop", commands->stop.data, commands->stop.size, out);
}

void write_escapes(const struct escaping *escaping, struct buffer *out)
{
    for (size_t i = 0; i < escaping->count; i++)
        buffer_printf(out, "%s%02x as %02x %02x", i ? ", " : "", escaping->escaped[i].plain,
                      escaping->escape, escaping->escaped[i].follower);
}

/* A packet that tells of no finger comes in place of the readings, and sets their pace then. */
static double reading_interval_s(const struct format_hypothesis *hypothesis)
{
    double interval_s = fmax(hypothesis->vitals[VITAL_SPO2].best.slow->interval_s,
                             hypothesis->vitals[VITAL_HR].best.slow->interval_s);
    for (size_t i = 0; i < hypothesis->no_reading.flag_count; i++)
        if (hypothesis->no_reading.flags[i].slice.width == 0)
            interval_s = fmax(interval_s, hypothesis->no_reading.flags[i].slow->interval_s);
    return 1 / rate_round_hz(1 / interval_s);
}

static void write_stream(const struct format_hypothesis *hypothesis, struct buffer *out)
{
    const struct escaping *escaping = &hypothesis->framing->escaping;
    double interval_s = reading_interval_s(hypothesis);
    double rate_hz =
        hypothesis->waveform.runs.count ? hypothesis->waveform.rate_hz : 1 / interval_s;
    buffer_printf(out, "\n[stream]\nrate_hz = %s\n", number_short(rate_hz, 2).text);
    /* Where every frame has everything, the usual second gives readings time to go stale. */
    if (interval_s > 1.1 || (interval_s < 0.9 && hypothesis->framing->tables.count > 1))
        buffer_printf(out, "reading_interval_s = %s\n",
                      number_short(fmax(interval_s, 0.001), 3).text);
    write_hex_key("open", escaping->open.bytes, escaping->open.size, out);
    write_hex_key("close", escaping->close.bytes, escaping->close.size, out);
    if (escaping->count > 0) {
        buffer_add_text(out, "escapes = ");
        write_escapes(escaping, out);
        buffer_add_byte(out, '\n');
    }
}

static void write_check(const struct frame_table *table, struct buffer *out)
{
    const struct check_rule *rule = &table->check;
    struct field_layout place = {.count = rule->columns};
    for (int i = 0; i < rule->columns; i++) {
        place.slices[i] =
            whole_column(table, rule->column + (rule->low_first ? rule->columns - 1 - i : i));
        place.slices[i].width -= rule->seven_bits;
    }
    buffer_printf(out, "checksum = %s\nchecksum_in = ", rule->checksum->name);
    layout_write_slices(&place, table, out);
    buffer_printf(out, "\nchecksum_of = b%zu..b-%zu\n", rule->skipped, rule->left_off + 1);
}

static void write_slots(const struct frame_table *table, struct buffer *out)
{
    const struct slotting *slotting = &table->slotting;
    buffer_printf(out, "slots = %d\n%s", slotting->count,
                  !slotting->is_mark ? "slot = "
                  : slotting->mark   ? "first_slot = "
                                     : "first_slot = not ");
    slice_write(slotting->slice, table, out);
    buffer_add_byte(out, '\n');
}

void write_field(const struct field_layout *layout, const struct frame_table *table,
                 struct buffer *out)
{
    layout_write_slices(layout, table, out);
    layout_write_options(layout, out);
}

static void write_wave(const struct format_hypothesis *hypothesis, const struct wave_run *run,
                       struct buffer *out)
{
    bool repeats = run->count > 1 && hypothesis->framing->family != FAMILY_TEXT;
    for (int i = 1; i < run->count; i++)
        repeats &= run->shifts[i] == i * run->shifts[1];
    for (int i = 0; i < wave_run_samples(run) / (repeats ? run->count : 1); i++) {
        struct field_layout layout = wave_run_formula(run, i);
        buffer_add_text(out, "pleth = ");
        write_field(&layout, run->table, out);
        buffer_add_byte(out, '\n');
    }
    if (repeats)
        buffer_printf(out, "repeat = %d\nstep = %d\n", run->count, run->shifts[1]);
}

/* No display tells these, but a line of text may name them. */
static void write_labelled(const struct frame_table *table, struct buffer *out)
{
    static const char *const KEYS[] = {"pi", "red", "ir"};
    for (size_t key = 0; key < COUNT_OF(KEYS); key++)
        for (int i = 0; i < table->width; i++) {
            const char *label =
                table->columns[i].literal + strspn(table->columns[i].literal, "%,; ");
            size_t size = strlen(KEYS[key]);
            if (strncasecmp(label, KEYS[key], size) == 0 && label[size] &&
                !label[size + strspn(label + size, "=: ")] &&
                table->columns[i].notation == NOTATION_DECIMAL) {
                buffer_printf(out, "%s = n%d\n", KEYS[key], i);
                break;
            }
        }
}

static void write_vital(const struct format_hypothesis *hypothesis, enum vital vital,
                        struct buffer *out)
{
    const struct field_candidate *field = &hypothesis->vitals[vital].best;
    const struct no_reading_codes *none = &hypothesis->no_reading.none[vital];
    buffer_printf(out, "%s = ", VITAL_KEYS[vital]);
    layout_write_slices(&field->layout, &field->slow->table, out);
    for (size_t i = 0; i < none->count; i++)
        buffer_printf(out, "%s %s", i ? "" : ", none", number_short(none->codes[i], 3).text);
    layout_write_options(&field->layout, out);
    buffer_add_byte(out, '\n');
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
        slice_write(flag->slice, table, out);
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
    else if (needs_answer && table == hypothesis->vitals[VITAL_SPO2].best.slow->source)
        buffer_add_text(out, "no_patient = no\n");
}

static void write_packet_name(const struct format_hypothesis *hypothesis,
                              const struct frame_table *table, struct buffer *out)
{
    bool has_spo2 = hypothesis->vitals[VITAL_SPO2].best.slow->source == table;
    bool has_hr = hypothesis->vitals[VITAL_HR].best.slow->source == table;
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
                         const struct frame_table *table, struct buffer *out)
{
    write_packet_name(hypothesis, table, out);
    buffer_add_text(out, hypothesis->framing->family == FAMILY_TEXT ? "text = " : "bytes = ");
    write_packet_pattern(hypothesis->framing, table, out);
    buffer_add_byte(out, '\n');
    if (table->check.checksum)
        write_check(table, out);
    if (table->slotting.count > 0)
        write_slots(table, out);
    const struct wave_run *run = waveform_run_in(&hypothesis->waveform, table);
    if (run)
        write_wave(hypothesis, run, out);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (hypothesis->vitals[vital].best.slow->source == table)
            write_vital(hypothesis, vital, out);
    if (table == hypothesis->vitals[VITAL_SPO2].best.slow->source && (!run || run->count == 1))
        write_labelled(table, out);
    write_flags(hypothesis, table, out);
}

/* The first packet that fits is taken, so the long ones go first and bare samples last. */
static bool goes_before(const struct frame_table *a, const struct frame_table *b)
{
    if ((a->tag == TAG_SAMPLE) != (b->tag == TAG_SAMPLE))
        return b->tag == TAG_SAMPLE;
    return a->width != b->width ? a->width > b->width : strlen(a->tail) > strlen(b->tail);
}

void write_profile_format(const struct format_hypothesis *hypothesis, struct buffer *out)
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
        write_packet(hypothesis, order[i], out);
}
