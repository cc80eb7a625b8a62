#include "wire/detect/diagnosis.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "wire/codec/frame.h"
#include "wire/detect/baud.h"

enum { REMEMBERED_BYTES = 1000, TELLING_BYTES = 12 };
static const double SILENCE_S = 2.5;

void symptoms_note_entry(struct symptoms *symptoms, const struct wire_entry *entry)
{
    if (entry->kind == WIRE_LINE)
        *symptoms = (struct symptoms){.ever_heard = symptoms->ever_heard};
    if (entry->kind != WIRE_RX)
        return;
    for (size_t i = 0; i < entry->size; i++)
        symptoms->recent[symptoms->heard++ % sizeof symptoms->recent] = entry->bytes[i];
    symptoms->ever_heard = true;
    symptoms->heard_s = entry->time_s;
}

void symptoms_note_frame(struct symptoms *symptoms, const struct frame *frame)
{
    double size = (double)frame->size, kept = REMEMBERED_BYTES / (REMEMBERED_BYTES + size);
    symptoms->good = symptoms->good * kept + (frame->verdict == FRAME_GOOD) * size;
    symptoms->bad_checksum =
        symptoms->bad_checksum * kept + (frame->verdict == FRAME_BAD_CHECKSUM) * size;
    symptoms->rejected = symptoms->rejected * kept + (frame->verdict == FRAME_REJECTED) * size;
}

static struct diagnosis say(enum ailment ailment, const char *format, ...) PRINTF_LIKE(2, 3);
static struct diagnosis say(enum ailment ailment, const char *format, ...)
{
    struct diagnosis diagnosis = {.ailment = ailment};
    struct buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    text_copy(diagnosis.text, sizeof diagnosis.text, buffer_text(&text));
    buffer_free(&text);
    return diagnosis;
}

static const char *explain_silence(const struct symptoms *symptoms, struct source *source)
{
    unsigned modem = 0;
    if (source->state == SOURCE_ENDED)
        return _("The source has ended.");
    if (source->state == SOURCE_UNPLUGGED)
        return _("The port is gone. Plug the adapter in again.");
    if (symptoms->ever_heard)
        return _("Silence after some bytes. Is the device still on and its cable in place? It may "
                 "need a keep-alive command.");
    if (source_modem(source, &modem) && modem & (MODEM_CTS | MODEM_DSR | MODEM_DCD))
        return _("Silence, though something is connected. Switch the device's output on, or swap "
                 "straight and null-modem cable. It may need a start command.");
    return _("Silence. Is the device on, with its output switched on? Swap straight and null-modem "
             "cable. It may need a start command.");
}

static struct diagnosis judge_bytes(const struct symptoms *symptoms, const struct profile *profile,
                                    struct line line)
{
    const uint8_t *bytes = symptoms->recent;
    size_t size =
        symptoms->heard < sizeof symptoms->recent ? symptoms->heard : sizeof symptoms->recent;
    struct baud_guess guess = baud_guess(bytes, size, line.baud);
    struct line likelier = line_with_parity_seen(line, bytes, size);
    if (guess.verdict == BAUD_TOO_HIGH)
        return say(AILMENT_WRONG_BAUD, _("Wrong baud rate: the device seems to send at %d."),
                   guess.baud);
    if (guess.verdict == BAUD_FAR_TOO_HIGH && guess.baud)
        return say(AILMENT_WRONG_BAUD, _("Wrong baud rate: only zeros arrive. Try %d or lower."),
                   guess.baud);
    if (!line_equal(likelier, line))
        return say(AILMENT_WRONG_BAUD,
                   _("Wrong line settings: the top bit is a parity bit. Try %s."),
                   line_format(likelier).text);
    if (guess.verdict == BAUD_FAR_TOO_HIGH || bytes_look_random(bytes, size))
        return say(AILMENT_NOISE, _("Only noise arrives: a wrong baud rate, a loose wire, or TTL "
                                    "levels on an RS-232 port."));
    if (bytes_look_like_text(bytes, size))
        return say(AILMENT_UNKNOWN_FRAMING,
                   _("Unknown framing: readable text arrives, so the line is right. Choose "
                     "another device, or learn this one."));
    if (!profile || !profile->format)
        return say(AILMENT_UNKNOWN_FRAMING,
                   _("Unknown framing: bytes arrive in no known format. Learn the device. If "
                     "that fails, the baud rate may be too low."));
    if (line.baud && line.baud != profile->line.baud)
        return say(AILMENT_WRONG_BAUD,
                   _("The bytes are not recognised. Wrong baud rate? %s usually sends at %s."),
                   profile->name, line_format(profile->line).text);
    return say(AILMENT_UNKNOWN_FRAMING,
               _("Unknown framing: the bytes are not those of %s. Try another device or a "
                 "higher baud rate, or learn this one."),
               profile->name);
}

struct diagnosis diagnose(const struct symptoms *symptoms, const struct profile *profile,
                          struct source *source, double now_s)
{
    double patience_s = fmax(SILENCE_S, profile ? 2 * profile->reading_interval_s : 0);
    if (!symptoms->heard || now_s - symptoms->heard_s > patience_s || source->state != SOURCE_OPEN)
        return say(AILMENT_SILENCE, "%s", explain_silence(symptoms, source));
    double judged = symptoms->good + symptoms->bad_checksum + symptoms->rejected;
    double good_share = judged > 0 ? symptoms->good / judged : 0;
    bool has_just_begun = good_share > 0 && symptoms->heard < REMEMBERED_BYTES / 4;
    if (profile && (good_share > 0.97 || has_just_begun))
        return say(AILMENT_NONE, _("All is well: the frames of %s arrive whole."), profile->name);
    if (good_share > 0.5)
        return say(AILMENT_DAMAGE,
                   _("Frames arrive, but %.0f %% of the bytes are damaged. Check the cable, "
                     "the parity and the stop bits."),
                   100 * (1 - good_share));
    if (profile && symptoms->bad_checksum > 0.8 * judged)
        return say(AILMENT_UNKNOWN_FRAMING,
                   _("The frames look right, but their checksums fail. Check 'checksum' in "
                     "the profile, or learn the device."));
    if (symptoms->heard < TELLING_BYTES)
        return say(AILMENT_UNKNOWN_FRAMING, _("Too few bytes have arrived to tell anything yet."));
    return judge_bytes(symptoms, profile, source->line);
}
