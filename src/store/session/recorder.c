#include "store/session/recorder.h"

#include <time.h>

#include "store/session/parts.h"
#include "table/timestamp.h"

static const double BEAT_DELAY_S = 1.5;

struct recorder {
    struct journal *journal;
    struct session_info info;
    double start_s;
    bool has_light, has_intervals;
    bool has_other_channel[ADDED_CHANNEL_LIMIT]; /* a later device has, in this place */

    struct events events;
    struct phase_spans phases;
    struct trend trend; /* these two only while a test needs them */
    struct beats beats;
    size_t tests_begun;
    bool in_test;
    double test_ended_s;
    struct test_outcomes outcomes;
    struct trend_stats whole;
    struct variability_tally variability;
};

static void write_heading(struct recorder *recorder, enum session_part part, const char *heading)
{
    struct rows rows = {0};
    row_heading(&rows, heading);
    journal_add_preamble(recorder->journal, part, &rows);
}

static void write_info(struct recorder *recorder, struct session_info info)
{
    struct rows rows = {0};
    session_info_write(&rows, &info, &recorder->info);
    journal_add_preamble(recorder->journal, PART_INFO, &rows);
    recorder->info = info;
}

static bool needs_history(const struct recorder *recorder)
{
    return recorder->outcomes.count < recorder->tests_begun;
}

/* No reader would take a longer session. */
static bool is_within_limit(double time_s)
{
    return time_s <= RECORDING_DAYS_LIMIT * DAY_S - LEAD_IN_S;
}

bool recorder_is_full(const struct recorder *recorder, double now_s)
{
    return !is_within_limit(now_s - recorder->start_s);
}

static void write_row(struct recorder *recorder, const struct trend_row *row)
{
    trend_row_write(journal_rows(recorder->journal, PART_TREND), row,
                    phase_at(&recorder->phases, row->time_s), &recorder->info.channels);
}

/* Also anew, under wider columns: the rows from before the first device hold nothing. */
static void begin_trend(struct recorder *recorder)
{
    struct rows heading = {0};
    trend_write_heading(&heading, TREND_HEADING, &recorder->info.channels);
    journal_clear(recorder->journal, PART_TREND);
    journal_add_preamble(recorder->journal, PART_TREND, &heading);
    for (size_t second = 1; second <= recorder->whole.rows; second++) {
        struct trend_row row = trend_row_empty((double)second, STATUS_NO_DATA);
        write_row(recorder, &row);
    }
}

void recorder_add_row(void *context, const struct trend_row *shown)
{
    struct recorder *recorder = context;
    struct trend_row row = *shown;
    row.time_s -= recorder->start_s;
    if (row.time_s < 1 || !is_within_limit(row.time_s))
        return;
    for (size_t i = 0; i < ADDED_CHANNEL_LIMIT; i++)
        row.added[i] = recorder->has_other_channel[i] ? NAN : row.added[i];
    write_row(recorder, &row);
    trend_stats_add(&recorder->whole, &row);
    if (needs_history(recorder))
        ARRAY_PUSH(&recorder->trend, row);
}

void recorder_add_beat(void *context, const struct beat *found)
{
    struct recorder *recorder = context;
    struct beat beat = *found;
    beat.time_s -= recorder->start_s;
    if (beat.time_s < 0)
        return;
    variability_add(&recorder->variability, &beat);
    if (needs_history(recorder))
        ARRAY_PUSH(&recorder->beats, beat);
}

static void note_start(struct session_info *info, double ago_s)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    time_t start = now.tv_sec + lround((double)now.tv_nsec * 1e-9 - ago_s);
    struct tm local;
    size_t length =
        strftime(info->start, sizeof info->start, "%FT%T%z", localtime_r(&start, &local));
    /* +0400 becomes +04:00. */
    memmove(info->start + length - 1, info->start + length - 2, 3);
    info->start[length - 2] = ':';
}

struct recorder *recorder_open(const char *folder, struct session_info info, double now_s,
                               struct error *error)
{
    struct journal *journal = journal_create(folder, PART_NAMES, error);
    if (!journal)
        return NULL;
    struct recorder *recorder = NEW(struct recorder);
    recorder->journal = journal;
    recorder->start_s = floor(now_s);
    recorder->info = SESSION_INFO_UNKNOWN;
    note_start(&info, now_s - recorder->start_s);
    write_heading(recorder, PART_INFO, SESSION_INFO_HEADING);
    write_info(recorder, info);
    begin_trend(recorder);
    write_heading(recorder, PART_EVENTS, EVENTS_HEADING);
    write_heading(recorder, PART_WIRE, WIRE_LOG_HEADING);
    write_heading(recorder, PART_RESULTS, RESULTS_HEADING);
    return recorder;
}

void recorder_set_device(struct recorder *recorder, const struct profile *profile, struct line line)
{
    struct tracker_setup setup = tracker_setup_for(profile, NULL);
    struct session_info info = recorder->info;
    bool is_first = !*info.device;
    if (is_first) {
        info.channels = profile->channels;
        recorder->has_light = profile->has_light;
        recorder->has_intervals = profile->has_intervals && !setup.wave_rate_hz;
        write_heading(recorder, PART_PLETH,
                      recorder->has_intervals ? INTERVALS_HEADING
                                              : PLETH_HEADING(profile->has_light));
    }
    text_copy(info.device, sizeof info.device, profile->name);
    text_copy(info.line, sizeof info.line, line_format(line.baud ? line : profile->line).text);
    info.simulated |= profile->simulated;
    info.wave_rate_hz = setup.wave_rate_hz;
    info.pleth_low = setup.pleth_low;
    info.pleth_high = setup.pleth_high;
    write_info(recorder, info);
    if (is_first && info.channels.count)
        begin_trend(recorder);
    for (size_t i = 0; i < ADDED_CHANNEL_LIMIT; i++)
        recorder->has_other_channel[i] =
            !text_equal(info.channels.items[i].key, profile->channels.items[i].key);
}

void recorder_set_subject(struct recorder *recorder, const char *subject)
{
    struct session_info info = recorder->info;
    text_copy(info.subject, sizeof info.subject, subject);
    write_info(recorder, info);
}

void recorder_add_wire(struct recorder *recorder, const struct wire_entry *entry)
{
    struct wire_entry stored = *entry;
    stored.time_s -= recorder->start_s;
    if (is_within_limit(stored.time_s))
        wire_log_add(journal_rows(recorder->journal, PART_WIRE), &stored);
}

void recorder_add_sample(struct recorder *recorder, const struct sample *sample)
{
    struct sample stored = *sample;
    stored.time_s = number_round(sample->time_s - recorder->start_s, 4);
    if (!is_within_limit(stored.time_s))
        return;
    if (recorder->has_intervals && sample->interval_s > 0)
        interval_row_write(journal_rows(recorder->journal, PART_PLETH), &stored);
    else if (!recorder->has_intervals && sample_has_wave(sample))
        pleth_row_write(journal_rows(recorder->journal, PART_PLETH), &stored, recorder->has_light);
}

void recorder_add_event(struct recorder *recorder, const struct event *event)
{
    struct events *events = &recorder->events;
    struct event stored = *event;
    stored.time_s = number_round(fmax(event->time_s - recorder->start_s, 0), 3);
    event_write(journal_rows(recorder->journal, PART_EVENTS), &stored);
    if (!event_is_of_test(event))
        return;
    events_add(events, stored.time_s, stored.kind, stored.text);
    free(recorder->phases.items);
    recorder->phases = events_phases(events, INFINITY);
    if (event->kind == EVENT_PHASE || event->kind == EVENT_ANSWER)
        return;
    if (recorder->in_test)
        recorder->test_ended_s = stored.time_s;
    recorder->in_test = event->kind == EVENT_TEST;
    recorder->tests_begun += recorder->in_test;
}

bool recorder_outcome_is_pending(const struct recorder *recorder)
{
    return recorder->outcomes.count + recorder->in_test < recorder->tests_begun;
}

static void conclude_tests(struct recorder *recorder)
{
    struct test_outcomes *outcomes = &recorder->outcomes;
    size_t written = outcomes->count;
    results_add_tests(outcomes, recorder->tests_begun - recorder->in_test, &recorder->trend,
                      &recorder->events, &recorder->beats);
    if (written && written < outcomes->count && outcomes->items[written].attempt > 1) {
        journal_clear(recorder->journal, PART_RESULTS); /* the earlier attempt has a new name */
        write_heading(recorder, PART_RESULTS, RESULTS_HEADING);
        written = 0;
    }
    for (; written < outcomes->count; written++)
        results_write(journal_rows(recorder->journal, PART_RESULTS), outcomes->items[written].name,
                      &outcomes->items[written].results);
    if (!needs_history(recorder))
        recorder->trend.count = recorder->beats.count = 0;
}

void recorder_step(struct recorder *recorder, double settled_s)
{
    double time_s = settled_s - recorder->start_s;
    if (recorder_outcome_is_pending(recorder) && time_s > recorder->test_ended_s + BEAT_DELAY_S)
        conclude_tests(recorder);
    journal_step(recorder->journal);
}

bool recorder_close(struct recorder *recorder, struct error *error)
{
    recorder->in_test = false; /* a replay may break off in the middle of one */
    conclude_tests(recorder);
    AUTO_FREE struct results whole = trend_stats_results(&recorder->whole);
    results_add_variability(
        &whole, variability_of(&recorder->variability, (double)recorder->whole.rows), NULL);
    results_write(journal_rows(recorder->journal, PART_RESULTS), RESULTS_WHOLE_SESSION, &whole);
    if (!*recorder->info.device)
        write_heading(recorder, PART_PLETH, PLETH_HEADING(false));
    bool good = journal_close(recorder->journal, error);

    events_free(&recorder->events);
    test_outcomes_free(&recorder->outcomes);
    free(recorder->phases.items);
    free(recorder->trend.items);
    free(recorder->beats.items);
    free(recorder);
    return good;
}

const struct test_outcomes *recorder_outcomes(const struct recorder *recorder)
{
    return &recorder->outcomes;
}

double recorder_start_s(const struct recorder *recorder)
{
    return recorder->start_s;
}

const struct journal *recorder_journal(const struct recorder *recorder)
{
    return recorder->journal;
}

bool recorder_move(struct recorder *recorder, const char *folder, struct error *error)
{
    return journal_move(recorder->journal, folder, error);
}
