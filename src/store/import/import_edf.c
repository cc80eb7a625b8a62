/* EDF, EDF+ and BDF: sleep laboratories' recordings, and the bench's own export. */

#include <edflib.h>

#include "base/os/file.h"
#include "store/import/column_names.h"
#include "store/import/edf_annotations.h"
#include "table/timestamp.h"

enum { FILE_LIMIT_GB = 4, ANNOTATION_LIMIT = 100000, BLOCK_SIZE = 4096, NO_SIGNAL = -1 };
enum { LOWEST_CODE = -32768, UNKNOWN_YEAR = 1985 };

/* Reads one signal forwards, a block at a time. */
struct edf_stream {
    int signal;
    double rate_hz, gain, offset;
    bool lowest_is_missing;
    long long first; /* the index of codes[0] */
    int count, codes[BLOCK_SIZE];
};

struct edf_reader {
    struct feed *feed;
    struct edf_hdr_struct header;
    struct edf_stream streams[CHANNEL_ADDED];
    bool has_failed;
};

bool import_edf_recognises(const char *path)
{
    char start[8] = "";
    FILE *file = fopen(path, "rbe");
    char fields[184 - sizeof start + 1] = "";
    bool is_read = file && fread(start, sizeof start, 1, file) == 1 &&
                   fread(fields, sizeof fields - 1, 1, file) == 1;
    if (file)
        fclose(file);
    /* A table in columns may begin with a zero and spaces too, but has line ends. */
    return is_read && !strpbrk(fields, "\r\n") &&
           (memcmp(start, "0       ", sizeof start) == 0 ||
            memcmp(start, "\377BIOSEMI", sizeof start) == 0);
}

static bool open_file(struct edf_reader *reader, struct error *error)
{
    const char *path = reader->feed->path;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return FAIL_ERRNO(error, path);
    double size = file_stream_size(file);
    fclose(file);
    if (size > ldexp(FILE_LIMIT_GB, 30))
        return FAIL(error, _("%s: the file is larger than %d GB"), path, FILE_LIMIT_GB);
    if (edfopen_file_readonly(path, &reader->header, EDFLIB_READ_ALL_ANNOTATIONS) == 0)
        return true;
    if (reader->header.filetype == EDFLIB_FILE_IS_DISCONTINUOUS)
        return FAIL(
            error, _("%s: EDF+ with interruptions (EDF+D) is not read; convert it to EDF+C"), path);
    return FAIL(error, _("%s: the EDF file is incomplete, or its header breaks the standard"),
                path);
}

static void start_stream(struct edf_reader *reader, enum channel channel, int signal)
{
    struct edf_stream *stream = &reader->streams[channel];
    *stream = (struct edf_stream){.signal = signal};
    if (signal == NO_SIGNAL)
        return;
    const struct edf_param_struct *info = &reader->header.signalparam[signal];
    /* The export gives a wave in such units, and keeps the lowest code for its gaps. */
    const char *unit = info->physdimension;
    bool is_scaled = text_starts_with(unit, "1e");
    double scale = is_scaled ? pow(10, number_clamp(strtod(unit + 2, NULL), -30, 30)) : 1;
    stream->lowest_is_missing =
        info->dig_min == LOWEST_CODE && (is_scaled || text_starts_with(unit, "a.u."));
    stream->rate_hz = info->smp_in_datarecord * (double)EDFLIB_TIME_DIMENSION /
                      (double)reader->header.datarecord_duration;
    stream->gain = scale * (info->phys_max - info->phys_min) / (info->dig_max - info->dig_min);
    stream->offset = scale * info->phys_min - stream->gain * info->dig_min;
}

static bool has_signal(const struct edf_reader *reader, enum channel channel)
{
    return reader->streams[channel].signal != NO_SIGNAL;
}

static double value_at(struct edf_reader *reader, enum channel channel, double time_s)
{
    struct edf_stream *stream = &reader->streams[channel];
    if (stream->signal == NO_SIGNAL)
        return NAN;
    long long index = (long long)(time_s * stream->rate_hz + 1e-4);
    if (index >= reader->header.signalparam[stream->signal].smp_in_file)
        return NAN;
    if (index < stream->first || index >= stream->first + stream->count) {
        stream->first = edfseek(reader->header.handle, stream->signal, index, EDFSEEK_SET);
        stream->count = edfread_digital_samples(reader->header.handle, stream->signal, BLOCK_SIZE,
                                                stream->codes);
        reader->has_failed |= stream->count <= 0 || stream->first != index;
    }
    int code = reader->has_failed ? LOWEST_CODE : stream->codes[index - stream->first];
    double value = stream->offset + stream->gain * code;
    if ((code == LOWEST_CODE && stream->lowest_is_missing) || !(fabs(value) < 1e30))
        return NAN;
    /* A reading is a whole number or has a few decimals, which the codes only come near. */
    return channel_is_wave(channel)
               ? value
               : number_round(value, channel == CHANNEL_PI || fabs(stream->gain) > 0.009 ? 2 : 1);
}

static bool is_taken(const struct edf_reader *reader, int signal)
{
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
        if (reader->streams[channel].signal == signal)
            return true;
    return false;
}

/* Names that fit exactly come before words that only suggest a channel. */
static void choose_signals(struct edf_reader *reader, int least_fit)
{
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++) {
        int best = least_fit - 1, chosen = NO_SIGNAL;
        for (int i = 0; i < reader->header.edfsignals && !has_signal(reader, channel); i++) {
            int fit = is_taken(reader, i) ? 0
                                          : column_fit(&reader->feed->options, COLUMN_OF(channel),
                                                       reader->header.signalparam[i].label, i);
            if (fit > best) {
                best = fit;
                chosen = i;
            }
        }
        if (chosen != NO_SIGNAL)
            start_stream(reader, channel, chosen);
        if (chosen != NO_SIGNAL && best == COLUMN_FIT_WORD)
            column_note_guess(reader->feed, COLUMN_OF(channel),
                              reader->header.signalparam[chosen].label);
    }
}

static void move_signal(struct edf_reader *reader, enum channel from, enum channel to)
{
    if (!has_signal(reader, to))
        start_stream(reader, to, reader->streams[from].signal);
    start_stream(reader, from, NO_SIGNAL);
}

static bool pulse_is_wave(struct edf_reader *reader)
{
    double period_s = 1 / reader->streams[CHANNEL_HR].rate_hz;
    AUTO_FREE struct doubles values = {0};
    for (int i = 0; i < 4 * BLOCK_SIZE && has_signal(reader, CHANNEL_HR); i++)
        ARRAY_PUSH(&values, value_at(reader, CHANNEL_HR, i * period_s));
    return !reader->feed->options.columns[COLUMN_OF(CHANNEL_HR)] &&
           column_pulse_is_wave(&values, period_s);
}

static bool find_signals(struct edf_reader *reader, struct error *error)
{
    AUTO_FREE struct buffer labels = {0};
    for (int i = 0; i < reader->header.edfsignals; i++)
        column_list_add(&labels, text_trim(reader->header.signalparam[i].label));
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
        start_stream(reader, channel, NO_SIGNAL);
    for (int fit = COLUMN_FIT_GIVEN; fit >= COLUMN_FIT_WORD;
         fit = fit > COLUMN_FIT_NAME ? COLUMN_FIT_NAME : fit - 1)
        choose_signals(reader, fit);
    bool has_values = false;
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++) {
        const char *given = reader->feed->options.columns[COLUMN_OF(channel)];
        if (given && !has_signal(reader, channel))
            return FAIL(error, _("%s: no signal '%s' among %s"), reader->feed->path, given,
                        buffer_text(&labels));
        has_values |= channel != CHANNEL_PI && has_signal(reader, channel);
    }
    if (has_signal(reader, CHANNEL_RED) != has_signal(reader, CHANNEL_IR)) {
        move_signal(reader, CHANNEL_IR, CHANNEL_PLETH);
        move_signal(reader, CHANNEL_RED, CHANNEL_PLETH);
    }
    if (pulse_is_wave(reader))
        move_signal(reader, CHANNEL_HR, CHANNEL_PLETH);
    return has_values ||
           FAIL(error,
                _("%s: no waveform, SpO2 or pulse among the signals %s; name one with "
                  "--pleth-column, --spo2-column or --hr-column"),
                reader->feed->path, buffer_text(&labels));
}

/* The rate at which samples are made: the waveform's, or else that of the readings up to 1 Hz. */
static double describe_signals(struct edf_reader *reader)
{
    struct feed *feed = reader->feed;
    const struct edf_stream *streams = reader->streams;
    double wave_hz = streams[has_signal(reader, CHANNEL_IR) ? CHANNEL_IR : CHANNEL_PLETH].rate_hz;
    double reading_hz = fmin(fmax(streams[CHANNEL_SPO2].rate_hz, streams[CHANNEL_HR].rate_hz), 1);
    if (wave_hz > 0 && !wave_rate_is_usable(wave_hz)) {
        feed_note(feed,
                  _("its waveform has %.4g samples a second, outside %d to %d, and is left out"),
                  wave_hz, SLOWEST_WAVE_HZ, FASTEST_WAVE_HZ);
        for (enum channel channel = 0; channel_is_wave(channel); channel++)
            start_stream(reader, channel, NO_SIGNAL);
        wave_hz = 0;
    }
    feed->has_pleth = has_signal(reader, CHANNEL_PLETH);
    feed->has_light = has_signal(reader, CHANNEL_IR);
    feed->setup.wave_rate_hz = wave_hz;
    feed->setup.computes = !reading_hz && wave_hz > 0;
    feed->setup.reading_interval_s = reading_hz > 0 ? fmin(1 / reading_hz, 600) : 1;
    return wave_hz > 0 ? wave_hz : reading_hz;
}

static void describe_recording(struct session_info *info, struct edf_hdr_struct *header)
{
    if (header->startdate_year != UNKNOWN_YEAR || header->startdate_month != 1 ||
        header->startdate_day != 1)
        snprintf(info->start, sizeof info->start, "%04d-%02d-%02dT%02d:%02d:%02d",
                 header->startdate_year, header->startdate_month, header->startdate_day,
                 header->starttime_hour, header->starttime_minute, header->starttime_second);
    text_copy(info->subject, sizeof info->subject, text_trim(header->patientcode));
    text_copy(info->device, sizeof info->device, text_trim(header->equipment));
}

static void send_samples(struct edf_reader *reader, double rate_hz,
                         const struct status_spans *spans)
{
    struct feed *feed = reader->feed;
    double length_s = (double)reader->header.file_duration / EDFLIB_TIME_DIMENSION;
    long long count = llround(fmin(length_s, feed->until_s + 1) * rate_hz);
    size_t span = 0, impossible = 0;
    for (long long i = 0; i < count && !reader->has_failed; i++) {
        struct sample sample = sample_empty((double)i / rate_hz, STATUS_OK);
        for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
            sample.values[channel] = value_at(reader, channel, sample.time_s);
        impossible += !channel_blank_invalid(&sample.values[CHANNEL_READINGS]);
        while (span < spans->count && spans->items[span].to_s <= sample.time_s)
            span++;
        if (!feed->setup.computes && !sample_has_reading(&sample))
            sample.status = sample_has_wave(&sample) ? STATUS_NO_PULSE : STATUS_NO_DATA;
        if (span < spans->count && spans->items[span].from_s <= sample.time_s &&
            (spans->items[span].status > STATUS_POOR) == (sample.status > STATUS_POOR))
            sample.status = spans->items[span].status;
        feed->on_sample(feed->context, &sample);
    }
    if (impossible)
        feed_note(feed, _("impossible readings are taken as missing: %zu"), impossible);
}

static bool read_file(struct edf_reader *reader, struct error *error)
{
    struct feed *feed = reader->feed;
    struct edf_hdr_struct *header = &reader->header;
    if (header->datarecord_duration <= 0) /* it holds annotations alone */
        header->edfsignals = 0;
    if ((double)header->datarecords_in_file * (double)header->datarecord_duration /
            EDFLIB_TIME_DIMENSION >
        RECORDING_DAYS_LIMIT * DAY_S)
        return FAIL(error, _("%s: longer than %d days"), feed->path, RECORDING_DAYS_LIMIT);
    if (header->annotations_in_file > ANNOTATION_LIMIT)
        return FAIL(error, _("%s: more than %d annotations"), feed->path, ANNOTATION_LIMIT);
    if (!find_signals(reader, error))
        return false;
    describe_recording(&feed->info, header);
    AUTO_FREE struct status_spans spans =
        edf_annotations_read(feed, header->handle, (int)header->annotations_in_file);
    send_samples(reader, describe_signals(reader), &spans);
    return !reader->has_failed ||
           FAIL(error, _("%s: the EDF file is incomplete, or its header breaks the standard"),
                feed->path);
}

bool import_edf(struct feed *feed, struct error *error)
{
    AUTO_FREE struct edf_reader *reader = NEW(struct edf_reader);
    reader->feed = feed;
    if (!open_file(reader, error))
        return false;
    bool fine = read_file(reader, error);
    edfclose_file(reader->header.handle);
    return fine;
}
