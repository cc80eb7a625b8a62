#include "report/export/wording.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "store/recording.h"
#include "store/session/reader.h"

enum width { NUMBER = 12, WORD = 17, TITLE = 26, SENTENCE = 42 };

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
    {"spo2", N_("SpO2, %"), NUMBER, NULL},
    {"hr", N_("Pulse, /min"), NUMBER, NULL},
    {"pi", N_("Perfusion index, %"), NUMBER, NULL},
    {"status", N_("State of the device"), WORD, translate_status},
    {"phase", N_("Phase"), WORD, phase_label},
    {"amplitude", N_("Wave amplitude, arb. units"), WORD, NULL},
    {"quality", N_("Signal quality"), WORD, translate_quality},
    {"bench_spo2", N_("SpO2 from the wave, %"), NUMBER, NULL},
    {"bench_hr", N_("Pulse from the wave, /min"), NUMBER, NULL},
    {"breathing_rate", N_("Breathing rate, /min"), NUMBER, NULL},
    {"computed", N_("Computed by the bench"), NUMBER, translate_yes},
    {SIMULATED_COLUMN, N_("Simulated data"), NUMBER, translate_yes},
    {"pleth", N_("Pulse wave, arb. units"), NUMBER, NULL},
    {"red", N_("Red light, arb. units"), WORD, NULL},
    {"ir", N_("Infrared light, arb. units"), WORD, NULL},
    {"interval_s", N_("Interval, s"), NUMBER, NULL},
    {"rate", N_("Pulse beat by beat, /min"), WORD, NULL},
    {"r_peak_trough", N_("R by peak and trough"), WORD, NULL},
    {"r_split_wave", N_("R by the split wave"), WORD, NULL},
    {"r_fourier", N_("R by first harmonics"), WORD, NULL},
    {"exercise", N_("Test"), TITLE, NULL},
    {"quantity", N_("Quantity"), SENTENCE, NULL},
    {"value", N_("Value"), WORD, NULL},
    {"unit", N_("Unit"), NUMBER, NULL},
    {"kind", N_("Event"), WORD, NULL},
    {"text", N_("Details"), SENTENCE, NULL},
    {NULL, NULL, WORD, NULL},
};

const struct wording *wording_of(const char *name)
{
    const struct wording *column = COLUMNS;
    while (column->name && !text_equal(column->name, name))
        column++;
    return column;
}
