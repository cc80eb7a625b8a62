#include "learn/format_hypothesis.h"

/* There are many columns in a run of samples, and no readings to be found among them. */
static void set_samples_aside(struct slow_table *slow, const struct wave_run *run)
{
    for (int sample = 0; run && run->count > 1 && sample < wave_run_samples(run); sample++) {
        struct field_layout layout = wave_run_layout(run, sample);
        for (struct frame_column *column = slow->table.columns;
             column < slow->table.columns + slow->table.width; column++)
            column->match_bits |= layout_mask(&layout, column->position);
    }
}

/* Whether a byte beside SpO2 is zero while there is a value, and is either on the side where the
 * pulse has its hundreds or has a share in the code for no value. */
static bool holds_hundreds(const struct field_candidate *spo2, const struct field_candidate *pulse,
                           int side)
{
    const struct frame_table *table = &spo2->slow->table;
    const struct field_layout *other = &pulse->layout;
    int digits = spo2->layout.slices[0].column, column = digits + side;
    if (column < 0 || column >= table->width || table->columns[column].match_bits ||
        (spo2->slow == pulse->slow && layout_mask(other, column)))
        return false;
    size_t strays = 0, in_code = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        float cell = cell_at(table, row, column);
        if (typed_is_plausible(CHANNEL_SPO2, layout_value(&spo2->layout, table, row)))
            strays += cell != 0;
        else
            in_code += cell != 0 && cell == cell_at(table, row, digits);
    }
    size_t damaged = frame_table_damage_limit(table, table->rows.count);
    return strays <= damaged &&
           (in_code > damaged || (other->coding == CODING_BCD && other->count == 2 &&
                                  other->slices[0].column - other->slices[1].column == side));
}

/* Two digits of BCD stop short of 100, which the log need not have reached. */
static void add_hundreds(struct field_candidate *spo2, const struct field_candidate *pulse)
{
    struct field_layout *layout = &spo2->layout;
    for (int side = -1; side <= 1 && layout->coding == CODING_BCD && layout->count == 1; side += 2)
        if (holds_hundreds(spo2, pulse, side)) {
            layout->slices[layout->count++] = layout->slices[0];
            layout->slices[0] = (struct slice){layout->slices[1].column + side, 0, 1};
        }
}

struct format_hypothesis hypothesis_make(const struct framing *framing)
{
    const struct learn_input *input = framing->input;
    struct format_hypothesis hypothesis = {
        .framing = framing,
        .waveform = waveform_find(framing),
        .slow_tables = slow_tables_make(framing),
        .commands = host_commands_find(input, framing->tables.items),
    };
    FOR_EACH (slow, &hypothesis.slow_tables)
        set_samples_aside(slow, waveform_run_in(&hypothesis.waveform, slow->source));
    struct beat_rates *beat_rates = &hypothesis.waveform.beat_rates;
    FOR_EACH (reading, &input->readings)
        if (reading_is_blank(reading))
            beat_rates_mark_idle(beat_rates, reading->time_s - READING_LATE_S / 2);
    FOR_TYPED_CHANNELS (channel) {
        FOR_EACH (reading, &input->readings)
            hypothesis.readings[channel] += isnan(reading->values[channel]) ? 0 : 1;
        struct field_query query = {channel, input, beat_rates, hypothesis.waveform.follows_pulse,
                                    hypothesis.readings[channel]};
        if (query.readings >= FEWEST_READINGS)
            hypothesis.fields[channel] =
                field_search(&hypothesis.slow_tables, &query, &hypothesis.alternatives[channel]);
    }
    if (hypothesis_has_vitals(&hypothesis)) {
        add_hundreds(&hypothesis.fields[CHANNEL_SPO2], &hypothesis.fields[CHANNEL_HR]);
        hypothesis.no_reading =
            no_reading_find(&hypothesis.slow_tables, hypothesis.fields, beat_rates, input);
    }
    return hypothesis;
}

void hypothesis_free(struct format_hypothesis *hypothesis)
{
    waveform_free(&hypothesis->waveform);
    slow_tables_free(&hypothesis->slow_tables);
    buffer_free(&hypothesis->commands.start);
}

bool hypothesis_has_vitals(const struct format_hypothesis *hypothesis)
{
    return hypothesis->fields[CHANNEL_SPO2].slow && hypothesis->fields[CHANNEL_HR].slow;
}
