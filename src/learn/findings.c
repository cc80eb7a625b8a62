#include "learn/findings.h"

#include <math.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "learn/draft.h"
#include "learn/shape.h"

enum { KINDS_TOLD = 8 };

static void tell_family(const struct theory *theory, struct notes *findings)
{
    static const char *const FAMILIES[] = {
        [FAMILY_HEADER] = N_("Frames start with a header; they hold %s %% of the %zu bytes."),
        [FAMILY_SYNC_BIT] = N_("Bit 7 marks where frames start; they hold %s %% of the %zu bytes."),
        [FAMILY_MARKERS] =
            N_("Marker bytes stand among bare samples; that explains %s %% of the %zu bytes."),
        [FAMILY_STUFFED] =
            N_("Frames are delimited and byte-stuffed; they hold %s %% of the %zu bytes."),
        [FAMILY_TEXT] = N_("The device sends lines of text; they hold %s %% of the %zu bytes."),
    };
    const struct framing *framing = theory->framing;
    notes_add(findings, FAMILIES[framing->family], number_short(100 * framing->coverage, 1).text,
              theory->evidence->bytes.count);
    struct buffer escapes = {0};
    draft_write_escapes(&framing->escaping, &escapes);
    if (escapes.size > 0)
        notes_add(findings, N_("Escapes: %s."), escapes.data);
    buffer_free(&escapes);
}

static void tell_kind(const struct framing *framing, const struct kind *kind,
                      struct notes *findings)
{
    struct buffer shape = {0};
    shape_write(framing, kind, &shape);
    struct number_text rate = number_short(kind_rate_hz(kind), 1);
    if (kind->check.checksum)
        notes_add(findings, N_("Packet '%s', %s a second; checksum %s holds in all %zu."),
                  shape.data, rate.text, kind->check.checksum->name, kind->rows.count);
    else
        notes_add(findings, N_("Packet '%s', %s a second, %zu in all; no checksum found."),
                  shape.data, rate.text, kind->rows.count);
    if (kind->slotting.count > 0)
        notes_add(findings, N_("Its slow values take turns, in slots 0 to %d."),
                  kind->slotting.count - 1);
    buffer_free(&shape);
}

static void tell_waveform(const struct waveform *wave, struct notes *findings)
{
    struct buffer field = {0};
    draft_write_field(&wave->runs.items[0].formula, wave->runs.items[0].kind, &field);
    notes_add(findings,
              wave->follows_pulse
                  ? N_("The waveform is '%s' at %s Hz: it is smooth, and beats at the typed pulse.")
                  : N_("The waveform is '%s' at %s Hz: it is smooth, and beats."),
              field.data, number_short(wave->rate_hz, 2).text);
    buffer_free(&field);
}

static void tell_vital(const struct theory *theory, enum vital vital, struct notes *findings)
{
    static const char *const FOUND[VITAL_COUNT] = {
        N_("SpO2 is '%s': it equals %zu of %zu readings, and runs from %s to %s."),
        N_("The pulse is '%s': it equals %zu of %zu readings, and runs from %s to %s.")};
    const struct suspect *best = &theory->vitals[vital].best;
    struct buffer field = {0};
    draft_write_field(&best->formula, &best->digest->table, &field);
    notes_add(findings, FOUND[vital], field.data, best->exact, theory->readings[vital],
              number_short(best->lowest, 1).text, number_short(best->highest, 1).text);
    buffer_free(&field);
}

static void tell_absence(const struct absence *absence, struct notes *findings)
{
    static const char *const CODES[VITAL_COUNT] = {N_("With no reading, SpO2 is sent as %s."),
                                                   N_("With no reading, the pulse is sent as %s.")};
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        for (size_t i = 0; i < absence->none[vital].count; i++)
            notes_add(findings, CODES[vital], number_short(absence->none[vital].codes[i], 3).text);
    for (size_t i = 0; i < absence->sign_count; i++) {
        struct buffer sign = {0};
        draft_write_sign(&absence->signs[i], &sign);
        if (absence->signs[i].slice.width > 0)
            notes_add(findings,
                      N_("The finger-out flag is '%s': it holds only while there is no reading."),
                      sign.data);
        else
            notes_add(findings, N_("A packet of its own says that the finger is out."));
        buffer_free(&sign);
    }
}

static void tell_command(const char *format, const struct buffer *command, struct notes *findings)
{
    struct buffer hex = {0};
    text_add_hex(&hex, (const uint8_t *)command->data, command->size);
    if (command->size > 0)
        notes_add(findings, format, hex.data);
    buffer_free(&hex);
}

void findings_list(const struct theory *theory, struct notes *findings)
{
    const struct kinds *kinds = &theory->framing->kinds;
    tell_family(theory, findings);
    for (size_t i = 0; i < kinds->count && i < KINDS_TOLD; i++)
        tell_kind(theory->framing, &kinds->items[i], findings);
    if (theory->waveform.runs.count > 0)
        tell_waveform(&theory->waveform, findings);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (theory->vitals[vital].best.digest)
            tell_vital(theory, vital, findings);
    tell_absence(&theory->absence, findings);
    tell_command(N_("The stream began after '%s' was sent."), &theory->dialogue.start, findings);
    tell_command(N_("The keep-alive '%s' was sent at even intervals."),
                 &theory->dialogue.keep_alive, findings);
    tell_command(N_("The stream ended after '%s' was sent."), &theory->dialogue.stop, findings);
}
