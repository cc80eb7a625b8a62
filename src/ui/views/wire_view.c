/* The Wire view: the bytes on the line, what the decoder makes of them, and the line's controls. */
#include "base/core/language.h"
#include "base/core/number.h"
#include "ui/views/wire/controls.h"
#include "ui/views/wire/dump.h"
#include "ui/views/wire/meter.h"
#include "ui/widgets/menu.h"

enum { FAR_ROWS = 1 << 24 };

struct wire_view {
    struct app *app;
    struct wire_history *history;
    struct wire_history *paused; /* a copy; NULL while the picture runs */
    int scroll_rows, page_rows;
    bool with_hex;
    struct wire_meter meter;
    struct wire_controls controls;
};

static struct receiver *receiver_of(const struct wire_view *view)
{
    return view->app->live->receiver;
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
    if (is_new_source)
        view->meter = (struct wire_meter){0};
    wire_meter_restart_rates(&view->meter);
    view->with_hex = true;
    if (receiver && receiver->profile) {
        wire_history_add_note(view->history, receiver->now_s, receiver->profile->name);
        view->with_hex = !receiver->profile->is_text;
    }
}

static void *open_view(struct app *app)
{
    struct wire_view *view = NEW(struct wire_view);
    view->app = view->controls.app = app;
    view->history = NEW(struct wire_history);
    live_listen(app->live, (struct listener){take_entry, take_frame, take_sample, take_device,
                                             .context = view});
    take_device(view);
    return view;
}

static void close_view(void *state)
{
    struct wire_view *view = state;
    live_unlisten(view->app->live, view);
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
    draw_paragraph(&verdict, diagnosis->ailment ? STYLE_WARNING : STYLE_GOOD, diagnosis->text);

    const char *note = view->paused ? _("paused") : receiver->prober ? _("searching") : NULL;
    struct area inside = draw_box(area, STYLE_BOLD, _("Wire"), note);
    if (receiver->decoder && area.height > 2)
        wire_dump_draw_legend(area_part(area, 2, area.height - 1, area.width - 4, 1));
    view->page_rows = inside.height;
    view->scroll_rows = wire_dump_draw(view->paused ? view->paused : view->history, view->with_hex,
                                       view->scroll_rows, inside);
}

static void toggle_pause(void *state, int key)
{
    (void)key;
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

static void toggle_hex(void *state, int key)
{
    (void)key;
    ((struct wire_view *)state)->with_hex ^= true;
}

static void control(void *state, int key)
{
    struct wire_controls *controls = &((struct wire_view *)state)->controls;
    if (key == 'b')
        wire_controls_ask_line(controls);
    else if (key == 'w')
        wire_controls_ask_bytes(controls);
    else if (key == 'c')
        wire_controls_choose_device(controls);
    else
        wire_controls_toggle_modem(controls, key == 'D' ? MODEM_DTR : MODEM_RTS);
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
    return has_port(state) && !((const struct wire_view *)state)->app->live->recorder;
}

static const struct key_binding KEYS[] = {
    {{'f', PRESS_ESCAPE}, "f", N_("Follow"), N_("go back to the present"), toggle_pause, is_paused},
    {MENU_KEYS, "↑↓", N_("Scroll"), N_("scroll back; PgUp, PgDn, Home, End jump"), scroll,
     is_paused},
    {{'f'}, "f", N_("Pause"), N_("hold the picture; recording goes on"), toggle_pause, NULL},
    {{'b'}, "b", N_("Baud"), N_("change the baud rate, parity and stop bits"), control, has_port},
    {{'w'}, "w", N_("Send"), N_("send bytes to the device"), control, has_port},
    {{'D'}, "D", "DTR", N_("raise or lower DTR"), control, has_port},
    {{'R'}, "R", "RTS", N_("raise or lower RTS"), control, has_port},
    {{'c'}, "c", NULL, N_("choose another device, or detect it anew"), control, may_change_device},
    {{'h'}, "h", NULL, N_("show or hide the hex"), toggle_hex, NULL},
    {MENU_KEYS, "↑↓", NULL, N_("scroll back; PgUp, PgDn, Home, End jump"), scroll, NULL},
    {.run = NULL},
};

const struct view_type VIEW_WIRE = {.title = N_("Wire"),
                               .open = open_view,
                               .close = close_view,
                               .draw = draw,
                               .gives_advice = true,
                               .redraw_s = 0.1,
                               .keys = KEYS};
