#include "store/session/beats.h"

/* Five significant digits, since a waveform may be in counts or in volts. */
static int amplitude_decimals(double amplitude)
{
    return amplitude > 0 ? (int)number_clamp(4 - floor(log10(amplitude)), 0, 9) : 0;
}

void beat_write(struct rows *rows, const struct beat *beat)
{
    row_number(rows, beat->time_s, 4);
    row_number(rows, beat->interval_s, 4);
    row_number(rows, 60 / beat->interval_s, 1);
    row_number(rows, beat->amplitude, amplitude_decimals(beat->amplitude));
    row_text(rows, quality_name(beat->quality));
    for (enum ratio_method method = 0; method < RATIO_METHOD_COUNT; method++)
        row_number(rows, beat->ratio[method], 4);
    row_number(rows, beat->spo2, 1);
    row_end(rows);
}
