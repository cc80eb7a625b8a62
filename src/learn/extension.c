/* Proves more of a profile's pulse from a later log. What the profile decodes stands in for the
 * typed readings. Only the line of the pulse is replaced: the log may lack much else. */
#include "learn/decode_test.h"
#include "learn/profile_writer.h"

enum { MOST_READINGS = 60, LOWEST_TRUSTED = 45 }; /* a lower pulse may be one that has wrapped */
#define SHORTEST_STEP_S 4.0
#define SHORTEST_PROOF_S 3.0

struct extension {
    const char *path, *text;
    const char *value, *line_end; /* of the key `hr`, in the text */
    double proven;
    struct samples samples; /* by the profile as it is */
};

static bool find_pulse_line(struct extension *extension)
{
    for (const char *line = extension->text; *line;
         line = extension->line_end + (*extension->line_end != 0)) {
        const char *key = line + strspn(line, " \t"), *proven = strstr(line, "proven");
        extension->line_end = line + strcspn(line, "\r\n");
        if (strncasecmp(key, "hr", 2) == 0 && key[2 + strspn(key + 2, " \t")] == '=' && proven &&
            proven < extension->line_end) {
            extension->value = strchr(key, '=') + 1;
            return true;
        }
    }
    return false;
}

static void take_readings(const struct samples *samples, struct learn_input *input)
{
    double step_s = fmax(SHORTEST_STEP_S, learn_input_duration_s(input) / MOST_READINGS),
           due_s = -INFINITY;
    input->readings.count = 0;
    input->is_reference = false;
    FOR_EACH (sample, samples)
        if (sample->time_s >= due_s && sample->hr >= LOWEST_TRUSTED) {
            ARRAY_PUSH(&input->readings,
                       (struct typed_reading){sample->time_s + 1,
                                              {[CHANNEL_SPO2] = sample->spo2, sample->hr}});
            due_s = sample->time_s + step_s;
        }
}

/* If this log shows no code, the known ones may have the new high bit either way. Only 0 is 0. */
static void keep_codes(const struct extension *extension, struct field_candidate *pulse)
{
    const char *none = strstr(extension->value, "none");
    if (pulse->code_count > 0 || !none || none > extension->line_end)
        return;
    int width = layout_width(&pulse->layout), below = width - pulse->layout.slices[0].width;
    char *end;
    for (const char *at = none + strlen("none"); *at == ' ' && pulse->code_count + 1 < MOST_CODES;
         at = end) {
        unsigned code = (unsigned)strtoul(at, &end, 0);
        if (end == at)
            return;
        pulse->codes[pulse->code_count++] = code;
        if (code > 0 && below > 0 && code >> below == 0)
            pulse->codes[pulse->code_count++] = code | low_bits(width) >> below << below;
    }
}

/* It must give what the profile gave, and higher pulses that the beats do not contradict. */
static bool is_confirmed(const struct extension *extension,
                         const struct format_hypothesis *hypothesis, const struct buffer *text)
{
    struct error ignored;
    struct profile *profile = profile_parse(extension->path, text->data, text->size, &ignored);
    AUTO_FREE struct samples samples = {0};
    if (profile)
        decode_input(profile, hypothesis->framing->input, &samples);
    profile_free(profile);
    if (samples.count != extension->samples.count)
        return false;
    size_t known = 0, changed = 0, agreements[3] = {0};
    double higher_s = 0;
    for (size_t i = 1; i < samples.count; i++) {
        const struct sample *now = &samples.items[i];
        double before = extension->samples.items[i].hr;
        known += before >= LOWEST_TRUSTED;
        changed += before >= LOWEST_TRUSTED && now->hr != before;
        if (now->hr > extension->proven) {
            higher_s += now->time_s - now[-1].time_s;
            agreements[beat_rates_compare(&hypothesis->waveform.beat_rates, now->time_s,
                                          now->hr)]++;
        }
    }
    return changed <= known / 50 && higher_s >= SHORTEST_PROOF_S &&
           agreements[BEATS_DISAGREE] <= agreements[BEATS_AGREE];
}

static void try_extending(const struct extension *extension, const struct framing *framing,
                          struct learn_result *result)
{
    struct format_hypothesis hypothesis = hypothesis_make(framing);
    struct field_candidate pulse = hypothesis.fields[CHANNEL_HR].best;
    if (pulse.slow && !hypothesis.fields[CHANNEL_HR].rival.slow &&
        candidate_proven_pulse(&pulse) > extension->proven) {
        struct buffer *text = &result->format;
        keep_codes(extension, &pulse);
        buffer_printf(text, "%.*s ", (int)(extension->value - extension->text), extension->text);
        write_vital(&pulse, CHANNEL_HR, text);
        buffer_printf(text, " ; extended from a later log%s", extension->line_end);
        if (is_confirmed(extension, &hypothesis, text)) {
            result->outcome = LEARN_SUCCEEDED;
            notes_add(&result->findings,
                      N_("The pulse is '%s': it passes %s without a jump, and reaches %s."),
                      candidate_text(&pulse).text, number_short(extension->proven, 0).text,
                      number_short(pulse.highest, 0).text);
        } else {
            buffer_free(text);
        }
    }
    hypothesis_free(&hypothesis);
}

bool learn_extension(const char *path, const struct buffer *text, struct learn_input *input,
                     struct learn_result *result, struct error *error)
{
    struct profile *profile = profile_parse(path, buffer_text(text), text->size, error);
    if (!profile)
        return false;
    struct extension extension = {path, buffer_text(text), .proven = profile->pulse_proven_to};
    bool is_limited = isfinite(extension.proven) && find_pulse_line(&extension);
    if (is_limited)
        decode_input(profile, input, &extension.samples);
    profile_free(profile);
    if (!is_limited)
        return FAIL(error, _("%s has no limit on its pulse, so there is nothing to extend"), path);
    take_readings(&extension.samples, input);
    *result = (struct learn_result){.outcome = LEARN_UNDECIDED};
    struct framings framings =
        input->readings.count ? framings_find(input, SPLIT_TYPES) : (struct framings){0};
    for (size_t i = 0; i < framings.count && result->outcome != LEARN_SUCCEEDED; i++)
        try_extending(&extension, &framings.items[i], result);
    if (input->readings.count == 0)
        notes_add(&result->problems,
                  N_("The profile finds no pulse in this log. It may be another device's."));
    else if (result->outcome != LEARN_SUCCEEDED)
        notes_add(
            &result->problems,
            N_("This log does not show a pulse that rises above %s and stays there for some seconds."),
            number_short(extension.proven, 0).text);
    framings_free(&framings);
    free(extension.samples.items);
    return true;
}
