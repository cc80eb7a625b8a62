/* The Wire view: the bytes on the line, what the decoder makes of them, and the line's controls. */

#include "base/decimal_mark.h"
#include "base/os/file.h"
#include "ui/app/dialog.h"
#include "ui/explorer/explorer.h"
#include "ui/views/tabs.h"
#include "ui/views/wire/dump.h"
#include "ui/views/wire/meter.h"

enum { FAR_ROWS = 1 << 24 };
static const double SHORTEST_REPEAT_S = 0.005, LONGEST_REPEAT_S = 3600;

struct wire_view {
    struct app *app;
    struct wire_history *history;
    struct wire_history *paused; /* a copy; NULL while the picture runs */
    int scroll_rows, page_rows;
    struct dump_style style;
    struct wire_meter meter;
    char last_sent[256]; /* as it was typed, to be offered again */
};

static struct receiver *receiver_of(const struct wire_view *view)
{
    return device_receiver(view->app->bench->device);
}

static void take_entry(void *context, const struct wire_entry *entry)
{
    struct wire_view *view = context;
    if (entry->kind == WIRE_LINE)
        wire_history_add_note(view->history, entry->time_s, line_format(entry->line).text);
    if (entry->kind == WIRE_RX)
        wire_meter_add_bytes(&view->meter, entry->time_s, entry->size);
    if (entry->kind == WIRE_TX || (entry->kind == WIRE_RX && !receiver_of(view)->decoder))
        wire_history_add_bytes(view->history, entry->time_s,
                               entry->kind == WIRE_TX ? RUN_SENT : RUN_UNDECODED, entry->bytes,
                               entry->size);
}

static void take_frame(void *context, const struct frame *frame)
{
    struct wire_view *view = context;
    wire_history_add_frame(view->history, view->meter.total.time_s, frame);
}

static void take_sample(void *context, const struct sample *sample)
{
    (void)sample;
    ((struct wire_view *)context)->meter.total.samples++;
}

static void take_device(void *context)
{
    struct wire_view *view = context;
    const struct receiver *receiver = receiver_of(view);
    bool is_new_source = !receiver || !isfinite(receiver->byte_s);
    if (is_new_source) {
        view->meter = (struct wire_meter){0};
        view->history->run_count = 0;
    }
    view->meter.mark_count = 0; /* the rates begin anew */
    view->style.with_hex = true;
    if (receiver && receiver->profile) {
        wire_history_add_note(view->history, receiver->now_s, receiver->profile->name);
        view->style.with_hex = !receiver->profile->is_text;
    }
}

static void *open_view(struct app *app)
{
    struct wire_view *view = NEW(struct wire_view);
    view->app = app;
    view->history = NEW(struct wire_history);
    bench_watch(app->bench, (struct listener){take_entry, take_frame, take_sample, take_device,
                                              .context = view});
    take_device(view);
    return view;
}

static void close_view(void *state)
{
    struct wire_view *view = state;
    bench_watch(view->app->bench, (struct listener){0});
    free(view->history);
    free(view->paused);
    free(view);
}

static void draw(void *state, struct area area)
{
    struct wire_view *view = state;
    const struct receiver *receiver = receiver_of(view);
    if (!receiver) {
        draw_centred(area, STYLE_DIM, _("No port is open. Press o to choose one."));
        return;
    }
    const struct diagnosis *diagnosis = &receiver->diagnosis;
    wire_meter_draw(&view->meter, receiver, area_take_top(&area, WIRE_METER_ROWS));

    struct area verdict =
        area_take_bottom(&area, draw_paragraph_height(area.width - 2, diagnosis->text));
    verdict = area_part(verdict, 1, 0, verdict.width - 2, verdict.height);
    draw_paragraph(&verdict, diagnosis->fault ? STYLE_WARNING : STYLE_GOOD, diagnosis->text);

    const char *note = view->paused ? _("paused") : receiver->prober ? _("searching") : NULL;
    AUTO_FREE struct buffer title = {0};
    buffer_printf(&title, "%s", _("Wire"));
    if (view->style.code_page)
        buffer_add_item(&title, ", ", view->style.code_page);
    if (receiver->repeated.size)
        buffer_printf(&title, _(", repeating a command every %s s"),
                      decimal_short(receiver->repeat_s, 3).text);
    struct area inside = draw_box(area, STYLE_BOLD, title.data, note);
    if (receiver->decoder && area.height > 2)
        wire_dump_draw_legend(area_part(area, 2, area.height - 1, area.width - 4, 1));
    view->page_rows = inside.height;
    view->scroll_rows = wire_dump_draw(view->paused ? view->paused : view->history,
                                       device_channels(view->app->bench->device), &view->style,
                                       view->scroll_rows, inside);
}

static void toggle_pause(void *state, UNUSED_KEY)
{
    struct wire_view *view = state;
    view->scroll_rows = 0;
    if (view->paused) {
        free(view->paused);
        view->paused = NULL;
    } else {
        view->paused = NEW(struct wire_history);
        *view->paused = *view->history;
    }
}

static void scroll(void *state, int key)
{
    struct wire_view *view = state;
    bool wants_pause = key != PRESS_END;
    if (wants_pause != (view->paused != NULL))
        toggle_pause(view, key);
    int rows = key == PRESS_UP || key == PRESS_DOWN ? 1 : view->page_rows;
    view->scroll_rows += key == PRESS_UP || key == PRESS_PAGE_UP ? rows : -rows;
    view->scroll_rows =
        key == PRESS_HOME ? FAR_ROWS : (int)number_clamp(view->scroll_rows, 0, FAR_ROWS);
}

static void toggle_hex(void *state, UNUSED_KEY)
{
    ((struct wire_view *)state)->style.with_hex ^= true;
}

static void next_code_page(void *state, UNUSED_KEY)
{
    wire_dump_next_code_page(&((struct wire_view *)state)->style);
}

static bool set_line(void *context, const char *answer, struct error *error)
{
    struct line line;
    return line_parse(answer, &line, error) && receiver_set_line(receiver_of(context), line, error);
}

static void ask_line(void *state, UNUSED_KEY)
{
    struct wire_view *view = state;
    AUTO_FREE char *text =
        text_format(_("Now %s. Type a baud rate, or settings such as 19200 8O1."),
                    line_format(receiver_of(view)->source->line).text);
    dialog_ask(view->app, (struct question){_("Line settings"), text, NULL, set_line, view});
}

static void toggle_modem(void *state, int key)
{
    struct wire_view *view = state;
    enum modem_line which = key == 'D' ? MODEM_DTR : MODEM_RTS;
    struct source *source = receiver_of(view)->source;
    unsigned raised;
    if (!source_modem(source, &raised) ||
        !receiver_set_modem(receiver_of(view), which, !(raised & which)))
        app_say(view->app, _("%s has no DTR and RTS lines"), source->name);
}

/* Hex, or text in quotes with hex after it: "START" 0d 0a. */
static bool parse_typed_bytes(const char *typed, struct buffer *bytes)
{
    const char *quote_end = *typed == '"' ? strrchr(typed + 1, '"') : NULL;
    if (quote_end)
        buffer_add(bytes, typed + 1, (size_t)(quote_end - typed - 1));
    return text_parse_hex(quote_end ? quote_end + 1 : typed, bytes) && bytes->size;
}

static bool send_bytes(void *context, const char *answer, struct error *error)
{
    struct wire_view *view = context;
    struct receiver *receiver = receiver_of(view);
    AUTO_FREE struct buffer bytes = {0};
    bool sent = (parse_typed_bytes(answer, &bytes) ||
                 FAIL(error, _("type two hex digits for each byte, or text in double quotes"))) &&
                (receiver_send(receiver, bytes.data, bytes.size) ||
                 FAIL(error, _("nothing can be sent to %s"), receiver->source->name));
    if (sent)
        text_copy(view->last_sent, sizeof view->last_sent, answer);
    return sent;
}

static bool repeat_every(void *context, const char *answer, struct error *error)
{
    struct wire_view *view = context;
    AUTO_FREE struct buffer bytes = {0};
    double every_s;
    if (!number_parse(answer, &every_s) || every_s < SHORTEST_REPEAT_S ||
        every_s > LONGEST_REPEAT_S)
        return FAIL(error, _("type a number from %g to %g"), SHORTEST_REPEAT_S, LONGEST_REPEAT_S);
    parse_typed_bytes(view->last_sent, &bytes);
    receiver_repeat(receiver_of(view), bytes.data, bytes.size, every_s);
    return true;
}

static bool send_and_repeat(void *context, const char *answer, struct error *error)
{
    struct wire_view *view = context;
    if (!send_bytes(view, answer, error))
        return false;
    dialog_ask(view->app, (struct question){_("Repeat"), _("Send it again every so many seconds:"),
                                            "1", repeat_every, view});
    return true;
}

static void stop_repeating(void *state, UNUSED_KEY)
{
    receiver_repeat(receiver_of(state), NULL, 0, 0);
}

static bool is_repeating(const void *state)
{
    return receiver_of(state) && receiver_of(state)->repeated.size;
}

static void ask_bytes(void *state, UNUSED_KEY)
{
    struct wire_view *view = state;
    struct dialog *dialog = dialog_ask(
        view->app,
        (struct question){
            _("Send bytes"),
            _("In hex, such as 7d 81 a1, or as \"TEXT\" 0d 0a. Take care: an unknown command "
              "can erase a device's memory."),
            view->last_sent, send_bytes, view});
    dialog_add_choice(dialog, N_("Send"), N_("Repeat"), send_and_repeat);
}

static void use_device(void *context, const char *name)
{
    struct wire_view *view = context;
    struct error error;
    struct profile *profile = *name ? profile_load(name, &error) : NULL;
    if (profile)
        receiver_use(receiver_of(view), profile);
    else if (*name)
        dialog_fail(view->app, &error);
    else
        receiver_search(receiver_of(view), false, true);
}

static void choose_device(void *state, UNUSED_KEY)
{
    struct wire_view *view = state;
    dialog_choose_device(view->app, _("Read the bytes as"), use_device, view);
}

/* A replay is explored whole, however far it has played. */
static void explore(void *state, UNUSED_KEY)
{
    struct wire_view *view = state;
    const struct receiver *receiver = receiver_of(view);
    const char *path = receiver->source->name;
    struct error error;
    if (!receiver->is_played || device_subject(view->app->bench->device) ||
        !(file_is_regular(path) || file_is_folder(path))) {
        struct learn_input log = {.line = receiver->source->line};
        wire_history_tell(view->history, &log);
        explorer_open_live(view->app, log, 0, (struct explorer_setup){0});
    } else if (!explorer_open_file(view->app, path, (struct explorer_setup){0}, &error)) {
        dialog_fail(view->app, &error);
    }
}

static bool has_source(const void *state)
{
    return receiver_of(state) != NULL;
}

static bool is_paused(const void *state)
{
    return ((const struct wire_view *)state)->paused != NULL;
}

static bool has_port(const void *state)
{
    const struct receiver *receiver = receiver_of(state);
    return receiver && receiver->source->ops->set_line && receiver->source->state != SOURCE_ENDED;
}

static bool may_change_device(const void *state)
{
    return has_port(state) && !((const struct wire_view *)state)->app->bench->recorder;
}

static const struct key_binding KEYS[] = {
    {{'f', PRESS_ESCAPE}, "f", N_("Follow"), N_("go back to the present"), toggle_pause, is_paused},
    {MENU_KEYS, "↑↓", N_("Scroll"), N_("scroll back; PgUp, PgDn, Home, End jump"), scroll,
     is_paused},
    {LETTER('f'), N_("Pause"), N_("hold the picture; recording goes on"), toggle_pause, NULL},
    {LETTER('x'), N_("Fields"), N_("find the fields of an unknown format by eye"), explore,
     has_source},
    {LETTER('w'), N_("Stop"), N_("stop repeating the command"), stop_repeating, is_repeating},
    {LETTER('b'), N_("Baud"), N_("change the baud rate, parity and stop bits"), ask_line, has_port},
    {LETTER('w'), N_("Send"), N_("send bytes to the device"), ask_bytes, has_port},
    {LETTER('D'), "DTR", N_("raise or lower DTR"), toggle_modem, has_port},
    {LETTER('R'), "RTS", N_("raise or lower RTS"), toggle_modem, has_port},
    {LETTER('c'), NULL, N_("choose another device, or detect it anew"), choose_device,
     may_change_device},
    {LETTER('e'), NULL, N_("show the text as CP866, Windows-1251, KOI8-R or ASCII"), next_code_page,
     NULL},
    {LETTER('h'), NULL, N_("show or hide the hex"), toggle_hex, NULL},
    {MENU_KEYS, "↑↓", NULL, N_("scroll back; PgUp, PgDn, Home, End jump"), scroll, NULL},
    {.name = NULL},
};

const struct view_type VIEW_WIRE = {.title = N_("Wire"),
                                    .open = open_view,
                                    .close = close_view,
                                    .draw = draw,
                                    .gives_advice = true,
                                    .redraw_s = 0.1,
                                    .keys = KEYS};
