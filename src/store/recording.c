#include "store/recording.h"

#include "base/os/file.h"
#include "store/recording_source.h"
#include "store/session/reader.h"

/* By contents and not by name. What is none of these gets a table's advice. */
static importer *choose_importer(const struct feed *feed)
{
    if (import_binary_recognises(feed->path))
        return import_binary;
    return import_wire_log_recognises(feed) ? import_wire_log : import_table;
}

static bool names_columns(const struct recording_options *options)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (options->columns[column])
            return true;
    return false;
}

static bool read_file(struct recording *recording, struct error *error)
{
    struct recording_source *source = recording->source;
    if (!spool_open(&source->spool, recording->path, error))
        return false;
    if (source->spool.file)
        source->feed.path = source->spool.path;
    if (source->feed.options.device)
        text_copy(recording->info.device, sizeof recording->info.device,
                  source->feed.options.device);
    recording->info.simulated = session_table_is_simulated(source->feed.path);
    const struct feed *feed = &source->feed;
    if (!names_columns(&feed->options) && session_table_is_trend(feed->path))
        return session_read_trend(
            (struct trend_source){feed->path, feed->name, feed->options.notes, NULL},
            &recording->trend, &recording->events, error);
    source->import = choose_importer(&source->feed);
    return recording_track(recording, ROWS_WANTED, error);
}

static bool find_span(struct recording *recording, struct error *error)
{
    const struct trend *trend = &recording->trend;
    if (trend->count) {
        recording->from_s = fmin(recording->from_s, trend->items[0].time_s);
        recording->to_s = fmax(recording->to_s, trend->items[trend->count - 1].time_s);
    }
    if (!isnan(recording->from_s))
        return true;
    /* A session that was cut short in its first second is still a session. */
    recording->from_s = recording->to_s = 0;
    return recording->is_session ||
           FAIL(error, _("%s: no rows of data under the header"), recording->source->feed.name);
}

/* The session that `path` is, or is one of the files of; else NULL. */
static char *find_folder(const char *path)
{
    if (file_is_folder(path)) {
        size_t length = strlen(path);
        while (length > 1 && path[length - 1] == '/')
            length--;
        return text_format("%.*s", (int)length, path);
    }
    char *session = file_exists(path) ? session_of_part(path) : NULL, *parent = file_parent(path);
    AUTO_FREE char *info = part_path(parent, PART_INFO);
    bool is_part = session && file_is_same(session, parent) && file_exists(info);
    free(session);
    if (is_part)
        return parent;
    free(parent);
    return NULL;
}

static struct recording *recording_new(const char *path, const struct recording_options *options)
{
    struct recording *recording = NEW(struct recording);
    char *folder = find_folder(path);
    *recording = (struct recording){.path = folder ? folder : text_duplicate(path),
                                    .info = {.pleth_low = NAN, .pleth_high = NAN},
                                    .from_s = NAN,
                                    .to_s = NAN,
                                    .is_session = folder != NULL,
                                    .source = NEW(struct recording_source)};
    recording->source->feed =
        (struct feed){.path = recording->path,
                      .name = text_equal(path, "-") ? _("standard input") : recording->path,
                      .options = *options,
                      .until_s = INFINITY,
                      .setup = {.pleth_low = NAN, .pleth_high = NAN}};
    return recording;
}

struct recording *recording_open(const char *path, const struct recording_options *options,
                                 struct error *error)
{
    struct recording *recording = recording_new(path, options);
    bool read = recording->is_session
                    ? recording_read_folder(
                          recording, file_is_folder(path) ? PART_COUNT : part_named(path), error)
                    : read_file(recording, error);
    if (read && find_span(recording, error))
        return recording;
    spool_blame(&recording->source->spool, recording->source->feed.name, error);
    recording_close(recording);
    return NULL;
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    spool_close(&recording->source->spool);
    free(recording->source->path);
    free(recording->source);
    free(recording->trend.items);
    free(recording->beats.items);
    events_free(&recording->events);
    free(recording->path);
    free(recording);
}
