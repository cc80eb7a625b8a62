#include "exercise/exercise.h"
#include "signal/curve.h"
#include "store/recording.h"
#include "targets.h"

static void ignore_sample(void *context, const struct sample *sample)
{
    (void)context, (void)sample;
}

static bool read_recording(const char *path, struct error *error)
{
    struct recording *recording = recording_open(path, &(struct recording_options){0}, error);
    if (!recording)
        return false;
    bool read = recording_read_wave(recording, recording->from_s, recording->to_s, ignore_sample,
                                    NULL, error);
    recording_close(recording);
    return read;
}

static bool read_curve(const char *path, struct error *error)
{
    struct curve *curve = curve_load(path, error);
    if (!curve)
        return false;
    curve_free(curve);
    return true;
}

/* The same reader as a table's, but from a corpus of binary files. */
void fuzz_export(const uint8_t *data, size_t size)
{
    as_file(data, size, read_recording);
}

void fuzz_table(const uint8_t *data, size_t size)
{
    as_file(data, size, read_recording);
    as_file(data, size, read_curve);
}

static bool read_exercise(const char *path, struct error *error)
{
    struct exercises exercises = {0};
    bool loaded = exercises_load(path, &exercises, error);
    exercises_free(&exercises);
    return loaded;
}

void fuzz_exercise(const uint8_t *data, size_t size)
{
    as_file(data, size, read_exercise);
}
