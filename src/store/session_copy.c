#include "store/session_copy.h"

#include "base/os/file.h"
#include "exercise/results.h"
#include "store/session/parts.h"

enum { FLUSH_SIZE = 64 * 1024 };

struct copying {
    const struct recording *recording;
    const struct events *events;
    struct rows rows;
    FILE *draft;
};

static void write_info(struct copying *copying)
{
    row_heading(&copying->rows, SESSION_INFO_HEADING);
    session_info_write(&copying->rows, &copying->recording->info, &SESSION_INFO_UNKNOWN);
    row_text(&copying->rows, "annotated_from");
    row_text(&copying->rows, file_name(copying->recording->path));
    row_end(&copying->rows);
}

static void write_trend(struct copying *copying)
{
    const struct added_channels *added = &copying->recording->info.channels;
    AUTO_FREE struct phase_spans phases = events_phases(copying->events, INFINITY);
    trend_write_heading(&copying->rows, TREND_HEADING, added);
    FOR_EACH (row, &copying->recording->trend)
        trend_row_write(&copying->rows, row, phase_at(&phases, row->time_s), added);
}

static void write_events(struct copying *copying)
{
    row_heading(&copying->rows, EVENTS_HEADING);
    FOR_EACH (event, copying->events)
        event_write(&copying->rows, event);
}

static void write_results(struct copying *copying)
{
    const struct recording *recording = copying->recording;
    struct test_outcomes tests =
        results_of_tests(&recording->trend, copying->events, &recording->beats);
    AUTO_FREE struct results whole =
        results_between(&recording->trend, &recording->beats, recording->from_s, recording->to_s);
    row_heading(&copying->rows, RESULTS_HEADING);
    FOR_EACH (test, &tests)
        results_write(&copying->rows, test->name, &test->results);
    results_write(&copying->rows, RESULTS_WHOLE_SESSION, &whole);
    test_outcomes_free(&tests);
}

static void write_sample(void *context, const struct sample *sample)
{
    struct copying *copying = context;
    pleth_row_write(&copying->rows, sample, copying->recording->has_light);
    if (copying->rows.text.size >= FLUSH_SIZE)
        rows_flush(&copying->rows, copying->draft);
}

/* The files that are not here hold what the device sent, and are carried over as they are. */
static void (*const WRITERS[PART_COUNT])(struct copying *) = {[PART_INFO] = write_info,
                                                              [PART_TREND] = write_trend,
                                                              [PART_EVENTS] = write_events,
                                                              [PART_RESULTS] = write_results};

static bool draft_part(struct copying *copying, enum session_part part, struct error *error)
{
    bool is_read = true;
    if (WRITERS[part]) {
        WRITERS[part](copying);
    } else {
        row_heading(&copying->rows, PLETH_HEADING(copying->recording->has_light));
        is_read = recording_read_wave(copying->recording, -INFINITY, INFINITY, write_sample,
                                      copying, error);
    }
    rows_flush(&copying->rows, copying->draft);
    rows_free(&copying->rows);
    return is_read && ((fflush(copying->draft) == 0 && !ferror(copying->draft)) ||
                       FAIL_ERRNO(error, P_tmpdir));
}

static bool write_part(struct copying copying, const char *folder, enum session_part part,
                       struct error *error)
{
    AUTO_FREE char *path = part_path(folder, part);
    AUTO_FREE char *original = part_path(copying.recording->path, part);
    bool is_carried = !WRITERS[part] && file_is_regular(original);
    if (!is_carried && !WRITERS[part] && part != PART_PLETH)
        return true;
    if (!(copying.draft = is_carried ? fopen(original, "rbe") : tmpfile()))
        return FAIL_ERRNO(error, is_carried ? original : P_tmpdir);
    bool is_written = is_carried || draft_part(&copying, part, error);
    is_written = is_written && fseek(copying.draft, 0, SEEK_SET) == 0 &&
                 file_make_parents(path, error) && file_replace_from(path, copying.draft, error);
    fclose(copying.draft);
    return is_written;
}

bool session_copy_write(const struct recording *recording, const struct events *events,
                        const char *folder, struct error *error)
{
    for (enum session_part part = 0; part < PART_COUNT; part++) {
        AUTO_FREE char *path = part_path(folder, part);
        if (file_exists(path))
            return FAIL(error, _("%s already holds a session; choose another folder"), folder);
    }
    for (enum session_part part = PART_COUNT; part-- > 0;)
        if (!write_part((struct copying){recording, .events = events}, folder, part, error))
            return false;
    return true;
}

bool session_copy_update(const struct recording *copy, const struct events *events,
                         struct error *error)
{
    struct copying copying = {copy, .events = events};
    return write_part(copying, copy->path, PART_EVENTS, error) &&
           write_part(copying, copy->path, PART_TREND, error) &&
           write_part(copying, copy->path, PART_RESULTS, error);
}

char *session_copy_folder(const struct recording *recording, const char *parent)
{
    AUTO_FREE char *stem = recording->is_session ? text_duplicate(file_name(recording->path))
                                                 : file_stem(recording->path);
    char *folder = text_format("%s/%s", parent, stem);
    for (int number = 2; file_exists(folder); number++) {
        free(folder);
        folder = text_format("%s/%s-%d", parent, stem, number);
    }
    return folder;
}
