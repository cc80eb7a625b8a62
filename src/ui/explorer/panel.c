#include "ui/explorer/panel.h"

#include <ctype.h>

#include "base/decimal_mark.h"
#include "ui/widgets/digits.h"
#include "ui/widgets/plot.h"
#include "wire/format/format.h"

enum { MARGIN_WIDTH = 6, BYTE_WIDTH = 9, AXIS_WIDTH = 7, SHADES = 5 };

/* The letter is that of the key which gives the name. */
static const struct field_name {
    const char *key, *label;
    char letter;
    enum style style;
} NAMES[] = {
    {"pleth", N_("wave"), 'w', STYLE_PLETH},
    {"spo2", "SpO2", 's', STYLE_SPO2},
    {"hr", N_("pulse"), 'p', STYLE_PULSE},
    {"interval", N_("interval"), 'i', STYLE_GOOD},
    {KEY_NO_FINGER, N_("no finger"), 'n', STYLE_WARNING},
    {NULL, NULL, 'x', STYLE_PLAIN},
};

static const struct field_name *name_of(const char *key)
{
    const struct field_name *name = NAMES;
    while (name->key && !text_equal(name->key, key))
        name++;
    return name;
}

const char *explorer_key_label(const char *key)
{
    return name_of(key)->label ? _(name_of(key)->label) : key;
}

/* What is drawn above and in one bit. */
struct bit_look {
    bool is_selected;
    char letter; /* a capital for a named field, a small one for a candidate; 0 for neither */
    enum style letter_style, style;
    const char *shade;
};

struct bit_grid {
    const struct exploration *exploration;
    struct bit_look (*looks)[8];
    size_t first_cell;
};

static void shade_bit(struct bit_look *look, unsigned changes, unsigned compared)
{
    static const struct {
        double most; /* the share of the frames in which the bit changes */
        enum style style;
        const char *ascii, *block;
    } LOOKS[SHADES] = {{0, STYLE_DIM, ".", "·"},
                       {0.003, STYLE_GOOD, ":", "░"},
                       {0.03, STYLE_PLETH, "+", "▒"},
                       {0.25, STYLE_WARNING, "*", "▓"},
                       {1, STYLE_RED_LIGHT, "#", "█"}};
    size_t shade = 0;
    while (changes > LOOKS[shade].most * compared && shade + 1 < SHADES)
        shade++;
    look->style = LOOKS[shade].style;
    look->shade = style_is_ascii() ? LOOKS[shade].ascii : LOOKS[shade].block;
}

static void mark_pieces(struct bit_grid *grid, const struct pieces *pieces, const char *key,
                        bool is_named)
{
    const struct frame_stack *stack = &grid->exploration->stack;
    for (size_t cell = 0; cell < stack->cells; cell++)
        for (unsigned mask = selection_mask(pieces, stack, cell); mask; mask &= mask - 1) {
            struct bit_look *look = &grid->looks[cell][__builtin_ctz(mask)];
            look->is_selected |= !key;
            if (key) {
                look->letter =
                    (char)(is_named ? toupper(name_of(key)->letter) : name_of(key)->letter);
                look->letter_style = is_named ? name_of(key)->style : STYLE_ACCENT;
            }
        }
}

static void mark_fields(struct bit_grid *grid, const struct draft_fields *fields, bool is_named)
{
    const struct frame_stack *stack = &grid->exploration->stack;
    struct notation_context notation = frame_stack_notation(stack);
    FOR_EACH (field, fields) {
        /* Less its options, a field reads as a condition too. */
        AUTO_FREE char *bits = text_format("%.*s", (int)strcspn(field->text, ","), field->text);
        struct flag_rule rule = {0};
        struct error ignored;
        if (field->packet == stack->packet && notation_flag_rule(&notation, bits, &rule, &ignored))
            FOR_EACH (test, &rule)
                mark_pieces(grid, &test->pieces, field->key, is_named);
        flag_rule_free(&rule);
    }
}

enum grid_line { LINE_NAMES, LINE_SHADES, LINE_CURSOR, LINE_FRAME };

static void draw_bit(const struct bit_grid *grid, enum grid_line kind, size_t cell, unsigned bit,
                     const char *digit, struct area place)
{
    const struct bit_look *look = &grid->looks[cell][bit];
    const struct bit_selection *selection = &grid->exploration->selection;
    bool is_text = frame_stack_packet(&grid->exploration->stack)->is_text;
    if (kind == LINE_NAMES && look->letter)
        draw_fill(place, look->letter_style, (char[]){look->letter, 0});
    else if (kind == LINE_SHADES)
        draw_fill(place, look->style, look->shade);
    else if (kind == LINE_CURSOR && cell == selection->cell &&
             (is_text || 7 - bit == selection->column))
        draw_fill(place, STYLE_KEY, glyph(GLYPH_MARK));
    else if (kind == LINE_CURSOR && look->is_selected)
        draw_fill(place, STYLE_KEY, "=");
    else if (kind == LINE_FRAME)
        draw_text(&place, look->is_selected ? STYLE_SELECTED : look->style, "%s", digit);
}

static void draw_bytes(const struct bit_grid *grid, enum grid_line kind, struct frame_body body,
                       struct area line)
{
    for (size_t cell = grid->first_cell; cell < body.size && line.width >= 8; cell++) {
        struct area byte = area_take_left(&line, BYTE_WIDTH);
        for (unsigned bit = 8; bit-- > 0;)
            draw_bit(grid, kind, cell, bit, body.bytes[cell] >> bit & 1 ? "1" : "0",
                     area_take_left(&byte, 1));
    }
}

/* Anything but plain ASCII is a dot. A long line starts at the first number that is on show. */
static void draw_line_of_text(const struct bit_grid *grid, enum grid_line kind,
                              struct frame_body body, struct area line)
{
    size_t cell = grid->first_cell, cells = grid->exploration->stack.cells;
    for (size_t at = cell ? body.numbers[cell].at : 0; at < body.size; at++) {
        while (cell < cells && at >= (size_t)body.numbers[cell].at + body.numbers[cell].size)
            cell++;
        char letter[] = {
            (char)(body.bytes[at] >= ' ' && body.bytes[at] <= '~' ? body.bytes[at] : '.'), 0};
        struct area place = area_take_left(&line, 1);
        if (cell < cells && at >= body.numbers[cell].at)
            draw_bit(grid, kind, cell, 0, letter, place);
        else if (kind == LINE_FRAME)
            draw_text(&place, STYLE_DIM, "%s", letter);
    }
}

static void draw_grid_line(const struct bit_grid *grid, enum grid_line kind, struct frame_body body,
                           const char *margin, struct area line)
{
    struct area left = area_take_left(&line, MARGIN_WIDTH);
    draw_right(&left, STYLE_DIM, "%s ", margin);
    (frame_stack_packet(&grid->exploration->stack)->is_text ? draw_line_of_text
                                                            : draw_bytes)(grid, kind, body, line);
}

static void draw_byte_heads(const struct bit_grid *grid, struct frame_body body, struct area line)
{
    area_take_left(&line, MARGIN_WIDTH);
    for (size_t cell = grid->first_cell; cell < body.size && line.width >= 8; cell++) {
        struct area head = area_take_left(&line, BYTE_WIDTH);
        draw_right(&head, STYLE_DIM, "%02x ", body.bytes[cell]);
        draw_text(&head, STYLE_BOLD, "b%zu", cell);
    }
}

static size_t first_cell_shown(const struct exploration *exploration, struct frame_body body,
                               int width)
{
    size_t cell = exploration->selection.cell;
    if (!frame_stack_packet(&exploration->stack)->is_text)
        return (size_t)fmax((double)cell + 1 - fmax(floor((width + 1.0) / BYTE_WIDTH), 1), 0);
    bool is_hidden =
        cell < exploration->stack.cells && body.numbers[cell].at + body.numbers[cell].size > width;
    return is_hidden ? cell : 0;
}

static void draw_grid(const struct exploration *exploration, const struct field *selected,
                      struct area area)
{
    const struct frame_stack *stack = &exploration->stack;
    struct frame_body body = frame_stack_body(stack, exploration_frame(exploration));
    AUTO_FREE struct bit_look(*looks)[8] = memory_zeroed(stack->cells + 1, sizeof *looks);
    struct bit_grid grid = {exploration, looks,
                            first_cell_shown(exploration, body, area.width - MARGIN_WIDTH)};
    for (size_t cell = 0; cell < stack->cells; cell++)
        for (size_t bit = 0; bit < 8; bit++)
            shade_bit(&looks[cell][bit], stack->changes[cell][bit], stack->compared);
    mark_fields(&grid, &exploration->draft.candidates, false);
    mark_fields(&grid, &exploration->draft.named, true);
    mark_pieces(&grid, &selected->pieces, NULL, false);

    if (!frame_stack_packet(stack)->is_text)
        draw_byte_heads(&grid, body, area_take_top(&area, 1));
    draw_grid_line(&grid, LINE_NAMES, body, "", area_take_top(&area, 1));
    draw_grid_line(&grid, LINE_SHADES, body, "", area_take_top(&area, 1));
    draw_grid_line(&grid, LINE_CURSOR, body, "", area_take_bottom(&area, 1));
    for (size_t row = exploration_rows(exploration); row-- > 0 && area.height > 0;) {
        const struct stacked_frame *frame = frame_stack_row(stack, row);
        draw_grid_line(&grid, LINE_FRAME, frame_stack_body(stack, frame),
                       exploration->has_times
                           ? decimal_fixed(frame->time_s, frame->time_s < 1000).text
                           : number_fixed((double)(row % 100000), 0).text,
                       area_take_bottom(&area, 1));
    }
}

static void draw_legend(struct area line)
{
    for (const struct field_name *name = NAMES; name->key; name++) {
        draw_text(&line, STYLE_KEY, " %c", name->letter);
        draw_text(&line, STYLE_PLAIN, " %s ", _(name->label));
    }
}

/* Returns the value at the cursor. */
static double draw_plot(const struct exploration *exploration, const struct field *selected,
                        const char *title, struct area area)
{
    const struct frame_stack *stack = &exploration->stack;
    double cursor_s = exploration_frame(exploration)->time_s, value = NAN;
    double first_s = frame_stack_row(stack, 0)->time_s;
    double last_s = frame_stack_row(stack, stack->rows.count - 1)->time_s;
    double span_s = fmin(exploration->span_s, last_s - first_s);
    double from_s = number_clamp(cursor_s - span_s / 2, first_s, last_s - span_s);
    AUTO_FREE struct field_values values =
        frame_stack_read(stack, selected, from_s, from_s + span_s);
    struct range heights = RANGE_EMPTY;
    FOR_EACH (point, &values) {
        range_include(&heights, point->value);
        value = point->time_s <= cursor_s ? point->value : value;
    }
    AUTO_FREE char *note = text_format("%.0f %s", span_s, _("s"));
    struct area inside = draw_box(area, STYLE_KEY, title, exploration->has_times ? note : NULL);
    struct area axis = area_take_left(&inside, AXIS_WIDTH);
    draw_legend(area_part(area, 2, area.height - 1, area.width - 4, 1));
    struct plot plot = plot_begin(inside, (struct range){from_s, from_s + span_s}, heights);
    plot_label_y(&plot, axis);
    FOR_EACH (reading, &exploration->log.readings)
        plot_upright(&plot, reading->time_s, STYLE_DIM);
    if (cursor_s < last_s)
        plot_upright(&plot, cursor_s, STYLE_KEY);
    FOR_EACH (point, &values)
        plot_add(&plot, point->time_s, point->value, STYLE_PLETH);
    plot_end(&plot);
    return value;
}

static void draw_display(const struct exploration *exploration, const struct field *selected,
                         struct area line)
{
    const struct typed_reading *nearest = NULL;
    double cursor_s = exploration_frame(exploration)->time_s;
    FOR_EACH (reading, &exploration->log.readings)
        if (!nearest || fabs(reading->time_s - cursor_s) < fabs(nearest->time_s - cursor_s))
            nearest = reading;
    if (!nearest) {
        draw_text(&line, STYLE_DIM, "%s", _("Type what the display shows, such as 97 71"));
        return;
    }
    draw_text(&line, STYLE_PLAIN, _("display at %.0f s: "), nearest->time_s);
    draw_text(&line, STYLE_BOLD, "%s %s", digits_text(nearest->values[CHANNEL_SPO2], 0).text,
              digits_text(nearest->values[CHANNEL_HR], 0).text);
    FOR_TYPED_CHANNELS (channel) {
        struct agreement_count count =
            selection_agreement(selected, &exploration->stack, &exploration->log, channel);
        if (count.equal)
            draw_text(&line, count.equal == count.typed ? STYLE_GOOD : STYLE_WARNING,
                      _("  equals %s in %zu of %zu"),
                      explorer_key_label(channel_info(channel, NULL)->key), count.equal,
                      count.typed);
    }
}

/* What the decoder makes of the cursor's frame with the fields named so far. */
static void draw_named(const struct exploration *exploration, struct area line)
{
    const struct stacked_frame *frame = exploration_frame(exploration);
    const struct draft *draft = &exploration->draft;
    if (!draft->named.count) {
        draw_text(
            &line, STYLE_DIM, " %s",
            draft->candidates.count
                ? _("Small letters mark candidates: c goes through them, a accepts them.")
                : _("The denser the shade, the more often a bit changes. Tab: the next byte."));
        return;
    }
    draw_text(&line, STYLE_PLAIN, " %s", _("Named:"));
    FOR_EACH (field, &draft->named) {
        enum channel channel = channel_find(field->key, NULL);
        if (field > draft->named.items && text_equal(field[-1].key, field->key))
            continue;
        draw_text(&line, name_of(field->key)->style, "  %s", explorer_key_label(field->key));
        if (channel == CHANNEL_SPO2 || channel == CHANNEL_HR)
            draw_text(&line, STYLE_BOLD, " %s",
                      digits_text(channel == CHANNEL_HR ? frame->hr : frame->spo2, 0).text);
        else if (text_equal(field->key, KEY_NO_FINGER))
            draw_text(&line, STYLE_BOLD, ": %s",
                      frame->status == STATUS_NO_PATIENT ? _("yes") : _("no"));
    }
}

static void draw_framing(const struct exploration *exploration, struct area line)
{
    const struct frame_stack *stack = &exploration->stack;
    struct decoder_counts counts = decoder_counts(stack->decoder);
    double share = 1 - (double)counts.rejected_bytes / fmax((double)counts.bytes, 1);
    if (!exploration->has_framing) {
        draw_text(&line, STYLE_WARNING, " %s",
                  exploration->is_studying
                      ? _("Looking for the frames")
                      : _("No frames are found yet. With f you can say what they look like."));
        return;
    }
    draw_right(&line, share < 0.9 ? STYLE_WARNING : STYLE_DIM, _("  fits %.0f %% of the bytes "),
               floor(100 * share + 0.1));
    if (stack->slot != NO_SLOT)
        draw_right(&line, STYLE_ACCENT, _("  slot %d"), stack->slot);
    if (stack->profile->format->packets.count > 1)
        draw_right(&line, STYLE_ACCENT, _("  kind %zu of %zu"), stack->packet + 1,
                   stack->profile->format->packets.count);
    draw_text(&line, STYLE_PLAIN, " %s ", _("Frames:"));
    draw_text(&line, STYLE_BOLD, "%s", draft_pattern(&exploration->draft, stack->packet));
}

void explorer_panel_draw(void *state, struct area area)
{
    const struct exploration *exploration = state;
    draw_framing(exploration, area_take_top(&area, 1));
    if (!exploration_frame(exploration)) {
        const char *advice =
            exploration->device ? receiver_advice(device_receiver(exploration->device)) : NULL;
        draw_centred(area, STYLE_WARNING,
                     advice && !exploration->log.bytes.count
                         ? advice
                         : _("No frame of this kind has come."));
        return;
    }
    struct selection_text text = selection_text(&exploration->selection, &exploration->stack);
    struct field selected;
    struct error ignored;
    if (!selection_parse(text.text, &exploration->stack, &selected, &ignored))
        selected.pieces = (struct pieces){.last_slot = SLOT_LIMIT}; /* which never comes */
    draw_named(exploration, area_take_bottom(&area, 1));
    struct area numbers = area_take_bottom(&area, 1);
    double value =
        draw_plot(exploration, &selected, text.text, area_take_bottom(&area, area.height / 2));
    draw_text(&numbers, STYLE_SELECTED, " = %-5s",
              isnan(value) ? "--" : decimal_short(value, 2).text);
    area_take_left(&numbers, 2);
    draw_display(exploration, &selected, numbers);
    draw_grid(exploration, &selected, area);
    free(selected.none.items);
}
