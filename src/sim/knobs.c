#include "sim/knobs.h"

const struct knob KNOBS[KNOB_COUNT] = {
    {"spo2",
     N_("saturation, %"),
     N_("With less oxygen, blood absorbs more red light: the red wave grows, and R too."),
     1,
     {30, 40, 50, 60, 65, 70, 75, 80, 85, 88, 90, 92, 94, 96, 98, 100}},
    {"hr",
     N_("pulse"),
     N_("The harmonics in the spectrum move with the pulse rate; R stays as it is."),
     1,
     {30, 40, 50, 60, 72, 80, 90, 100, 120, 140, 160, 180, 200, 220, 250}},
    {"perfusion",
     N_("perfusion, %"),
     N_("In a cold finger AC sinks towards the noise: R scatters, then the pulse is lost."),
     1,
     {0, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15}},
    {"motion",
     N_("motion, %"),
     N_("Moving venous blood passes for a pulse: SpO2 reads low, and the rate may err."),
     100,
     {0, 10, 20, 40, 60, 80, 100}},
    {"hum",
     N_("50 Hz hum, %"),
     N_("Hum shows in the raw wave and the spectrum. The filter takes it out."),
     100,
     {0, 25, 50, 75, 100}},
    {"ambient",
     N_("lamp light, %"),
     N_("A lamp adds to DC but not to AC, and bends R. The device subtracts its light."),
     100,
     {0, 20, 40, 60, 80, 100}},
    {"cohb",
     "COHb, %",
     N_("In red light COHb looks like HbO2, so SpO2 stays high while true SaO2 falls."),
     1,
     {0, 5, 10, 20, 30, 40, 50}},
    {"methb",
     "MetHb, %",
     N_("MetHb absorbs both colours alike, which pulls R towards 1 and SpO2 to 85 %."),
     1,
     {0, 5, 10, 20, 30, 40, 50}},
};

const struct knob *knob_parse(const char *text, double *value)
{
    for (const struct knob *knob = KNOBS; knob < KNOBS + KNOB_COUNT; knob++) {
        size_t length = strlen(knob->key);
        if (text_starts_with(text, knob->key) && text[length] == '=')
            return number_parse(text + length + 1, value) ? knob : NULL;
    }
    return NULL;
}
