#include "learn/format_hypothesis.h"

/* Bits serve one field. The high byte of raw light, for one, can look much like SpO2. */
static void set_aside(struct slow_table *slow, struct field_layout layout, bool is_in_source)
{
    for (int i = 0; i < slow->table.width; i++) {
        struct frame_column *column = &slow->table.columns[i];
        column->match_bits |= layout_mask(&layout, is_in_source ? column->position : i);
    }
}

static void set_samples_aside(struct slow_table *slow, const struct waveform *waveform)
{
    const struct wave_run *run = waveform_run_in(waveform, slow->source);
    for (int sample = 0; run && sample < wave_run_samples(run); sample++)
        set_aside(slow, wave_run_layout(run, sample), true);
    for (int sample = 0; run && sample < run->count; sample++)
        set_aside(slow, layout_moved(waveform->other_light, run->shifts[sample]), true);
}

/* A pulse that neither moves nor goes blank is some constant. And near 77 a minute, a pulse and its
 * interval have the same digits. */
static void weigh_interval(struct format_hypothesis *hypothesis, const struct field_query *query)
{
    struct field_choice *pulse = &hypothesis->fields[CHANNEL_HR];
    if (pulse->best.lowest == pulse->best.highest && !pulse->best.goes_blank &&
        !pulse->best.is_labelled)
        *pulse = (struct field_choice){0};
    struct field_candidate interval = interval_search(&hypothesis->slow_tables, query);
    if (!pulse->best.slow && interval.carries)
        hypothesis->interval = interval;
    else if (interval.slow && interval.slow == pulse->best.slow && !pulse->best.is_labelled &&
             layout_mask(&pulse->best.layout, interval.layout.slices[0].column))
        pulse->rival = interval;
}

static void find_vital(struct format_hypothesis *hypothesis, enum channel channel)
{
    const struct learn_input *input = hypothesis->framing->input;
    FOR_EACH (reading, &input->readings)
        hypothesis->readings[channel] += isnan(reading->values[channel]) ? 0 : 1;
    struct field_query query = {channel, input, &hypothesis->waveform.beat_rates,
                                hypothesis->waveform.follows_pulse, hypothesis->readings[channel]};
    if (query.readings < FEWEST_READINGS)
        return;
    hypothesis->fields[channel] = field_search(&hypothesis->slow_tables, &query);
    if (channel == CHANNEL_HR)
        weigh_interval(hypothesis, &query);
    const struct field_candidate *found =
        hypothesis->interval.slow ? &hypothesis->interval : &hypothesis->fields[channel].best;
    FOR_EACH (slow, &hypothesis->slow_tables)
        if (slow == found->slow)
            set_aside(slow, found->layout, false);
}

struct format_hypothesis hypothesis_make(const struct framing *framing)
{
    const struct learn_input *input = framing->input;
    struct format_hypothesis hypothesis = {
        .framing = framing,
        .waveform = waveform_find(framing),
        .slow_tables = slow_tables_make(framing),
        .commands = host_commands_find(framing),
    };
    FOR_EACH (slow, &hypothesis.slow_tables)
        set_samples_aside(slow, &hypothesis.waveform);
    struct beat_rates *beat_rates = &hypothesis.waveform.beat_rates;
    FOR_EACH (reading, &input->readings)
        if (reading_is_blank(reading))
            beat_rates_mark_idle(beat_rates, reading->time_s - READING_LATE_S / 2);
    FOR_TYPED_CHANNELS (channel)
        find_vital(&hypothesis, channel);
    hypothesis.no_reading =
        no_reading_find(&hypothesis.slow_tables, hypothesis.fields, beat_rates, input);
    return hypothesis;
}

void hypothesis_free(struct format_hypothesis *hypothesis)
{
    waveform_free(&hypothesis->waveform);
    slow_tables_free(&hypothesis->slow_tables);
    buffer_free(&hypothesis->commands.start);
}

int hypothesis_vitals(const struct format_hypothesis *hypothesis)
{
    return (hypothesis_field(hypothesis, CHANNEL_SPO2) != NULL) +
           (hypothesis_field(hypothesis, CHANNEL_HR) || hypothesis->interval.slow);
}
