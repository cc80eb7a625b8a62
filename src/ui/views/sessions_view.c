/* The list of past sessions. It is read in the background, since the folder may be on a slow
 * stick while a recording runs. */

#include "base/core/charset.h"
#include "base/os/clock.h"
#include "base/os/file.h"
#include "base/os/worker.h"
#include "store/archive.h"
#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/views/sessions/review.h"
#include "ui/views/tabs.h"

static const double LIST_EVERY_S = 3;
enum { NAME_COLUMNS = 26, DETAIL_ROWS = 2 };

struct session_list {
    struct menu menu; /* first, for menu_move(); its values are paths */
    struct app *app;
    char *folder; /* the user's choice; NULL to follow the app's */
    struct archive archive;
    struct names files;  /* the other files that may be recordings, listed after the sessions */
    struct names ticked; /* paths, for a comparison */
    bool is_listed;

    struct worker *worker;
    char *listing; /* the folder that the worker has in hand, or NULL */
    struct archive fresh;
    struct names fresh_files;
    double list_at_s;
};

static void *open_list(struct app *app)
{
    struct session_list *list = NEW(struct session_list);
    list->app = app;
    return list;
}

static void close_list(void *state)
{
    struct session_list *list = state;
    if (list->worker)
        worker_free(list->worker);
    archive_free(&list->archive);
    archive_free(&list->fresh);
    menu_clear(&list->menu);
    names_free(&list->ticked);
    names_free(&list->files);
    names_free(&list->fresh_files);
    free(list->listing);
    free(list->folder);
    free(list);
}

static const char *shown_folder(const struct session_list *list)
{
    return list->folder ? list->folder : list->app->sessions_folder;
}

static bool set_folder(void *context, const char *folder, struct error *error)
{
    struct session_list *list = context;
    AUTO_FREE char *path = dialog_path(folder);
    if (file_is_regular(path)) {
        review_open(list->app, path, NULL);
        return true;
    }
    if (!file_is_folder(path))
        return FAIL(error, _("there is no such folder or file"));
    free(list->folder);
    list->folder = text_duplicate(path);
    list->list_at_s = 0;
    return true;
}

static char **find_tick(const struct session_list *list, const char *path)
{
    FOR_EACH (ticked, &list->ticked)
        if (text_equal(*ticked, path))
            return ticked;
    return NULL;
}

static char *label_of(const char *tick, const char *path)
{
    struct buffer label = {0};
    buffer_add_text(&label, tick);
    AUTO_FREE char *name = charset_decode_names(file_name(path));
    const char *rest = name;
    for (int i = 1; *rest && i < NAME_COLUMNS; i++)
        text_add_character(&label, text_next_character(&rest));
    buffer_add_text(&label, *rest ? glyph(GLYPH_ELLIPSIS) : "");
    return label.data;
}

static void add_item(struct session_list *list, const struct archived *session)
{
    AUTO_FREE char *label =
        label_of(find_tick(list, session->path) ? "[x] " : "[ ] ", session->path);
    AUTO_FREE struct buffer note = {0};
    buffer_printf(&note, "%8s",
                  isnan(session->length_s) ? "" : number_clock(session->length_s).text);
    const char *const parts[] = {session->info.subject,
                                 session->info.simulated ? _("SIMULATED") : "", session->tests};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (*parts[i])
            buffer_printf(&note, "  %s", parts[i]);
    menu_add(&list->menu, label, note.data, session->path);
}

/* The choice stays on its session when others come and go. */
static void fill_menu(struct session_list *list)
{
    AUTO_FREE char *chosen = text_duplicate(menu_value(&list->menu) ? menu_value(&list->menu) : "");
    menu_clear(&list->menu);
    list->menu.chosen = 0;
    FOR_EACH (session, &list->archive)
        add_item(list, session);
    FOR_EACH (path, &list->files) {
        AUTO_FREE char *label = label_of("    ", *path);
        menu_add(&list->menu, label, _("a file"), *path);
    }
    FOR_EACH (item, &list->menu.items)
        if (text_equal(item->value, chosen))
            list->menu.chosen = (size_t)(item - list->menu.items.items);
}

static void toggle_tick(void *state, UNUSED_KEY)
{
    struct session_list *list = state;
    char **tick = find_tick(list, menu_value(&list->menu));
    if (tick) {
        free(*tick);
        list->ticked.count--;
        memmove(tick, tick + 1,
                (size_t)(list->ticked.items + list->ticked.count - tick) * sizeof *tick);
    } else {
        char *path = text_duplicate(menu_value(&list->menu));
        ARRAY_PUSH(&list->ticked, path);
    }
    fill_menu(list);
    menu_move(&list->menu, PRESS_DOWN);
}

/* Recordings come under any name, so only what is surely none is left out. */
static bool may_be_recording(const char *path)
{
    static const char *const DOCUMENTS[] = {".html", ".docx", ".pdf", ".png", ".svg",
                                            ".jpg",  ".zip",  ".ini", ".md"};
    const char *suffix = strrchr(file_name(path), '.');
    for (size_t i = 0; suffix && i < COUNT_OF(DOCUMENTS); i++)
        if (strcasecmp(suffix, DOCUMENTS[i]) == 0)
            return false;
    return file_is_regular(path);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void list_folder(void *context)
{
    struct session_list *list = context;
    list->fresh = archive_list(list->listing);
    struct names names = file_list(list->listing), *files = &list->fresh_files;
    FOR_EACH (name, &names) {
        AUTO_FREE char *path = text_format("%s/%s", list->listing, *name);
        if (may_be_recording(path))
            ARRAY_PUSH(files, text_duplicate(path));
    }
    names_free(&names);
    if (files->count)
        qsort(files->items, files->count, sizeof *files->items, compare_paths);
}

static void take_listing(struct session_list *list)
{
    archive_free(&list->archive);
    list->archive = list->fresh;
    list->fresh = (struct archive){0};
    names_free(&list->files);
    list->files = list->fresh_files;
    list->fresh_files = (struct names){0};
    free(list->listing);
    list->listing = NULL;
    list->is_listed = list->app->stale = true;
    fill_menu(list);
}

/* The list is kept up to date while it is on show. */
static void step(void *state)
{
    struct session_list *list = state;
    bool is_shown = app_shows(list->app, list);
    if (list->listing && !worker_is_busy(list->worker))
        take_listing(list);
    if (!is_shown)
        list->list_at_s = 0;
    if (!is_shown || list->listing || clock_monotonic_s() < list->list_at_s)
        return;
    if (!list->worker)
        list->worker = worker_new();
    list->list_at_s = clock_monotonic_s() + LIST_EVERY_S;
    list->listing = text_duplicate(shown_folder(list));
    worker_start(list->worker, list_folder, list);
}

static bool has_session(const void *state)
{
    const struct session_list *list = state;
    return list->menu.chosen < list->archive.count;
}

static void draw_details(const struct session_list *list, struct area area)
{
    const struct archived *session = &list->archive.items[list->menu.chosen];
    const struct session_info *info = &session->info;
    struct area line = area_take_top(&area, 1);
    draw_text(&line, STYLE_BOLD, " %s", session->path);
    if (strlen(info->start) >= sizeof "2026-09-01T10:15")
        draw_text(&area, STYLE_PLAIN, " %.10s %.5s ", info->start, info->start + 11);
    draw_text(&area, STYLE_PLAIN, " %s  %s  %s", info->device, info->port, info->line);
    if (list->ticked.count)
        draw_right(&area, STYLE_ACCENT, _(" ticked: %zu "), list->ticked.count);
}

static void draw(void *state, struct area area)
{
    const struct session_list *list = state;
    if (has_session(list) && area.height > 3 * DETAIL_ROWS)
        draw_details(list, area_take_bottom(&area, DETAIL_ROWS));
    struct area inside = draw_box(area, STYLE_KEY, _("Sessions"), shown_folder(list));
    menu_draw(&list->menu, inside);
    if (list->is_listed && !list->menu.items.count)
        draw_centred(inside, STYLE_DIM,
                     _("No sessions in this folder yet. Record one with r, or choose another "
                       "folder with c."));
}

static void export_as(void *context, const char *format)
{
    struct session_list *list = context;
    if (menu_value(&list->menu))
        export_task_session(list->app, menu_value(&list->menu), format, RANGE_EMPTY);
}

static void use_choice(void *state, int key)
{
    struct session_list *list = state;
    if (key == 'e')
        export_as(list, "xlsx");
    else if (key == 'f')
        dialog_choose(list->app, _("Export"), export_task_formats(), export_as, list);
    else if (key == 'p')
        export_task_report(list->app, menu_value(&list->menu));
    else
        review_open(list->app, menu_value(&list->menu), NULL);
}

static void compare(void *state, UNUSED_KEY)
{
    struct session_list *list = state;
    export_task_comparison(list->app, &list->ticked, shown_folder(list));
}

static void ask_folder(void *state, UNUSED_KEY)
{
    struct session_list *list = state;
    dialog_ask(list->app,
               (struct question){_("Folder"),
                                 _("Show the sessions in this folder, or open this file:"),
                                 shown_folder(list), set_folder, list});
}

static bool has_choice(const void *state)
{
    return ((const struct session_list *)state)->menu.items.count > 0;
}

static bool can_compare(const void *state)
{
    return ((const struct session_list *)state)->ticked.count > 1;
}

static const struct key_binding KEYS[] = {
    {MENU_KEYS, "↑↓", NULL, N_("move through the list"), menu_move, has_choice},
    {{PRESS_ENTER}, "Enter", N_("Open"), N_("open what is chosen"), use_choice, has_choice},
    {{' '}, N_("Space"), N_("Tick"), N_("tick sessions to compare them"), toggle_tick, has_session},
    {LETTER('p'), N_("Compare"), N_("write a report on the ticked sessions"), compare, can_compare},
    {LETTER('e'), "Excel", N_("export the session or the selection to xlsx"), use_choice,
     has_session},
    {LETTER('p'), N_("Report"), N_("write the report of this session"), use_choice, has_session},
    {LETTER('f'), N_("Export"), N_("export in another format"), use_choice, has_session},
    {LETTER('c'), N_("Folder"), N_("look in another folder, or open a file"), ask_folder, NULL},
    {.name = NULL},
};

/* Often enough that what was read in the background shows at once. */
const struct view_type VIEW_SESSIONS = {.title = N_("Sessions"),
                                        .open = open_list,
                                        .close = close_list,
                                        .step = step,
                                        .draw = draw,
                                        .redraw_s = 0.2,
                                        .keys = KEYS};
