#include "wire/detect/diagnosis.h"

#include "wire/codec/frame.h"
#include "wire/detect/baud.h"

enum { REMEMBERED_BYTES = 1000, FEWEST_BYTES = 12 };
static const double SILENCE_S = 2.5;

void rx_stats_note_entry(struct rx_stats *stats, const struct wire_entry *entry)
{
    if (entry->kind == WIRE_LINE)
        *stats = (struct rx_stats){.ever_heard = stats->ever_heard};
    if (entry->kind != WIRE_RX)
        return;
    for (size_t i = 0; i < entry->size; i++)
        stats->recent[stats->heard++ % sizeof stats->recent] = entry->bytes[i];
    size_t bad = wire_entry_count_bad(entry);
    double before = fmin((double)(stats->heard - entry->size), REMEMBERED_BYTES);
    stats->bad_share =
        (stats->bad_share * before + (double)bad) / fmax(before + (double)entry->size, 1);
    stats->parity_errors += bad;
    stats->ever_heard = true;
    stats->heard_s = entry->time_s;
}

void rx_stats_note_frame(struct rx_stats *stats, const struct frame *frame)
{
    double size = (double)frame->size, kept = REMEMBERED_BYTES / (REMEMBERED_BYTES + size);
    stats->good = stats->good * kept + (frame->verdict == FRAME_GOOD) * size;
    stats->bad_checksum =
        stats->bad_checksum * kept + (frame->verdict == FRAME_BAD_CHECKSUM) * size;
    stats->rejected = stats->rejected * kept + (frame->verdict == FRAME_REJECTED) * size;
}

PRINTF_LIKE(2, 3)
static struct diagnosis diagnosis_of(enum line_fault fault, const char *format, ...)
{
    struct diagnosis diagnosis = {.fault = fault};
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    text_copy(diagnosis.text, sizeof diagnosis.text, buffer_text(&text));
    return diagnosis;
}

static const char *explain_silence(const struct rx_stats *stats, struct source *source)
{
    unsigned modem = 0;
    if (source->state == SOURCE_ENDED)
        return _("The source has ended.");
    if (source->state == SOURCE_UNPLUGGED)
        return _("The port is gone. Plug the adapter in again.");
    if (stats->ever_heard)
        return _("Silence after some bytes. Is the device still on and its cable in place? It may "
                 "need a keep-alive command.");
    if (source_modem(source, &modem) && modem & (MODEM_CTS | MODEM_DSR | MODEM_DCD))
        return _("Silence, though something is connected. Switch the device's output on, or swap "
                 "straight and null-modem cable. It may need a start command.");
    return _("Silence. Is the device on, with its output switched on? Swap straight and null-modem "
             "cable. It may need a start command.");
}

static struct diagnosis judge_bytes(const struct rx_stats *stats, const struct profile *profile,
                                    struct line line)
{
    const uint8_t *bytes = stats->recent;
    size_t size = stats->heard < sizeof stats->recent ? stats->heard : sizeof stats->recent;
    struct baud_guess guess = baud_guess(bytes, size, line.baud);
    struct line likelier = line_with_parity_seen(line, bytes, size);
    bool is_all_zeros = line.baud && guess.verdict == BAUD_AT_MOST;
    if (!is_all_zeros && guess.baud < line.baud)
        return diagnosis_of(LINE_FAULT_WRONG_BAUD,
                            _("Wrong baud rate: the device seems to send at %d."), guess.baud);
    if (is_all_zeros && guess.baud)
        return diagnosis_of(LINE_FAULT_WRONG_BAUD,
                            _("Wrong baud rate: only zeros arrive. Try %d or lower."), guess.baud);
    if (!line_equal(likelier, line))
        return diagnosis_of(LINE_FAULT_WRONG_BAUD,
                            _("Wrong line settings: the top bit is a parity bit. Try %s."),
                            line_format(likelier).text);
    if (stats->bad_share > 0.2)
        return diagnosis_of(
            LINE_FAULT_WRONG_BAUD,
            _("Wrong line settings: %.0f %% of the bytes fail the parity check. Try "
              "another parity, or none."),
            100 * stats->bad_share);
    if (is_all_zeros || bytes_look_random(bytes, size))
        return diagnosis_of(LINE_FAULT_NOISE,
                            _("Only noise arrives: a wrong baud rate, a loose wire, or TTL "
                              "levels on an RS-232 port."));
    if (bytes_look_like_text(bytes, size))
        return diagnosis_of(
            LINE_FAULT_UNKNOWN_FRAMING,
            _("Unknown framing: readable text arrives, so the line is right. Choose "
              "another device, or learn this one."));
    if (!profile || !profile->format)
        return diagnosis_of(
            LINE_FAULT_UNKNOWN_FRAMING,
            _("Unknown framing: bytes arrive in no known format. Learn the device. If "
              "that fails, the baud rate may be too low."));
    if (line.baud && line.baud != profile->line.baud)
        return diagnosis_of(
            LINE_FAULT_WRONG_BAUD,
            _("The bytes are not recognised. Wrong baud rate? %s usually sends at %s."),
            profile->name, line_format(profile->line).text);
    return diagnosis_of(LINE_FAULT_UNKNOWN_FRAMING,
                        _("Unknown framing: the bytes are not those of %s. Try another device or a "
                          "higher baud rate, or learn this one."),
                        profile->name);
}

struct diagnosis diagnose(const struct rx_stats *stats, const struct profile *profile,
                          struct source *source, double now_s)
{
    double patience_s = fmax(SILENCE_S, profile ? 2 * profile->reading_interval_s : 0);
    if (!stats->heard || now_s - stats->heard_s > patience_s || source->state != SOURCE_OPEN)
        return diagnosis_of(LINE_FAULT_SILENCE, "%s", explain_silence(stats, source));
    double judged = stats->good + stats->bad_checksum + stats->rejected;
    double good_share = judged > 0 ? stats->good / judged : 0;
    bool has_just_begun = good_share > 0 && stats->heard < REMEMBERED_BYTES / 4;
    if (profile && (good_share > 0.97 || has_just_begun))
        return diagnosis_of(LINE_FAULT_NONE, _("All is well: the frames of %s arrive intact."),
                            profile->name);
    if (good_share > 0.5)
        return diagnosis_of(
            LINE_FAULT_DAMAGE,
            _("Frames arrive, but %.0f %% of the bytes are damaged. Check the cable, "
              "the parity and the stop bits."),
            100 * (1 - good_share));
    if (profile && stats->bad_checksum > 0.8 * judged)
        return diagnosis_of(
            LINE_FAULT_UNKNOWN_FRAMING,
            _("The frames look right, but their checksums fail. Check 'checksum' in "
              "the profile, or learn the device."));
    if (stats->heard < FEWEST_BYTES)
        return diagnosis_of(LINE_FAULT_UNKNOWN_FRAMING,
                            _("Too few bytes have arrived to tell anything yet."));
    return judge_bytes(stats, profile, source->line);
}
