#include "live/table_replay.h"

#include "base/os/file.h"
#include "base/os/spool.h"
#include "wire/log/replay.h"
#include "wire/log/wire_log.h"

static const double BURST_S = 0.04;

/* The recording goes into a wire log as lines of text: "W pleth red ir", "R spo2 hr pi status". */
struct transcript {
    const struct recording *recording;
    FILE *log;
    size_t rows_sent;
    struct buffer burst;
    double burst_from_s, burst_to_s;
};

static bool has_readings(const struct recording *recording)
{
    FOR_EACH (row, &recording->trend)
        if (!row->computed && !(isnan(row->spo2) && isnan(row->hr)))
            return true;
    return recording->wave_rate_hz <= 0;
}

static struct profile *make_profile(const struct recording *recording, struct error *error)
{
    const struct session_info *info = &recording->info;
    AUTO_FREE struct buffer text = {0};
    buffer_printf(&text, "[device]\ntitle = %s\n[port]\nline = 115200\n[stream]\nrate_hz = %g\n",
                  "recording", recording->wave_rate_hz > 0 ? recording->wave_rate_hz : 1);
    if (recording->has_pleth && info->pleth_low < info->pleth_high)
        buffer_printf(&text, "pleth_range = %.9g..%.9g\n", info->pleth_low, info->pleth_high);
    if (recording->wave_rate_hz > 0)
        buffer_printf(&text, "[packet wave]\ntext = W %s %s\n",
                      recording->has_pleth ? "{pleth}" : "{}",
                      recording->has_light ? "{red} {ir}" : "{} {}");
    if (has_readings(recording)) {
        buffer_add_text(&text, "[packet readings]\ntext = R {spo2} {hr} {pi} {status}\n");
        buffer_printf(&text, "poor = status is %d\nno_patient = status is %d\n", STATUS_POOR,
                      STATUS_NO_PATIENT);
        buffer_printf(&text, "sensor_off = status is %d\n", STATUS_SENSOR_OFF);
    }
    return profile_parse("recording", text.data, text.size, error);
}

static void send_burst(struct transcript *transcript)
{
    struct buffer *burst = &transcript->burst;
    if (!burst->size)
        return;
    AUTO_FREE struct rows rows = {0};
    wire_log_add(&rows, &(struct wire_entry){transcript->burst_to_s - transcript->recording->from_s,
                                             WIRE_RX, .bytes = (uint8_t *)burst->data,
                                             .size = burst->size});
    rows_flush(&rows, transcript->log);
    buffer_clear(burst);
}

static void send_line(struct transcript *transcript, double time_s, char kind, const double *values,
                      size_t count)
{
    if (time_s >= transcript->burst_from_s + BURST_S)
        send_burst(transcript);
    if (!transcript->burst.size)
        transcript->burst_from_s = time_s;
    transcript->burst_to_s = time_s;
    buffer_add_byte(&transcript->burst, kind);
    for (size_t i = 0; i < count; i++)
        buffer_printf(&transcript->burst, " %s",
                      isnan(values[i]) ? "--" : number_short(values[i], 6).text);
    buffer_add_byte(&transcript->burst, '\n');
}

static void send_rows_until(struct transcript *transcript, double time_s)
{
    const struct trend *trend = &transcript->recording->trend;
    for (; transcript->rows_sent < trend->count; transcript->rows_sent++) {
        const struct trend_row *row = &trend->items[transcript->rows_sent];
        if (row->time_s > time_s)
            return;
        if (row->status != STATUS_NO_DATA)
            send_line(transcript, row->time_s, 'R',
                      (double[]){row->spo2, row->hr, row->pi, row->status}, 4);
    }
}

static void send_sample(void *context, const struct sample *sample)
{
    send_rows_until(context, sample->time_s);
    send_line(context, sample->time_s, 'W', sample->values, CHANNEL_READINGS);
}

static bool transcribe(const struct recording *recording, FILE *log, struct error *error)
{
    struct transcript transcript = {
        recording, log, .rows_sent = has_readings(recording) ? 0 : recording->trend.count};
    fputs(WIRE_LOG_HEADING "\n", log);
    /* The replay begins with its first bytes, and a late start must stay late. */
    buffer_add_byte(&transcript.burst, '\n');
    transcript.burst_from_s = transcript.burst_to_s = recording->from_s;
    bool is_read =
        recording_read_wave(recording, -INFINITY, INFINITY, send_sample, &transcript, error);
    send_rows_until(&transcript, INFINITY);
    send_burst(&transcript);
    buffer_free(&transcript.burst);
    return is_read && ((fflush(log) == 0 && !ferror(log)) || FAIL_ERRNO(error, P_tmpdir));
}

struct source *table_replay_open(const struct recording *recording, struct profile **profile,
                                 struct error *error)
{
    struct spool spool;
    if (!spool_create(&spool, error))
        return NULL;
    struct source *source = NULL;
    if ((*profile = make_profile(recording, error)) && transcribe(recording, spool.file, error))
        source = replay_open(spool.path, 0, error);
    spool_close(&spool);
    if (source)
        source->simulated = recording->info.simulated;
    return source;
}
