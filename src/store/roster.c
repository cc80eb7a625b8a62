#include "store/roster.h"

#include "base/os/file.h"
#include "store/copies.h"
#include "store/session/parts.h"
#include "store/wire_check.h"

static void tell(const struct roster *roster, const char *note)
{
    if (roster->options.notes.on_note)
        roster->options.notes.on_note(roster->options.notes.context, note);
}

static void add_skipped(void *context, const char *note)
{
    struct roster *roster = context;
    AUTO_FREE char *line = text_format(_("skipped %s"), note);
    ARRAY_PUSH(&roster->skipped, text_duplicate(note));
    tell(roster, line);
}

static void add_finding(void *context, const char *note)
{
    struct roster *roster = context;
    ARRAY_PUSH(&roster->findings, text_duplicate(note));
    tell(roster, note);
}

/* A message about an unpacked session must name the zip file, and not its temporary copy. */
static char *with_name(const char *message, const char *path, const char *name)
{
    const char *at = strstr(message, path);
    return at ? text_format("%.*s%s%s", (int)(at - message), message, name, at + strlen(path))
              : text_duplicate(message);
}

struct roster_opening {
    const struct roster *roster;
    const struct found_session *found;
};

static void pass_note(void *context, const char *note)
{
    const struct roster_opening *opening = context;
    AUTO_FREE char *named = with_name(note, opening->found->path, opening->found->name);
    tell(opening->roster, named);
}

static bool open_found(struct roster *roster, const struct found_session *found,
                       struct error *error)
{
    struct recording_options options = roster->options;
    struct roster_opening opening = {roster, found};
    options.notes = (struct note_sink){pass_note, &opening};
    struct recording *recording = recording_open(found->path, &options, error);
    if (!recording) {
        AUTO_FREE char *named = with_name(error->text, found->path, found->name);
        return text_starts_with(named, found->name) ? FAIL(error, "%s", named)
                                                    : FAIL(error, "%s: %s", found->name, named);
    }
    recording->feed.options.notes = roster->options.notes;
    ARRAY_PUSH(&roster->entries,
               (struct roster_entry){.name = found->name, .recording = recording});
    return true;
}

static int compare_age(const void *left, const void *right)
{
    const struct roster_entry *a = left, *b = right;
    int by_start = strcmp(a->recording->info.start, b->recording->info.start);
    return by_start ? by_start : strcmp(a->name, b->name);
}

/* Learning leaves a folder with a wire log alone, which is a recording when it is named. */
static bool add_input(struct roster *roster, const char *input, struct error *error)
{
    struct found_sessions *found = &roster->search.found;
    size_t first_found = found->count, first = roster->entries.count;
    AUTO_FREE char *wire = part_path(input, PART_WIRE);
    bool is_searched = search_is_needed(input);
    search_input(&roster->search, is_searched && file_exists(wire) ? wire : input);
    for (size_t i = first_found; i < found->count; i++) {
        if (open_found(roster, &found->items[i], error))
            continue;
        if (!is_searched)
            return false;
        add_skipped(roster, error->text);
    }
    if (roster->entries.count > first)
        qsort(&roster->entries.items[first], roster->entries.count - first,
              sizeof *roster->entries.items, compare_age);
    return true;
}

bool roster_open(struct roster *roster, const char *const *inputs, size_t count,
                 const struct recording_options *options, bool is_lenient, struct error *error)
{
    *roster = (struct roster){.options = *options, .search.skipped = {add_skipped, roster}};
    for (size_t i = 0; i < count; i++) {
        if (add_input(roster, inputs[i], error))
            continue;
        if (!is_lenient || count == 1 || !file_exists(inputs[i]))
            return false;
        add_skipped(roster, error->text);
    }
    *error->text = '\0';
    return roster->entries.count ||
           FAIL(error, _("%s: no session that can be read was found"), inputs[0]);
}

void roster_close(struct roster *roster)
{
    FOR_EACH (entry, &roster->entries)
        recording_close(entry->recording);
    free(roster->entries.items);
    names_free(&roster->skipped);
    names_free(&roster->findings);
    search_free(&roster->search);
}

/* Returns the outline of the wire log, which the caller frees. */
static struct doubles check_wire(struct roster *roster, struct roster_entry *entry)
{
    struct note_sink findings = {add_finding, roster};
    struct recording *session = entry->recording;
    struct wire_check check = {0};
    struct error error;
    if (session->is_session && !wire_check_session(session, &check, &error)) {
        AUTO_FREE char *cause = with_name(error.text, session->path, entry->name);
        note_about(findings, entry->name, _("its trend could not be checked: %s"), cause);
    }
    if (check.simulated && !session->info.simulated)
        note_about(findings, entry->name, "%s",
                   _("it came from the simulator, although its session.csv does not say so"));
    if (check.wrong_rows)
        note_about(findings, entry->name,
                   _("its trend does not match its wire log; such seconds: %zu, the first at %s"),
                   check.wrong_rows, number_clock(check.first_wrong_s).text);
    session->info.simulated |= check.simulated;
    entry->edited = check.wrong_rows > 0;
    return check.outline;
}

void roster_check(struct roster *roster)
{
    struct roster_entries *entries = &roster->entries;
    struct copy_finder finder = {0};
    AUTO_FREE size_t *twins = memory_zeroed(entries->count, sizeof *twins);
    for (size_t i = 0; i < entries->count; i++) {
        const struct recording *recording = entries->items[i].recording;
        AUTO_FREE struct doubles outline = check_wire(roster, &entries->items[i]);
        copies_add(&finder, i, &recording->trend, recording->info.start, &outline);
        twins[i] = i;
    }
    copies_find(&finder, twins);
    bool doubts = false;
    for (size_t i = 0; i < entries->count; i++) {
        struct roster_entry *entry = &entries->items[i];
        if ((entry->duplicate = twins[i] != i))
            note_about((struct note_sink){add_finding, roster}, entry->name,
                       _("it has the same data as %s"), entries->items[twins[i]].name);
        doubts |= entry->duplicate || entry->edited || entry->recording->info.simulated;
    }
    if (doubts)
        tell(roster, _(ROSTER_CAVEAT));
}

char *roster_flags(const struct roster_entry *entry, bool as_shown)
{
    const char *const flags[] = {entry->recording->info.simulated ? N_("simulated") : NULL,
                                 entry->duplicate ? N_("duplicate") : NULL,
                                 entry->edited ? N_("edited") : NULL};
    AUTO_FREE struct buffer list = {0};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i])
            buffer_add_item(&list, as_shown ? ", " : " ", as_shown ? _(flags[i]) : flags[i]);
    return text_duplicate(buffer_text(&list));
}
