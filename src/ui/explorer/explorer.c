#include "ui/explorer/explorer.h"

#include "ui/app/dialog.h"
#include "ui/explorer/panel.h"
#include "ui/explorer/saving.h"
#include "wire/format/format.h"

static const double SHORTEST_SPAN_S = 2, LONGEST_SPAN_S = 2048, SPAN_FACTOR = 4;
enum { SEVEN_BITS = 7 };

static void move_cursor(void *state, int key)
{
    struct exploration *exploration = state;
    int bits = key == PRESS_LEFT ? -1 : key == PRESS_RIGHT ? 1 : key == '[' ? -8 : 8;
    selection_move(&exploration->selection, &exploration->stack, bits);
}

static void pick(void *state, int key)
{
    struct exploration *exploration = state;
    exploration->is_touched = exploration->has_framing;
    selection_pick(&exploration->selection, &exploration->stack, key == 'b');
}

static bool has_picks(const void *state)
{
    const struct bit_selection *selection = &((const struct exploration *)state)->selection;
    return selection->picked.count || *selection->typed;
}

static void drop_picks(void *state, UNUSED_KEY)
{
    selection_clear(&((struct exploration *)state)->selection);
}

static bool take_field(void *state, const char *answer, struct error *error)
{
    struct exploration *exploration = state;
    struct bit_selection *selection = &exploration->selection;
    struct field field;
    bool is_parsed = selection_parse(answer, &exploration->stack, &field, error);
    free(field.none.items);
    if (!is_parsed)
        return false;
    selection_clear(selection);
    if (field.pieces.items->index >= 0 &&
        (size_t)field.pieces.items->index < exploration->stack.cells)
        *selection = (struct bit_selection){.cell = (size_t)field.pieces.items->index};
    text_copy(selection->typed, sizeof selection->typed, answer);
    return true;
}

static void ask_field(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    dialog_ask(
        exploration->app,
        (struct question){
            _("Field"),
            _("The bits, the highest first. After commas may come: none 127, inverted, signed, bcd, times 0.1, plus 25."),
            selection_text(&exploration->selection, &exploration->stack).text, take_field, state});
}

static void hold_at(struct exploration *exploration, double time_s)
{
    exploration->held_rows =
        (size_t)fmax((double)frame_stack_rows_until(&exploration->stack, time_s), 1);
}

static double cursor_s(const struct exploration *exploration)
{
    return exploration_frame(exploration) ? exploration_frame(exploration)->time_s : 0;
}

static void show_kind(struct exploration *exploration, size_t packet, int slot)
{
    double time_s = cursor_s(exploration);
    if (packet != exploration->stack.packet)
        exploration->selection = (struct bit_selection){0};
    frame_stack_show(&exploration->stack, packet, slot);
    if (exploration->held_rows)
        hold_at(exploration, time_s);
}

/* A packet with slots shows all of them first, and then each. */
static void next_kind(void *state, UNUSED_KEY)
{
    const struct frame_stack *stack = &((struct exploration *)state)->stack;
    if (stack->slot + 1 < frame_stack_packet(stack)->slots)
        show_kind(state, stack->packet, stack->slot + 1);
    else
        show_kind(state, (stack->packet + 1) % stack->profile->format->packets.count, NO_SLOT);
}

static bool has_kinds(const void *state)
{
    const struct frame_stack *stack = &((const struct exploration *)state)->stack;
    return stack->profile->format->packets.count > 1 || frame_stack_packet(stack)->slots;
}

static void next_candidate(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    const struct draft_fields *candidates = &exploration->draft.candidates;
    const struct draft_field *field =
        &candidates->items[exploration->next_candidate++ % candidates->count];
    /* Of a condition, the bits are shown. */
    struct draft_field bits = *field;
    char *start = bits.text + (text_starts_with(bits.text, "not ") ? strlen("not ") : 0);
    for (const char *const *word = (const char *const[]){" is ", " or ", NULL}; *word; word++)
        if (strstr(start, *word))
            *strstr(start, *word) = '\0';
    struct error ignored;
    show_kind(exploration, field->packet, NO_SLOT);
    take_field(exploration, start, &ignored);
    app_say(exploration->app, _("A candidate for %s: %s"), explorer_key_label(field->key),
            field->text);
}

static bool has_candidates(const void *state)
{
    return ((const struct exploration *)state)->draft.candidates.count > 0;
}

static struct draft copy_of_names(const struct exploration *exploration)
{
    struct draft copy = {0};
    FOR_EACH (field, &exploration->draft.named)
        ARRAY_PUSH(&copy.named, *field);
    return copy;
}

static bool use_names(struct exploration *exploration, struct draft_fields named)
{
    struct error error;
    bool is_used = exploration_name(exploration, named, &error);
    if (is_used)
        selection_clear(&exploration->selection);
    else
        dialog_fail(exploration->app, &error);
    return is_used;
}

static void accept_candidates(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    struct draft draft = copy_of_names(exploration);
    FOR_EACH (candidate, &exploration->draft.candidates) {
        bool is_open = !candidate->is_rival;
        FOR_EACH (field, &exploration->draft.named)
            is_open &= !text_equal(field->key, candidate->key);
        if (is_open)
            ARRAY_PUSH(&draft.named, *candidate);
    }
    use_names(exploration, draft.named);
}

/* Seven bits of a pulse may have an eighth elsewhere, so above them it gives no value. */
static const char *limit_of_pulse(const char *text, const struct frame_stack *stack)
{
    struct field field;
    struct error ignored;
    bool is_short = selection_parse(text, stack, &field, &ignored) &&
                    field.pieces.bits == SEVEN_BITS && field.times == 1 && field.plus == 0 &&
                    !strstr(text, "proven");
    free(field.none.items);
    return is_short ? ", proven 20..126" : "";
}

static void name_selection(void *state, int key)
{
    static const char *const KEYS[] = {['w'] = "pleth", ['W'] = "pleth",    ['s'] = "spo2",
                                       ['p'] = "hr",    ['i'] = "interval", ['n'] = KEY_NO_FINGER};
    struct exploration *exploration = state;
    const struct frame_stack *stack = &exploration->stack;
    struct selection_text text = key == 'n'
                                     ? selection_as_flag(&exploration->selection, stack,
                                                         &exploration->log, cursor_s(exploration))
                                     : selection_text(&exploration->selection, stack);
    if (!*text.text)
        return;
    struct draft_field field = {.packet = stack->packet};
    AUTO_FREE char *whole =
        text_format("%s%s", text.text, key == 'p' ? limit_of_pulse(text.text, stack) : "");
    text_copy(field.key, sizeof field.key, KEYS[key]);
    text_copy(field.text, sizeof field.text, whole);
    struct draft draft = copy_of_names(exploration);
    draft_unname(&draft, key == 'W' ? NULL : field.key, field.packet, field.text);
    ARRAY_PUSH(&draft.named, field);
    if (use_names(exploration, draft.named))
        app_say(exploration->app,
                key == 'i' ? _("%s: %s. It must be in milliseconds; e adds a scale.") : "%s: %s",
                explorer_key_label(field.key), field.text);
}

static void undo_name(void *state, UNUSED_KEY)
{
    struct draft draft = copy_of_names(state);
    draft.named.count--;
    use_names(state, draft.named);
}

static bool has_names(const void *state)
{
    return ((const struct exploration *)state)->draft.named.count > 0;
}

static bool take_pattern(void *state, const char *answer, struct error *error)
{
    ((struct exploration *)state)->is_touched = true;
    return exploration_use_pattern(state, answer, error);
}

static void use_framing(void *state, const char *text)
{
    struct exploration *exploration = state;
    struct error error;
    exploration->is_touched = true;
    if (!*text)
        dialog_ask(
            exploration->app,
            (struct question){
                _("Framing"),
                _("What each byte of a frame is: hex, ?? for any, or bits such as 1xxxxxxx; *4 repeats. So ff ??*4 is five bytes that begin with ff. A line of text has its numbers in braces: S={a} P={b}."),
                draft_pattern(&exploration->draft, exploration->stack.packet), take_pattern,
                state});
    else if (!exploration_use_framing(exploration, text, &error))
        dialog_fail(exploration->app, &error);
}

static void choose_framing(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    struct menu menu = {0};
    FOR_EACH (text, &exploration->framings) {
        struct draft draft;
        struct error ignored;
        AUTO_FREE struct buffer patterns = {0};
        if (!draft_parse(&draft, *text, &ignored))
            continue;
        for (size_t packet = 0; draft_pattern(&draft, packet); packet++)
            buffer_add_item(&patterns, "  |  ", draft_pattern(&draft, packet));
        menu_add(&menu, number_fixed((double)menu.items.count + 1, 0).text, buffer_text(&patterns),
                 *text);
        draft_free(&draft);
    }
    menu_add(&menu, "", _("type what the frames look like"), "");
    dialog_choose(exploration->app, _("Framing"), menu, use_framing, state);
}

static void scroll(void *state, int key)
{
    struct exploration *exploration = state;
    size_t rows = exploration_rows(exploration);
    if (key == PRESS_UP || key == PRESS_DOWN)
        exploration->held_rows = key == PRESS_DOWN ? rows + 1 : rows - (rows > 1);
    else if (key == PRESS_HOME || key == PRESS_END)
        exploration->held_rows = key == PRESS_HOME;
    else
        hold_at(exploration,
                cursor_s(exploration) + exploration->span_s / (key == PRESS_PAGE_UP ? -2 : 2));
}

static void next_reading(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    const struct typed_readings *readings = &exploration->log.readings;
    const struct typed_reading *next = readings->items;
    while (next < readings->items + readings->count &&
           frame_stack_rows_until(&exploration->stack, next->time_s) <=
               exploration_rows(exploration))
        next++;
    hold_at(exploration,
            (next < readings->items + readings->count ? next : readings->items)->time_s);
}

static bool has_readings(const void *state)
{
    return ((const struct exploration *)state)->log.readings.count > 0;
}

static void zoom(void *state, int key)
{
    struct exploration *exploration = state;
    double factor = key == '+' || key == '=' ? 1 / SPAN_FACTOR : SPAN_FACTOR;
    exploration->span_s =
        number_clamp(exploration->span_s * factor, SHORTEST_SPAN_S, LONGEST_SPAN_S);
}

static void forget_changes(void *state, UNUSED_KEY)
{
    struct frame_stack *stack = &((struct exploration *)state)->stack;
    stack->compared = 0;
    memset(stack->changes, 0, sizeof stack->changes);
}

static bool is_live(const void *state)
{
    return ((const struct exploration *)state)->device != NULL;
}

static bool take_reading(void *state, const char *answer, struct error *error)
{
    struct exploration *exploration = state;
    struct wire_entry entry;
    if (!wire_display_parse_typed(answer, &entry))
        return FAIL(error,
                    _("Type SpO2 and then the pulse, such as 97 71, or - for a blank display."));
    exploration_add_reading(
        exploration,
        (struct typed_reading){exploration->typed_s, {[CHANNEL_SPO2] = entry.spo2, entry.hr}});
    return true;
}

/* The reading belongs to the moment of its first key. */
static void ask_reading(void *state, int key)
{
    struct exploration *exploration = state;
    bool is_now = exploration->device && !exploration->held_rows;
    exploration->typed_s =
        is_now ? exploration->app->bench->now_s - exploration->origin_s : cursor_s(exploration);
    dialog_ask(exploration->app,
               (struct question){
                   _("Display"),
                   _("Type SpO2 and then the pulse, such as 97 71, or - for a blank display."),
                   (char[]){(char)(key == 'd' ? 0 : key), 0}, take_reading, state});
}

static bool take_digit(void *state, int key)
{
    bool is_digit = key >= '0' && key <= '9';
    if (is_digit)
        ask_reading(state, key);
    return is_digit;
}

static const struct key_binding KEYS[] = {
    {{PRESS_BACKSPACE, PRESS_ESCAPE},
     "Esc",
     N_("Unpick"),
     N_("drop the picked bits"),
     drop_picks,
     has_picks},
    {{PRESS_TAB, ']', '['},
     "Tab",
     N_("Byte"),
     N_("go to the next byte; [ goes back"),
     move_cursor,
     NULL},
    {{'w', 's', 'p', 'i', 'n'},
     "w s p i n",
     N_("Name"),
     N_("name as wave, SpO2, pulse, interval, no finger"),
     name_selection,
     NULL},
    {{PRESS_ENTER}, "Enter", N_("Save"), N_("save the profile"), explorer_save, NULL},
    {{' '}, N_("Space"), N_("Bit"), N_("pick this bit; pick the highest first"), pick, NULL},
    {LETTER('f'), N_("Framing"), N_("cut the bytes into frames in another way"), choose_framing,
     NULL},
    {LETTER('k'), N_("Kind"), N_("show the next kind of frame, or the next slot"), next_kind,
     has_kinds},
    {{PRESS_LEFT, PRESS_RIGHT}, "←→", NULL, N_("move by a bit"), move_cursor, NULL},
    {LETTER('b'), NULL, N_("pick this whole byte"), pick, NULL},
    {LETTER('e'), NULL, N_("type the field, with a scale or a coding"), ask_field, NULL},
    {LETTER('W'), NULL, N_("name as a further sample of the wave"), name_selection, NULL},
    {LETTER('u'), NULL, N_("take back the last name"), undo_name, has_names},
    {LETTER('c'), NULL, N_("show the next candidate"), next_candidate, has_candidates},
    {LETTER('a'), NULL, N_("accept the candidates for what has no name yet"), accept_candidates,
     has_candidates},
    {LETTER('d'), NULL, N_("type what the display shows; a digit does too"), ask_reading, NULL},
    {LETTER('t'), NULL, N_("go to the next typed reading"), next_reading, has_readings},
    {MENU_KEYS, "↑↓", NULL, N_("scroll back; PgUp, PgDn, Home, End jump"), scroll, NULL},
    {{'+', '=', '-', '_'}, "+ -", NULL, N_("zoom the plot"), zoom, NULL},
    {LETTER('z'), NULL, N_("shade only what changes from now on"), forget_changes, is_live},
    {{PRESS_ESCAPE}, "Esc", N_("Back"), N_("leave without a profile"), CLOSE_VIEW, NULL},
    {.name = NULL},
};

static const struct view_type VIEW_EXPLORER = {.close = exploration_close,
                                               .step = exploration_step,
                                               .draw = explorer_panel_draw,
                                               .redraw_s = 0.1,
                                               .keys = KEYS,
                                               .take_key = take_digit};

static void show(struct exploration *exploration, struct explorer_setup setup)
{
    text_copy(exploration->name, sizeof exploration->name,
              setup.name ? setup.name : app_usual_device_name(exploration->app));
    exploration->on_saved = setup.on_saved;
    exploration->context = setup.context;
    app_push(exploration->app, &VIEW_EXPLORER, exploration);
}

void explorer_open_live(struct app *app, struct learn_input log, double origin_s,
                        struct explorer_setup setup)
{
    log.closed = false;
    show(exploration_new(app, log, app->bench->device, origin_s), setup);
}

bool explorer_open_file(struct app *app, const char *path, struct explorer_setup setup,
                        struct error *error)
{
    struct learn_input log = {0};
    bool has_times = true;
    if (!exploration_read_log(path, &log, &has_times, error)) {
        learn_input_free(&log);
        return false;
    }
    struct exploration *exploration = exploration_new(app, log, NULL, 0);
    exploration->has_times = has_times;
    show(exploration, setup);
    return true;
}
