#include "ui/sessions/shelf.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "base/core/text.h"
#include "base/os/file.h"
#include "base/os/worker.h"

static const double LIST_EVERY_S = 3;
enum { NAME_COLUMNS = 26, DETAIL_ROWS = 2 };

void shelf_close(struct shelf *shelf)
{
    if (shelf->worker)
        worker_free(shelf->worker);
    archive_free(&shelf->archive);
    archive_free(&shelf->fresh);
    menu_clear(&shelf->menu);
    names_free(&shelf->ticked);
    free(shelf->listing);
    free(shelf->folder);
}

bool session_is_running(const struct app *app, const char *path)
{
    const struct recorder *recorder = app->live->recorder;
    return recorder && file_is_same(journal_folder(recorder_journal(recorder)), path);
}

const char *shelf_folder(const struct shelf *shelf)
{
    return shelf->folder ? shelf->folder : shelf->app->sessions_folder;
}

bool shelf_set_folder(struct shelf *shelf, const char *folder, struct error *error)
{
    char *path = file_expand_home(folder);
    if (!file_is_folder(path)) {
        free(path);
        return FAIL(error, _("there is no such folder"));
    }
    free(shelf->folder);
    shelf->folder = path;
    shelf->list_at_s = 0;
    return true;
}

static char **find_tick(const struct shelf *shelf, const char *path)
{
    FOR_EACH (ticked, &shelf->ticked)
        if (text_equal(*ticked, path))
            return ticked;
    return NULL;
}

static void add_item(struct shelf *shelf, const struct archived *session)
{
    struct buffer label = {0}, note = {0};
    buffer_printf(&label, "[%c] ", find_tick(shelf, session->path) ? 'x' : ' ');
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
    menu_add(&shelf->menu, label.data, note.data, session->path);
    buffer_free(&label);
    buffer_free(&note);
}

/* The choice stays on its session when others come and go. */
static void fill_menu(struct shelf *shelf)
{
    char *chosen = text_duplicate(menu_value(&shelf->menu) ? menu_value(&shelf->menu) : "");
    menu_clear(&shelf->menu);
    shelf->menu.chosen = 0;
    FOR_EACH (session, &shelf->archive) {
        if (text_equal(session->path, chosen))
            shelf->menu.chosen = shelf->menu.items.count;
        add_item(shelf, session);
    }
    free(chosen);
}

void shelf_tick(struct shelf *shelf)
{
    char **tick = find_tick(shelf, menu_value(&shelf->menu));
    if (tick) {
        free(*tick);
        shelf->ticked.count--;
        memmove(tick, tick + 1,
                (size_t)(shelf->ticked.items + shelf->ticked.count - tick) * sizeof *tick);
    } else {
        char *path = text_duplicate(menu_value(&shelf->menu));
        ARRAY_PUSH(&shelf->ticked, path);
    }
    fill_menu(shelf);
}

static void list_folder(void *context)
{
    struct shelf *shelf = context;
    shelf->fresh = archive_list(shelf->listing);
}

static void take_listing(struct shelf *shelf)
{
    archive_free(&shelf->archive);
    shelf->archive = shelf->fresh;
    shelf->fresh = (struct archive){0};
    free(shelf->listing);
    shelf->listing = NULL;
    shelf->is_listed = shelf->app->stale = true;
    fill_menu(shelf);
}

void shelf_step(struct shelf *shelf, bool is_shown)
{
    if (shelf->listing && !worker_is_busy(shelf->worker))
        take_listing(shelf);
    if (!is_shown)
        shelf->list_at_s = 0;
    if (!is_shown || shelf->listing || clock_monotonic_s() < shelf->list_at_s)
        return;
    if (!shelf->worker)
        shelf->worker = worker_new();
    shelf->list_at_s = clock_monotonic_s() + LIST_EVERY_S;
    shelf->listing = text_duplicate(shelf_folder(shelf));
    worker_start(shelf->worker, list_folder, shelf);
}

static void draw_details(const struct shelf *shelf, struct area area)
{
    const struct archived *session = &shelf->archive.items[shelf->menu.chosen];
    const struct session_info *info = &session->info;
    struct area line = area_take_top(&area, 1);
    draw_text(&line, STYLE_BOLD, " %s", session->path);
    if (strlen(info->start) >= sizeof "2026-09-01T10:15")
        draw_text(&area, STYLE_PLAIN, " %.10s %.5s ", info->start, info->start + 11);
    draw_text(&area, STYLE_PLAIN, " %s  %s  %s", info->device, info->port, info->line);
    if (shelf->ticked.count)
        draw_right(&area, STYLE_ACCENT, _(" ticked: %zu "), shelf->ticked.count);
}

void shelf_draw(const struct shelf *shelf, struct area area)
{
    if (shelf->archive.count && area.height > 3 * DETAIL_ROWS)
        draw_details(shelf, area_take_bottom(&area, DETAIL_ROWS));
    struct area inside = draw_box(area, STYLE_KEY, _("Sessions"), shelf_folder(shelf));
    menu_draw(&shelf->menu, inside);
    if (shelf->is_listed && !shelf->archive.count)
        draw_centred(inside, STYLE_DIM,
                     _("No sessions in this folder yet. Record one with r, or choose another "
                       "folder with c."));
}
