#include "learn/draft.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/core/number.h"
#include "base/core/text.h"
#include "learn/shape.h"
#include "learn/wave_runs.h"

static const char *const VITAL_KEYS[VITAL_COUNT] = {"spo2", "hr"};

static void write_hex_key(const char *key, const void *bytes, size_t size, struct buffer *out)
{
    if (size == 0)
        return;
    buffer_printf(out, "%s = ", key);
    text_add_hex(out, bytes, size);
    buffer_add_byte(out, '\n');
}

static void write_port(const struct theory *theory, struct buffer *out)
{
    const struct dialogue *dialogue = &theory->dialogue;
    struct line line = theory->evidence->line;
    buffer_printf(out, "[port]\nline = %s\n", line.baud ? line_format(line).text : "9600 8N1");
    write_hex_key("start", dialogue->start.data, dialogue->start.size, out);
    write_hex_key("keep_alive", dialogue->keep_alive.data, dialogue->keep_alive.size, out);
    if (dialogue->keep_alive.size > 0)
        buffer_printf(
            out, "keep_alive_s = %s\n",
            number_short(fmax(0.05, dialogue->keep_alive_s), dialogue->keep_alive_s < 1 ? 2 : 1)
                .text);
    write_hex_key("stop", dialogue->stop.data, dialogue->stop.size, out);
}

void draft_write_escapes(const struct escaping *escaping, struct buffer *out)
{
    for (size_t i = 0; i < escaping->count; i++)
        buffer_printf(out, "%s%02x as %02x %02x", i ? ", " : "", escaping->escaped[i].plain,
                      escaping->escape, escaping->escaped[i].follower);
}

/* A packet that tells of no finger comes in place of the readings, and sets their pace then. */
static double reading_interval_s(const struct theory *theory)
{
    double interval_s = fmax(theory->vitals[VITAL_SPO2].best.digest->interval_s,
                             theory->vitals[VITAL_HR].best.digest->interval_s);
    for (size_t i = 0; i < theory->absence.sign_count; i++)
        if (theory->absence.signs[i].slice.width == 0)
            interval_s = fmax(interval_s, theory->absence.signs[i].digest->interval_s);
    return 1 / rate_round_hz(1 / interval_s);
}

static void write_stream(const struct theory *theory, struct buffer *out)
{
    const struct escaping *escaping = &theory->framing->escaping;
    double interval_s = reading_interval_s(theory);
    double rate_hz = theory->waveform.runs.count ? theory->waveform.rate_hz : 1 / interval_s;
    buffer_printf(out, "\n[stream]\nrate_hz = %s\n", number_short(rate_hz, 2).text);
    /* Where every frame has everything, the usual second gives readings time to go stale. */
    if (interval_s > 1.1 || (interval_s < 0.9 && theory->framing->kinds.count > 1))
        buffer_printf(out, "reading_interval_s = %s\n",
                      number_short(fmax(interval_s, 0.001), 3).text);
    write_hex_key("open", escaping->open.bytes, escaping->open.size, out);
    write_hex_key("close", escaping->close.bytes, escaping->close.size, out);
    if (escaping->count > 0) {
        buffer_add_text(out, "escapes = ");
        draft_write_escapes(escaping, out);
        buffer_add_byte(out, '\n');
    }
}

static void write_check(const struct kind *kind, struct buffer *out)
{
    const struct check_rule *rule = &kind->check;
    struct formula place = {.count = rule->columns};
    for (int i = 0; i < rule->columns; i++) {
        place.slices[i] =
            kind_whole_column(kind, rule->column + (rule->low_first ? rule->columns - 1 - i : i));
        place.slices[i].width -= rule->seven_bits;
    }
    buffer_printf(out, "checksum = %s\nchecksum_in = ", rule->checksum->name);
    formula_write_slices(&place, kind, out);
    buffer_printf(out, "\nchecksum_of = b%zu..b-%zu\n", rule->skipped, rule->left_off + 1);
}

static void write_slots(const struct kind *kind, struct buffer *out)
{
    const struct slotting *slotting = &kind->slotting;
    buffer_printf(out, "slots = %d\n%s", slotting->count,
                  !slotting->is_mark ? "slot = "
                  : slotting->mark   ? "first_slot = "
                                     : "first_slot = not ");
    slice_write(slotting->slice, kind, out);
    buffer_add_byte(out, '\n');
}

void draft_write_field(const struct formula *formula, const struct kind *kind, struct buffer *out)
{
    formula_write_slices(formula, kind, out);
    formula_write_options(formula, out);
}

static void write_wave(const struct theory *theory, const struct wave_run *run, struct buffer *out)
{
    bool repeats = run->count > 1 && theory->framing->family != FAMILY_TEXT;
    for (int i = 1; i < run->count; i++)
        repeats &= run->shifts[i] == i * run->shifts[1];
    for (int i = 0; i < wave_run_samples(run) / (repeats ? run->count : 1); i++) {
        struct formula formula = wave_run_formula(run, i);
        buffer_add_text(out, "pleth = ");
        draft_write_field(&formula, run->kind, out);
        buffer_add_byte(out, '\n');
    }
    if (repeats)
        buffer_printf(out, "repeat = %d\nstep = %d\n", run->count, run->shifts[1]);
}

/* No display tells these, but a line of text may name them. */
static void write_labelled(const struct kind *kind, struct buffer *out)
{
    static const char *const KEYS[] = {"pi", "red", "ir"};
    for (size_t key = 0; key < COUNT_OF(KEYS); key++)
        for (int i = 0; i < kind->width; i++) {
            const char *label = kind->columns[i].literal + strspn(kind->columns[i].literal, "%,; ");
            size_t size = strlen(KEYS[key]);
            if (strncasecmp(label, KEYS[key], size) == 0 && label[size] &&
                !label[size + strspn(label + size, "=: ")] &&
                kind->columns[i].notation == NOTATION_DECIMAL) {
                buffer_printf(out, "%s = n%d\n", KEYS[key], i);
                break;
            }
        }
}

static void write_vital(const struct theory *theory, enum vital vital, struct buffer *out)
{
    const struct suspect *field = &theory->vitals[vital].best;
    const struct none_codes *none = &theory->absence.none[vital];
    buffer_printf(out, "%s = ", VITAL_KEYS[vital]);
    formula_write_slices(&field->formula, &field->digest->table, out);
    for (size_t i = 0; i < none->count; i++)
        buffer_printf(out, "%s %s", i ? "" : ", none", number_short(none->codes[i], 3).text);
    formula_write_options(&field->formula, out);
    buffer_add_byte(out, '\n');
}

void draft_write_sign(const struct absence_sign *sign, struct buffer *out)
{
    const struct kind *table = &sign->digest->table;
    if (sign->slice.width == 0) {
        buffer_add_text(out, "yes");
        return;
    }
    const struct column *column = &table->columns[sign->slice.column];
    buffer_add_text(out, sign->slice.width == 1 && sign->value == 0 ? "not " : "");
    if (column->notation == NOTATION_WORD)
        buffer_printf(out, "has \"%s\"", column->literal);
    else
        slice_write(sign->slice, table, out);
    if (sign->slice.width > 1)
        buffer_printf(out, " is %u", sign->value);
}

/* A packet that only comes with the finger out is answered by the one with the readings. */
static void write_signs(const struct theory *theory, const struct kind *kind, struct buffer *out)
{
    const struct absence *absence = &theory->absence;
    bool is_first = true, needs_answer = false;
    for (const struct absence_sign *sign = absence->signs;
         sign < absence->signs + absence->sign_count; sign++) {
        needs_answer |= sign->slice.width == 0;
        if (sign->digest->source != kind)
            continue;
        buffer_add_text(out, is_first ? "no_patient = " : " or ");
        draft_write_sign(sign, out);
        is_first = false;
    }
    if (!is_first)
        buffer_add_byte(out, '\n');
    else if (needs_answer && kind == theory->vitals[VITAL_SPO2].best.digest->source)
        buffer_add_text(out, "no_patient = no\n");
}

static void write_packet_name(const struct theory *theory, const struct kind *kind,
                              struct buffer *out)
{
    bool has_spo2 = theory->vitals[VITAL_SPO2].best.digest->source == kind;
    bool has_hr = theory->vitals[VITAL_HR].best.digest->source == kind;
    const struct wave_run *run = waveform_run_in(&theory->waveform, kind);
    if (has_spo2 || has_hr)
        buffer_printf(out, "\n[packet %s]\n",
                      !has_hr     ? "spo2"
                      : !has_spo2 ? "pulse"
                      : run       ? "data"
                                  : "readings");
    else if (run && run == theory->waveform.runs.items)
        buffer_add_text(out, "\n[packet wave]\n");
    else
        buffer_printf(out, "\n[packet %s-%td]\n", run ? "wave" : "other",
                      kind - theory->framing->kinds.items);
}

static void write_packet(const struct theory *theory, const struct kind *kind, struct buffer *out)
{
    write_packet_name(theory, kind, out);
    buffer_add_text(out, theory->framing->family == FAMILY_TEXT ? "text = " : "bytes = ");
    shape_write(theory->framing, kind, out);
    buffer_add_byte(out, '\n');
    if (kind->check.checksum)
        write_check(kind, out);
    if (kind->slotting.count > 0)
        write_slots(kind, out);
    const struct wave_run *run = waveform_run_in(&theory->waveform, kind);
    if (run)
        write_wave(theory, run, out);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (theory->vitals[vital].best.digest->source == kind)
            write_vital(theory, vital, out);
    if (kind == theory->vitals[VITAL_SPO2].best.digest->source && (!run || run->count == 1))
        write_labelled(kind, out);
    write_signs(theory, kind, out);
}

/* The first packet that fits is taken, so the long ones go first and bare samples last. */
static bool goes_before(const struct kind *a, const struct kind *b)
{
    if ((a->tag == TAG_SAMPLE) != (b->tag == TAG_SAMPLE))
        return b->tag == TAG_SAMPLE;
    return a->width != b->width ? a->width > b->width : strlen(a->tail) > strlen(b->tail);
}

void draft_write(const struct theory *theory, struct buffer *out)
{
    write_port(theory, out);
    write_stream(theory, out);
    const struct kind *order[KIND_LIMIT];
    size_t count = 0;
    FOR_EACH (kind, &theory->framing->kinds) {
        size_t place = count++;
        for (; place > 0 && goes_before(kind, order[place - 1]); place--)
            order[place] = order[place - 1];
        order[place] = kind;
    }
    for (size_t i = 0; i < count; i++)
        write_packet(theory, order[i], out);
}
