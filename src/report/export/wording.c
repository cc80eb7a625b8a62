#include "report/export/wording.h"

#include "store/session/reader.h"

enum width { HIDDEN = 0, NUMBER = 12, WORD = 17, TITLE = 26, SENTENCE = 42 };

static const char *translate_status(const char *word)
{
    enum status status;
    return status_parse(word, &status) ? status_label(status) : word;
}

static const char *translate_quality(const char *word)
{
    enum quality quality;
    return *word && quality_parse(word, &quality) ? quality_label(quality) : word;
}

static const char *translate_yes(const char *word)
{
    return *word ? _("yes") : word;
}

static const struct wording COLUMNS[] = {
    {"time_s", N_("Time, s"), NUMBER, NULL},
    {"status", N_("State of the device"), WORD, translate_status},
    {"phase", N_("Phase"), WORD, phase_label},
    {"quality", N_("Signal quality"), WORD, translate_quality},
    {"computed", N_("Computed by the bench"), NUMBER, translate_yes},
    {SIMULATED_COLUMN, N_("Simulated data"), NUMBER, translate_yes},
    {"interval_s", N_("Interval, s"), NUMBER, NULL},
    {"rate", N_("Pulse beat by beat, /min"), WORD, NULL},
    {"r_peak_trough", N_("R by peak and trough"), WORD, NULL},
    {"r_split_wave", N_("R by the split wave"), WORD, NULL},
    {"r_fourier", N_("R by first harmonics"), WORD, NULL},
    {"exercise", N_("Test"), TITLE, NULL},
    {"quantity", N_("Quantity"), SENTENCE, NULL},
    {"value", N_("Value"), WORD, NULL},
    {"unit", N_("Unit"), NUMBER, NULL},
    {"elapsed", N_("From the start"), NUMBER, NULL},
    {"duration_s", N_("Duration, s"), WORD, NULL},
    {"baseline", N_("SpO2 before, %"), NUMBER, NULL},
    {"spo2_min", N_("Lowest SpO2, %"), WORD, NULL},
    {"spo2_drop", N_("SpO2 drop, %"), NUMBER, NULL},
    {"session", N_("Session"), SENTENCE, NULL},
    {"subject", N_("Subject"), WORD, NULL},
    {"start", N_("Recorded"), WORD, NULL},
    {"flags", N_("Flags"), TITLE, NULL},
    {"kind", N_("Event"), WORD, NULL},
    {"text", N_("Details"), SENTENCE, NULL},
    {"stored_kind", NULL, HIDDEN, NULL},
    {"stored_text", NULL, HIDDEN, NULL},
};

struct wording wording_of(const char *name, const struct added_channels *added)
{
    enum channel channel = channel_find(name, added);
    if (channel < CHANNEL_COUNT) {
        const struct channel_info *info = channel_info(channel, added);
        bool is_long =
            channel == CHANNEL_RED || channel == CHANNEL_IR || channel == CHANNEL_AMPLITUDE;
        return (struct wording){info->key, info->label, is_long ? WORD : NUMBER, NULL};
    }
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        if (text_equal(COLUMNS[i].name, name))
            return COLUMNS[i];
    return (struct wording){.width = WORD};
}
