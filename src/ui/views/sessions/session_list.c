#include "ui/views/sessions/session_list.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "base/os/file.h"
#include "base/os/worker.h"

static const double LIST_EVERY_S = 3;
enum { NAME_COLUMNS = 26, DETAIL_ROWS = 2 };

void session_list_close(struct session_list *list)
{
    if (list->worker)
        worker_free(list->worker);
    archive_free(&list->archive);
    archive_free(&list->fresh);
    menu_clear(&list->menu);
    names_free(&list->ticked);
    free(list->listing);
    free(list->folder);
}

bool session_is_running(const struct app *app, const char *path)
{
    const struct recorder *recorder = app->live->recorder;
    return recorder && file_is_same(journal_folder(recorder_journal(recorder)), path);
}

const char *session_list_folder(const struct session_list *list)
{
    return list->folder ? list->folder : list->app->sessions_folder;
}

bool session_list_set_folder(struct session_list *list, const char *folder, struct error *error)
{
    char *path = file_expand_home(folder);
    if (!file_is_folder(path)) {
        free(path);
        return FAIL(error, _("there is no such folder"));
    }
    free(list->folder);
    list->folder = path;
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

static void add_item(struct session_list *list, const struct archived *session)
{
    struct buffer label = {0}, note = {0};
    buffer_printf(&label, "[%c] ", find_tick(list, session->path) ? 'x' : ' ');
    const char *rest = session->name;
    for (int i = 1; *rest && i < NAME_COLUMNS; i++)
        text_add_character(&label, text_next_character(&rest));
    buffer_add_text(&label, *rest ? glyph(GLYPH_ELLIPSIS) : "");
    buffer_printf(&note, "%8s",
                  isnan(session->length_s) ? "" : number_clock(session->length_s).text);
    const char *const parts[] = {session->info.subject,
                                 session->info.simulated ? _("SIMULATED") : "", session->tests};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (*parts[i])
            buffer_printf(&note, "  %s", parts[i]);
    menu_add(&list->menu, label.data, note.data, session->path);
    buffer_free(&label);
    buffer_free(&note);
}

/* The choice stays on its session when others come and go. */
static void fill_menu(struct session_list *list)
{
    char *chosen = text_duplicate(menu_value(&list->menu) ? menu_value(&list->menu) : "");
    menu_clear(&list->menu);
    list->menu.chosen = 0;
    FOR_EACH (session, &list->archive) {
        if (text_equal(session->path, chosen))
            list->menu.chosen = list->menu.items.count;
        add_item(list, session);
    }
    free(chosen);
}

void session_list_tick(struct session_list *list)
{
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
}

static void list_folder(void *context)
{
    struct session_list *list = context;
    list->fresh = archive_list(list->listing);
}

static void take_listing(struct session_list *list)
{
    archive_free(&list->archive);
    list->archive = list->fresh;
    list->fresh = (struct archive){0};
    free(list->listing);
    list->listing = NULL;
    list->is_listed = list->app->stale = true;
    fill_menu(list);
}

void session_list_step(struct session_list *list, bool is_shown)
{
    if (list->listing && !worker_is_busy(list->worker))
        take_listing(list);
    if (!is_shown)
        list->list_at_s = 0;
    if (!is_shown || list->listing || clock_monotonic_s() < list->list_at_s)
        return;
    if (!list->worker)
        list->worker = worker_new();
    list->list_at_s = clock_monotonic_s() + LIST_EVERY_S;
    list->listing = text_duplicate(session_list_folder(list));
    worker_start(list->worker, list_folder, list);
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

void session_list_draw(const struct session_list *list, struct area area)
{
    if (list->archive.count && area.height > 3 * DETAIL_ROWS)
        draw_details(list, area_take_bottom(&area, DETAIL_ROWS));
    struct area inside = draw_box(area, STYLE_KEY, _("Sessions"), session_list_folder(list));
    menu_draw(&list->menu, inside);
    if (list->is_listed && !list->archive.count)
        draw_centred(inside, STYLE_DIM,
                     _("No sessions in this folder yet. Record one with r, or choose another "
                       "folder with c."));
}
