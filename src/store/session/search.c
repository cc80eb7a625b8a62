#include "store/session/search.h"

#include "base/core/charset.h"
#include "base/os/file.h"
#include "base/os/scratch.h"
#include "store/session/parts.h"

enum { DEEPEST = 24 };

struct search_place {
    struct session_search *search;
    struct names *visited; /* real paths, since links may lead in circles */
    const char *path, *name;
    int depth;
    bool in_session;       /* whose other files are its owner's business */
    bool in_named_session; /* which the user asked for alone */
};

static void visit(struct search_place place);

static void skip(const struct search_place *place, const char *cause)
{
    AUTO_FREE char *name = charset_printable(place->name, "");
    note_about(place->search->skipped, name, "%s", cause);
}

static void add_found(struct session_search *search, const char *path, const char *name)
{
    ARRAY_PUSH(&search->found,
               (struct found_session){text_duplicate(path), charset_printable(name, "")});
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static bool is_first_visit(const struct search_place *place)
{
    AUTO_FREE char *real = file_resolve(place->path);
    FOR_EACH (earlier, place->visited)
        if (text_equal(*earlier, real))
            return false;
    ARRAY_PUSH(place->visited, text_duplicate(real));
    return true;
}

/* NOLINTBEGIN(misc-no-recursion): no deeper than DEEPEST */
static void visit_folder(struct search_place place)
{
    bool is_session = folder_is_session(place.path);
    if (is_session && place.in_named_session)
        skip(&place, _("it lies inside the session that was named; name it too"));
    else if (is_session)
        add_found(place.search, place.path, place.name);
    struct names names = file_list(place.path);
    if (names.count)
        qsort(names.items, names.count, sizeof *names.items, compare_names);
    else if (!place.in_session)
        skip(&place, _("it is empty, or cannot be read"));
    FOR_EACH (name, &names) {
        AUTO_FREE char *path = text_format("%s/%s", place.path, *name);
        AUTO_FREE char *shown = text_format("%s/%s", place.name, *name);
        bool is_reference = is_session && strcasecmp(*name, REFERENCE_FOLDER) == 0;
        if (!is_reference && !text_equal(*name, "__MACOSX"))
            visit((struct search_place){place.search, place.visited, path, shown, place.depth + 1,
                                        place.in_session || is_session,
                                        place.in_named_session || (is_session && !place.depth)});
    }
    names_free(&names);
}

static void skip_entry(void *context, const char *note)
{
    const struct search_place *place = context;
    AUTO_FREE char *line = text_format("%s/%s", place->name, note),
                   *safe = charset_printable(line, "");
    struct note_sink skipped = place->search->skipped;
    if (skipped.on_note)
        skipped.on_note(skipped.context, safe);
}

/* The folder is named after the zip file, since a session without a subject goes by its folder. */
static void visit_zip(struct search_place place)
{
    struct session_search *search = place.search;
    struct error error;
    if (!search->scratch && !(search->scratch = scratch_make(&error))) {
        skip(&place, error.text);
        return;
    }
    AUTO_FREE char *folder =
        text_format("%s/%zu/%s", search->scratch, search->zips++, file_name(place.path));
    if (!unzip_sessions(place.path, folder, &search->unpacked,
                        (struct note_sink){skip_entry, &place}, &error)) {
        skip(&place, error.text);
        return;
    }
    place.path = folder;
    place.depth++;
    visit_folder(place);
}

static void visit(struct search_place place)
{
    bool is_folder = file_is_folder(place.path);
    bool is_zip = unzip_has_suffix(place.path) && file_is_regular(place.path);
    if (!is_folder && !is_zip) {
        if (!place.in_session)
            skip(&place, _("it is neither a session nor a zip file"));
    } else if (place.depth > DEEPEST) {
        skip(&place, _("it lies too deep"));
    } else if (!is_first_visit(&place)) {
        skip(&place, _("it has been read already, under another name"));
    } else if (is_folder) {
        visit_folder(place);
    } else if (place.in_named_session) {
        skip(&place, _("it lies inside the session that was named; name it too"));
    } else {
        visit_zip(place);
    }
}
/* NOLINTEND(misc-no-recursion) */

bool search_is_needed(const char *input)
{
    if (!file_is_folder(input))
        return unzip_has_suffix(input) && file_is_regular(input);
    return !folder_is_session(input);
}

void search_input(struct session_search *search, const char *input)
{
    AUTO_FREE char *path = text_duplicate(input);
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';)
        path[--length] = '\0';
    struct names visited = {0};
    if (file_is_folder(path) || search_is_needed(path))
        visit((struct search_place){search, &visited, path, path, .depth = 0});
    else
        add_found(search, path, path);
    names_free(&visited);
}

void search_free(struct session_search *search)
{
    FOR_EACH (found, &search->found) {
        free(found->path);
        free(found->name);
    }
    free(search->found.items);
    scratch_remove(search->scratch);
}
