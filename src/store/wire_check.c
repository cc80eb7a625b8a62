#include "store/wire_check.h"

#include "base/os/file.h"
#include "store/session/parts.h"

enum {
    SLACK_S = 2,     /* between the times that a sample got live and gets from the log */
    LOST_END_S = 10, /* a crash may leave one file longer than the other */
    FEWEST_WRONG_COMPUTED = 5
};

static const enum channel CHECKED[] = {CHANNEL_SPO2, CHANNEL_HR};
static const double ROUNDING = 0.51;

/* The bench's own readings depend on its release, so they need only be near. */
static const double COMPUTED_SHARE[] = {0.03, 0.1};

/* The readings that the log has in one second. */
struct logged_second {
    double low[COUNT_OF(CHECKED)], high[COUNT_OF(CHECKED)], sum;
    bool has_frames;
};

struct logged {
    struct logged_seconds ARRAY_OF(struct logged_second) seconds;
    double stale_s;
    bool is_computed;
};

static void take_sample(void *context, const struct sample *sample)
{
    struct logged *logged = context;
    if (!(sample->time_s >= 0))
        return;
    while ((double)logged->seconds.count <= sample->time_s)
        ARRAY_PUSH(&logged->seconds, (struct logged_second){{NAN, NAN}, {NAN, NAN}, 0, false});
    struct logged_second *second = &logged->seconds.items[(size_t)sample->time_s];
    second->has_frames = true;
    for (size_t i = 0; i < COUNT_OF(CHECKED); i++) {
        double value = sample->values[CHECKED[i]];
        double margin = logged->is_computed ? COMPUTED_SHARE[i] * value : ROUNDING;
        second->low[i] = fmin(second->low[i], value - margin);
        second->high[i] = fmax(second->high[i], value + margin);
    }
    double value = sample_has_wave(sample) ? sample_height(sample) : sample->hr;
    second->sum = sample_has_wave(sample) ? second->sum + value
                  : isnan(value)          ? second->sum
                                          : value;
}

/* A device's own readings need no analysis of the wave, which would take most of the time. */
static bool read_readings(const struct recording *session, const char *wire, const char *device,
                          struct logged *logged, bool *simulated, struct error *error)
{
    struct feed feed = {.path = wire,
                        .name = wire,
                        .is_own = true,
                        .until_s = INFINITY,
                        .on_sample = take_sample,
                        .context = logged,
                        .info = session->info};
    feed.info.simulated = false; /* the log alone is to tell */
    text_copy(feed.info.device, sizeof feed.info.device, device);
    bool read = import_wire_log(&feed, error);
    logged->stale_s = tracker_stale_s(&feed.setup);
    *simulated |= feed.info.simulated;
    return read;
}

static bool read_computed(const struct recording *session, const char *wire, struct logged *logged,
                          bool *simulated, struct error *error)
{
    struct recording_options options = {.curve = session->feed.options.curve};
    struct recording *again = recording_open(wire, &options, error);
    if (!again)
        return false;
    FOR_EACH (row, &again->trend) {
        struct sample sample = sample_empty(row->time_s, row->status);
        sample.spo2 = trend_row_trusted(row, CHANNEL_SPO2);
        sample.hr = trend_row_trusted(row, CHANNEL_HR);
        take_sample(logged, &sample);
    }
    *simulated |= again->info.simulated;
    recording_close(again);
    return true;
}

/* Where the log has no frames it cannot tell, as for a device that was later exchanged. */
static bool is_wrong(const struct logged *logged, const struct trend_row *row)
{
    bool is_blank = isnan(row->spo2) && isnan(row->hr);
    double count = (double)logged->seconds.count;
    if (row->time_s > count + fmax(logged->stale_s, LOST_END_S))
        return !is_blank;
    size_t first = (size_t)number_clamp(row->time_s - logged->stale_s - SLACK_S, 0, count);
    size_t end = (size_t)number_clamp(row->time_s + SLACK_S, 0, count), heard = 0;
    for (size_t i = 0; i < COUNT_OF(CHECKED); i++) {
        double low = NAN, high = NAN, value = TREND_VALUE(row, CHECKED[i]);
        for (size_t second = first; second < end; second++) {
            low = fmin(low, logged->seconds.items[second].low[i]);
            high = fmax(high, logged->seconds.items[second].high[i]);
            heard += isnan(logged->seconds.items[second].low[i]) ? 0 : 1;
        }
        if ((value < low || value > high) && !(logged->is_computed && trend_row_is_poor(row)))
            return true;
    }
    if (logged->is_computed || first == 0 || end == logged->seconds.count)
        return false;
    for (size_t second = first; second < end; second++)
        if (!logged->seconds.items[second].has_frames)
            return false;
    return heard == (is_blank ? COUNT_OF(CHECKED) * (end - first) : 0);
}

static void note_if_wrong(const struct logged *logged, const struct trend_row *row,
                          struct wire_check *check)
{
    if (is_wrong(logged, row) && !check->wrong_rows++)
        check->first_wrong_s = row->time_s;
}

/* A second without a row counts as a blank one. */
static void compare(const struct trend *trend, const struct logged *logged,
                    struct wire_check *check)
{
    check->wrong_rows = 0;
    FOR_EACH (row, trend)
        note_if_wrong(logged, row, check);
    for (size_t second = 1; second + LOST_END_S < logged->seconds.count; second++) {
        struct trend_row missing = trend_row_empty((double)second, STATUS_NO_DATA);
        if (trend_index(trend, missing.time_s) == trend_index(trend, missing.time_s + 1))
            note_if_wrong(logged, &missing, check);
    }
    if (logged->is_computed && check->wrong_rows < FEWEST_WRONG_COMPUTED)
        check->wrong_rows = 0;
}

static bool names_simulator(const struct session_info *info)
{
    struct error gone;
    struct profile *profile = *info->device ? profile_load(info->device, &gone) : NULL;
    bool simulated = text_equal(info->port, "demo") || (profile && profile->simulated);
    profile_free(profile);
    return simulated;
}

static bool check_trend(const struct recording *session, const char *wire, const char *device,
                        struct wire_check *check, struct error *error)
{
    struct logged logged = {0};
    FOR_EACH (row, &session->trend)
        logged.is_computed |= row->computed && *device;
    bool read = logged.is_computed
                    ? read_computed(session, wire, &logged, &check->simulated, error)
                    : read_readings(session, wire, device, &logged, &check->simulated, error);
    if (read) {
        compare(&session->trend, &logged, check);
        check->outline.count = 0;
        FOR_EACH (second, &logged.seconds)
            ARRAY_PUSH(&check->outline, second->sum);
    }
    free(logged.seconds.items);
    return read;
}

bool wire_check_session(const struct recording *session, struct wire_check *check,
                        struct error *error)
{
    *check = (struct wire_check){.simulated =
                                     session->info.simulated || names_simulator(&session->info)};
    AUTO_FREE char *wire = part_path(session->path, PART_WIRE);
    if (!file_exists(wire))
        return FAIL(error, "%s", _("it has no wire.csv"));
    bool read = check_trend(session, wire, session->info.device, check, error);
    if (read && (!check->wrong_rows || check->simulated))
        return true;

    /* session.csv may name another device in order to hide the simulator. */
    struct wire_check detected = {0};
    struct error ignored;
    if (!check_trend(session, wire, "", &detected, &ignored) || !detected.simulated) {
        free(detected.outline.items);
        check->simulated |= detected.simulated;
        return read;
    }
    free(check->outline.items);
    *check = detected;
    return true;
}
