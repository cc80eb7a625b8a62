/* An excerpt as EDF+: the trend and the waveform in records of a second, events as annotations.
 * EDF has no "no value", so a signal's lowest code stands for it. */
#include <edflib.h>
#include <errno.h>

#include "report/common/average.h"
#include "report/common/describe.h"
#include "report/export/edf_notes.h"
#include "report/export/edf_signals.h"

enum { FIRST_YEAR = 1985, LAST_YEAR = 2084, MOST_NOTES_A_RECORD = 64, TICKS_A_SECOND = 10000 };

/* In samples. Times jitter, so a sample follows the last unless that would put it this far off. */
static const double MOST_OFFSET = 0.75;

struct edf_writer {
    const struct excerpt *excerpt;
    struct edf_signals signals;
    int handle;
    double origin_s;
    long long records, written;
    int *wave;           /* the codes of the record being filled, signal after signal */
    long long next_slot; /* of the waveform, from the start of the file */
    struct sample last;
    int cause; /* errno as EDFlib's calls have left it; whether they failed shows at the end */
};

static void write_header(const struct edf_writer *writer, size_t notes)
{
    const struct recording *recording = writer->excerpt->recording;
    int handle = writer->handle;
    for (int i = 0; i < (int)writer->signals.count; i++) {
        const struct edf_signal *signal = &writer->signals.items[i];
        edf_set_label(handle, i, signal->label);
        edf_set_physical_dimension(handle, i, signal->dimension);
        edf_set_samplefrequency(handle, i, signal->rate_hz);
        edf_set_physical_minimum(handle, i, signal->low);
        edf_set_physical_maximum(handle, i, signal->high);
        edf_set_digital_minimum(handle, i, EDF_NO_VALUE);
        edf_set_digital_maximum(handle, i, EDF_NO_VALUE + signal->levels);
    }
    struct tm start;
    if (!describe_wall_clock(recording, writer->origin_s, &start) ||
        start.tm_year + 1900 < FIRST_YEAR || start.tm_year + 1900 > LAST_YEAR)
        start = (struct tm){.tm_year = FIRST_YEAR - 1900, .tm_mday = 1}; /* EDF's "not known" */
    edf_set_startdatetime(handle, start.tm_year + 1900, start.tm_mon + 1, start.tm_mday,
                          start.tm_hour, start.tm_min, start.tm_sec);
    if (text_is_ascii(recording->info.subject))
        edf_set_patientcode(handle, recording->info.subject);
    if (text_is_ascii(recording->info.device))
        edf_set_equipment(handle, recording->info.device);
    if (recording->info.simulated)
        edf_set_recording_additional(handle, "simulated");
    edf_set_number_of_annotation_signals(
        handle, (int)fmax(1, ceil((double)notes / (double)writer->records)));
}

static void write_record(struct edf_writer *writer)
{
    const struct edf_signals *signals = &writer->signals;
    struct trend_row row =
        edf_row_at(writer->excerpt, writer->origin_s + (double)writer->written++);
    errno = 0;
    for (size_t i = 0; i < signals->count; i++) {
        const struct edf_signal *signal = &signals->items[i];
        int *codes = i < signals->of_trend
                         ? &(int){edf_signal_code(signal, TREND_VALUE(&row, signal->channel))}
                         : &writer->wave[(i - signals->of_trend) * (size_t)signal->rate_hz];
        edfwrite_digital_samples(writer->handle, codes);
    }
    writer->cause = errno ? errno : writer->cause;
}

static int wave_rate_hz(const struct edf_writer *writer)
{
    return writer->signals.items[writer->signals.count - 1].rate_hz;
}

static void fill_slot(struct edf_writer *writer, const struct sample *sample)
{
    const struct edf_signals *signals = &writer->signals;
    size_t rate = (size_t)wave_rate_hz(writer), slot = (size_t)writer->next_slot++ % rate;
    for (size_t i = signals->of_trend; i < signals->count; i++)
        writer->wave[(i - signals->of_trend) * rate + slot] =
            edf_signal_code(&signals->items[i], sample->values[signals->items[i].channel]);
    if (slot == rate - 1)
        write_record(writer);
}

/* Up to `end`, the last sample is repeated if at most one is missing; otherwise it is a gap. */
static void fill_until(struct edf_writer *writer, long long end)
{
    double held = fmax(1, ceil(writer->excerpt->wave_step_s * wave_rate_hz(writer)) - 1);
    struct sample filler =
        (double)(end - writer->next_slot) <= held ? writer->last : sample_empty(0, STATUS_NO_DATA);
    while (writer->next_slot < end && writer->written < writer->records)
        fill_slot(writer, &filler);
}

/* EDF has one even rate, so the device's own values go to the nearest slots of it. */
static void place_sample(void *context, const struct sample *sample)
{
    struct edf_writer *writer = context;
    double slot = (sample->time_s - writer->origin_s) * wave_rate_hz(writer);
    if (slot < (double)writer->next_slot - MOST_OFFSET)
        return;
    if (slot > (double)writer->next_slot + MOST_OFFSET)
        fill_until(writer, llround(slot));
    if (writer->written < writer->records)
        fill_slot(writer, sample);
    writer->last = *sample;
}

static bool write_records(struct edf_writer *writer, struct error *error)
{
    size_t waves = writer->signals.count - writer->signals.of_trend;
    if (!waves) {
        while (writer->written < writer->records)
            write_record(writer);
        return true;
    }
    writer->wave = memory_zeroed(waves * (size_t)wave_rate_hz(writer), sizeof(int));
    writer->last = sample_empty(0, STATUS_NO_DATA);
    bool read = average_read_wave(writer->excerpt, place_sample, writer, error);
    fill_until(writer, writer->records * wave_rate_hz(writer));
    free(writer->wave);
    return read;
}

static void write_notes(const struct edf_writer *writer, const struct edf_notes *notes)
{
    FOR_EACH (note, notes) {
        long long onset = llround(fmax(note->time_s - writer->origin_s, 0) * TICKS_A_SECOND);
        long long duration =
            isnan(note->duration_s) ? -1 : llround(note->duration_s * TICKS_A_SECOND);
        edfwrite_annotation_utf8(writer->handle, onset, duration, note->text);
    }
}

/* EDFlib ignores some failures to write, so the file is opened again and counted. */
static bool is_complete(const char *path, long long records, size_t notes)
{
    AUTO_FREE struct edf_hdr_struct *header = NEW(struct edf_hdr_struct);
    bool opened = edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS) == 0;
    bool complete = opened && header->datarecords_in_file == records &&
                    header->annotations_in_file == (long long)notes;
    if (opened)
        edfclose_file(header->handle);
    return complete;
}

static bool write_file(struct edf_writer *writer, const struct edf_notes *notes,
                       const struct output *file, struct error *error)
{
    if ((long long)notes->count > writer->records * MOST_NOTES_A_RECORD)
        return FAIL(error, _("%s: too many events for so short a time; choose a longer range"),
                    file->path);
    writer->handle =
        edfopen_file_writeonly(file->draft, EDFLIB_FILETYPE_EDFPLUS, (int)writer->signals.count);
    if (writer->handle < 0)
        return FAIL_ERRNO(error, file->path);
    write_header(writer, notes->count);
    bool read = write_records(writer, error);
    write_notes(writer, notes);
    errno = 0;
    edfclose_file(writer->handle);
    int cause = errno ? errno : writer->cause;
    if (!read || is_complete(file->draft, writer->records, notes->count))
        return read;
    errno = cause;
    return FAIL_ERRNO(error, file->path);
}

bool edf_write(const struct excerpt *excerpt, const struct export_options *options,
               const struct output *file, struct error *error)
{
    struct edf_writer writer = {
        .excerpt = excerpt, .origin_s = floor(excerpt->from_s), .cause = EIO};
    writer.records = (long long)(floor(excerpt->to_s) - writer.origin_s) + 1;
    if (!edf_signals_choose(excerpt, options->table, &writer.signals, error))
        return false;
    AUTO_FREE struct edf_notes notes = edf_notes_of(excerpt, &writer.signals);
    return write_file(&writer, &notes, file, error);
}
