#include "ui/views/wire/dump.h"

#include "base/core/encoding.h"

enum { TIME_COLUMNS = 12, VALUE_COLUMNS = 28, FEWEST_BYTES_A_ROW = 4 };

static enum style role_style(unsigned role)
{
    static const enum style STYLES[] = {[ROLE_UNUSED] = STYLE_DIM,
                                        [ROLE_SYNC] = STYLE_BOLD,
                                        [ROLE_FLAGS] = STYLE_WARNING,
                                        [ROLE_CHECKSUM] = STYLE_ACCENT};
    return role < ROLE_VALUE ? STYLES[role] : style_of_channel(role - ROLE_VALUE);
}

/* The marks tell the kinds apart where there is no colour. */
static const struct {
    char mark;
    enum style style;
    const char *label;
} KINDS[] = {
    [RUN_FRAME] = {'<', STYLE_DIM, NULL},
    [RUN_UNDECODED] = {'<', STYLE_PLAIN, NULL},
    [RUN_REJECTED] = {'?', STYLE_BAD, N_("rejected")},
    [RUN_BAD_CHECKSUM] = {'!', STYLE_ALARM_HIGH, N_("bad checksum")},
    [RUN_SENT] = {'>', STYLE_PROMPT, N_("sent")},
    [RUN_NOTE] = {'=', STYLE_BOLD, NULL},
};

struct dump_layout {
    const struct wire_history *history;
    const struct added_channels *added;
    struct area area;
    const struct dump_style *style;
    size_t bytes_a_row;
};

static int run_height(const struct dump_layout *layout, const struct byte_run *run)
{
    return run->size ? (int)((run->size - 1) / layout->bytes_a_row) + 1 : 1;
}

void wire_dump_next_code_page(struct dump_style *style)
{
    static const char *const PAGES[] = {NULL, "CP866", "Windows-1251", "KOI8-R"};
    size_t page = 0;
    while (PAGES[page] != style->code_page)
        page++;
    *style = (struct dump_style){style->with_hex, .code_page = PAGES[(page + 1) % COUNT_OF(PAGES)]};
    for (size_t i = 0; style->code_page && i < COUNT_OF(style->letters); i++) {
        struct transcoder transcoder = {.encoding = style->code_page, .started = true};
        AUTO_FREE struct buffer letter = {0};
        transcoder_push(&transcoder, &(uint8_t){(uint8_t)(0x80 + i)}, 1, true, &letter);
        transcoder_free(&transcoder);
        text_copy(style->letters[i], sizeof *style->letters, buffer_text(&letter));
    }
}

/* Anything that is no letter of the code page is a dot, so no byte can reach the terminal as a
 * control code. */
static void draw_bytes(const struct dump_layout *layout, const struct byte_run *run, size_t first,
                       bool as_hex, struct area line)
{
    for (size_t i = first; i < run->size && i < first + layout->bytes_a_row; i++) {
        size_t at = (run->start + i) % HISTORY_BYTES;
        uint8_t byte = layout->history->bytes[at];
        enum style style = run->kind == RUN_FRAME ? role_style(layout->history->roles[at])
                                                  : KINDS[run->kind].style;
        if (as_hex)
            draw_text(&line, style, "%02x ", byte);
        else if (byte >= 0x80 && *layout->style->letters[byte - 0x80])
            draw_fill(area_take_left(&line, 1), style, layout->style->letters[byte - 0x80]);
        else
            draw_text(&line, style, "%c", byte >= ' ' && byte <= '~' ? byte : '.');
    }
}

/* Words that run on from row to row of a run, whose rows may lie partly outside the area. */
struct word_flow {
    struct area area;
    int row, last_row, column;
};

static void flow_add(struct word_flow *flow, enum style style, const char *word)
{
    int width = draw_width(word);
    if (flow->column && flow->column + width > flow->area.width) {
        flow->row++;
        flow->column = 0;
    }
    if (flow->row >= 0 && flow->row <= flow->last_row) {
        struct area line = area_part(flow->area, flow->column, flow->row, width, 1);
        draw_text(&line, style, "%s", word);
    }
    flow->column += width + 1;
}

static void draw_channels(const struct byte_run *run, enum channel from, enum channel end,
                          const struct added_channels *added, struct word_flow *flow)
{
    for (enum channel channel = from; channel < end; channel++) {
        double value = run->values.values[channel];
        if (!(run->fields >> channel & 1) || (!channel_is_wave(channel) && isnan(value)))
            continue;
        AUTO_FREE char *word =
            text_format("%s=%s", channel_info(channel, added)->key, number_short(value, 2).text);
        flow_add(flow, style_of_channel(channel), word);
    }
}

static void draw_values(const struct byte_run *run, const struct added_channels *added,
                        struct word_flow flow)
{
    struct sample values = run->values;
    bool has_reading = run->fields >> CHANNEL_READINGS;
    /* The light's long numbers come last, in case the row is full. */
    draw_channels(run, CHANNEL_PLETH, CHANNEL_RED, added, &flow);
    draw_channels(run, CHANNEL_READINGS, CHANNEL_DERIVED, added, &flow);
    draw_channels(run, CHANNEL_RED, CHANNEL_READINGS, added, &flow);
    if (has_reading && values.status != STATUS_OK)
        flow_add(&flow, role_style(ROLE_FLAGS), status_label(values.status));
    if (values.beat)
        flow_add(&flow, role_style(ROLE_FLAGS), glyph(GLYPH_BEAT));
    if (!run->fields)
        flow_add(&flow, KINDS[run->kind].style,
                 KINDS[run->kind].label ? _(KINDS[run->kind].label) : run->label);
}

static void draw_run(const struct dump_layout *layout, const struct byte_run *run, int top)
{
    struct area rest = layout->area, times = area_take_left(&rest, TIME_COLUMNS);
    int width = run->size ? (int)layout->bytes_a_row : 0, height = run_height(layout, run);
    struct area hex = area_take_left(&rest, layout->style->with_hex ? 3 * width : 0);
    struct area text = area_take_left(&rest, width + (width > 0));
    if (top >= 0) {
        struct area line = area_row(times, top);
        draw_text(&line, STYLE_DIM, "%9s ", number_fixed(run->values.time_s, 3).text);
        draw_text(&line, KINDS[run->kind].style, "%c", KINDS[run->kind].mark);
    }
    for (int row = top < 0 ? -top : 0; row < height && top + row < rest.height; row++) {
        size_t first = (size_t)row * layout->bytes_a_row;
        draw_bytes(layout, run, first, true, area_row(hex, top + row));
        draw_bytes(layout, run, first, false, area_row(text, top + row));
    }
    draw_values(run, layout->added, (struct word_flow){rest, top, top + height - 1, 0});
}

/* The rows that the history fills, or `enough` if it fills more. */
static int count_rows(const struct dump_layout *layout, int enough)
{
    int rows = 0;
    const struct byte_run *run;
    for (size_t back = 0; rows < enough && (run = wire_history_run(layout->history, back)); back++)
        rows += run_height(layout, run);
    return rows < enough ? rows : enough;
}

int wire_dump_draw(const struct wire_history *history, const struct added_channels *added,
                   const struct dump_style *style, int scroll_rows, struct area area)
{
    int fitting = (area.width - TIME_COLUMNS - VALUE_COLUMNS - 1) / (style->with_hex ? 4 : 1);
    struct dump_layout layout = {
        history, added, area, style,
        (size_t)(fitting > FEWEST_BYTES_A_ROW ? fitting : FEWEST_BYTES_A_ROW)};
    int rows = count_rows(&layout, area.height + scroll_rows), top = rows;
    const struct byte_run *run;
    for (size_t back = 0; top > 0 && (run = wire_history_run(history, back)); back++) {
        top -= run_height(&layout, run);
        if (top < area.height)
            draw_run(&layout, run, top);
    }
    return rows > area.height ? rows - area.height : 0;
}

void wire_dump_draw_legend(struct area line)
{
    static const struct {
        unsigned role;
        const char *name;
    } LEGEND[] = {{ROLE_SYNC, N_("sync")},
                  {ROLE_FLAGS, N_("flags")},
                  {ROLE_VALUE + CHANNEL_PLETH, N_("wave")},
                  {ROLE_VALUE + CHANNEL_SPO2, "SpO2"},
                  {ROLE_VALUE + CHANNEL_HR, N_("pulse")},
                  {ROLE_VALUE + CHANNEL_PI, "PI"},
                  {ROLE_CHECKSUM, N_("checksum")}};
    for (size_t i = 0; i < COUNT_OF(LEGEND); i++)
        draw_text(&line, role_style(LEGEND[i].role), " %s ", _(LEGEND[i].name));
}
