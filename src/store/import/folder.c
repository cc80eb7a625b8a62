#include "store/import/folder.h"

#include <errno.h>
#include <string.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/file.h"
#include "store/import/source.h"
#include "store/import/stored.h"
#include "store/session/parts.h"

struct folder {
    struct recording *recording;
    char *paths[PART_COUNT]; /* NULL for a file that is missing */
};

/* Why a file that is there cannot be read is for its reader to say. */
bool folder_file_is_present(const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return errno != ENOENT && errno != ENOTDIR;
    char start[BUFSIZ];
    size_t size = fread(start, 1, sizeof start, file);
    fclose(file);
    return size == sizeof start || memchr(start, '\n', size) || memchr(start, '\r', size);
}

static char *present_path(const char *folder, enum session_part part)
{
    char *path = part_path(folder, part);
    if (folder_file_is_present(path))
        return path;
    free(path);
    return NULL;
}

static enum session_part part_at(const char *folder, const char *path)
{
    enum session_part part = PART_INFO;
    for (; part < PART_COUNT; part++) {
        char *own = part_path(folder, part);
        bool is_same = file_is_same(own, path);
        free(own);
        if (is_same)
            break;
    }
    return part;
}

char *folder_find(const char *path)
{
    if (file_is_folder(path)) {
        size_t length = strlen(path);
        while (length > 1 && path[length - 1] == '/')
            length--;
        return text_format("%.*s", (int)length, path);
    }
    char *folder = file_parent(path);
    struct session_info info;
    struct error ignored;
    if (part_at(folder, path) < PART_COUNT && session_info_read(folder, &info, &ignored))
        return folder;
    free(folder);
    return NULL;
}

/* The options for other programs' tables do not apply to the bench's own. */
static struct feed feed_for(const struct folder *folder, enum session_part part)
{
    struct feed feed = folder->recording->source->feed;
    feed.path = feed.name = folder->paths[part];
    feed.is_own = true;
    feed.options.rate_hz = 0;
    feed.options.time_unit = UNIT_NONE;
    memset(feed.options.columns, 0, sizeof feed.options.columns);
    return feed;
}

static bool read_stored(const struct folder *folder, bool reads_trend, struct error *error)
{
    struct recording *recording = folder->recording;
    struct feed events = feed_for(folder, PART_EVENTS), trend = feed_for(folder, PART_TREND);
    if (events.path && !stored_read_events(&events, &recording->events, error))
        return false;
    return !reads_trend || stored_read_trend(&trend, &recording->trend,
                                             events.path ? NULL : &recording->events, error);
}

static void choose_samples(struct folder *folder, enum session_part part)
{
    struct recording_source *source = folder->recording->source;
    const struct session_info *info = &folder->recording->info;
    source->feed = feed_for(folder, part);
    source->path = folder->paths[part];
    folder->paths[part] = NULL;
    source->import = part == PART_WIRE ? import_wire_log : import_table;
    source->feed.setup.wave_rate_hz = info->wave_rate_hz;
    source->feed.setup.pleth_low = info->pleth_low;
    source->feed.setup.pleth_high = info->pleth_high;
}

/* PART_COUNT if the stored trend is all that there is to read. */
static enum session_part part_with_samples(const struct folder *folder, enum session_part named,
                                           bool has_trend)
{
    const struct recording *recording = folder->recording;
    if (recording->source->feed.options.device)
        return PART_WIRE;
    if (named == PART_PLETH || named == PART_WIRE)
        return named;
    if (folder->paths[PART_PLETH] && (has_trend || !folder->paths[PART_WIRE]))
        return PART_PLETH;
    bool needs_wire = !has_trend || recording->info.wave_rate_hz > 0;
    return folder->paths[PART_WIRE] && needs_wire ? PART_WIRE : PART_COUNT;
}

static void note_missing(const struct folder *folder)
{
    const struct feed *feed = &folder->recording->source->feed;
    if (!folder->paths[PART_INFO])
        feed_note(feed, _("no session.csv, so the start, the subject and the device are unknown"));
    if (!folder->paths[PART_TREND])
        feed_note(feed, _("no trend.csv, so the trend is worked out anew"));
    if (!folder->paths[PART_EVENTS])
        feed_note(feed, _("no events.csv, so the tests and the marks are unknown"));
}

/* The log only stood in for pleth.csv, and its profile may be on another computer. */
static bool go_without_wave(struct recording *recording, struct error *cause)
{
    feed_note(&recording->source->feed, _("the waveform is left out: %s"), cause->text);
    *cause->text = '\0';
    recording->wave_rate_hz = 0;
    recording->has_pleth = recording->has_light = false;
    recording->beats.count = 0;
    return true;
}

static bool read_parts(struct folder *folder, enum session_part named, struct error *error)
{
    struct recording *recording = folder->recording;
    const struct recording_options *options = &recording->source->feed.options;
    bool has_trend = folder->paths[PART_TREND] != NULL;
    if (folder->paths[PART_INFO] && !session_info_read(recording->path, &recording->info, error))
        return false;
    enum session_part samples = part_with_samples(folder, named, has_trend);
    if (samples == PART_COUNT && !has_trend)
        return FAIL(error, _("%s: not a session; it has no trend.csv, pleth.csv or wire.csv"),
                    recording->path);
    if (samples < PART_COUNT && !folder->paths[samples])
        return FAIL(error, _("%s: its %s is missing or empty"), recording->path,
                    PART_NAMES[samples]);
    note_missing(folder);
    bool reads_trend = has_trend && !options->device && named != PART_PLETH && named != PART_WIRE;
    if (!read_stored(folder, reads_trend, error))
        return false;
    if (samples == PART_COUNT)
        return true;
    choose_samples(folder, samples);
    if (!reads_trend)
        return source_track(recording, ROWS_WANTED, error);
    if (source_track(recording, options->curve ? ROWS_RECALIBRATED : ROWS_STORED, error))
        return true;
    return samples == PART_WIRE && !options->curve && go_without_wave(recording, error);
}

bool folder_read(struct recording *recording, const char *named, struct error *error)
{
    struct folder folder = {.recording = recording};
    for (enum session_part part = PART_INFO; part < PART_COUNT; part++)
        folder.paths[part] = present_path(recording->path, part);
    bool fine = read_parts(&folder, part_at(recording->path, named), error);
    for (enum session_part part = PART_INFO; part < PART_COUNT; part++)
        free(folder.paths[part]);
    return fine;
}
