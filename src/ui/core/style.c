#include "ui/core/style.h"

#include <curses.h>

enum { USUAL = -1 }; /* the terminal's own colour, so that light and dark themes both work */

static const struct style_look {
    short text, background;
    attr_t attributes, without_colour;
} LOOKS[STYLE_COUNT] = {
    [STYLE_PLAIN] = {USUAL, USUAL, A_NORMAL, A_NORMAL},
    [STYLE_DIM] = {USUAL, USUAL, A_DIM, A_DIM},
    [STYLE_BOLD] = {USUAL, USUAL, A_BOLD, A_BOLD},
    [STYLE_FRAME] = {USUAL, USUAL, A_DIM, A_NORMAL},
    [STYLE_KEY] = {COLOR_CYAN, USUAL, A_BOLD, A_BOLD},
    [STYLE_SELECTED] = {COLOR_BLACK, COLOR_CYAN, A_NORMAL, A_REVERSE},
    [STYLE_HEADER] = {COLOR_WHITE, COLOR_BLUE, A_BOLD, A_UNDERLINE},
    [STYLE_PROMPT] = {COLOR_BLACK, COLOR_WHITE, A_NORMAL, A_REVERSE},
    [STYLE_PLETH] = {COLOR_CYAN, USUAL, A_NORMAL, A_NORMAL},
    [STYLE_SPO2] = {COLOR_CYAN, USUAL, A_BOLD, A_NORMAL},
    [STYLE_PULSE] = {COLOR_GREEN, USUAL, A_BOLD, A_NORMAL},
    [STYLE_RED_LIGHT] = {COLOR_RED, USUAL, A_NORMAL, A_NORMAL},
    [STYLE_ACCENT] = {COLOR_MAGENTA, USUAL, A_BOLD, A_BOLD},
    [STYLE_GOOD] = {COLOR_GREEN, USUAL, A_NORMAL, A_NORMAL},
    [STYLE_WARNING] = {COLOR_YELLOW, USUAL, A_NORMAL, A_BOLD},
    [STYLE_BAD] = {COLOR_RED, USUAL, A_BOLD, A_BOLD},
    [STYLE_ALARM_LOW] = {COLOR_BLACK, COLOR_CYAN, A_NORMAL, A_REVERSE},
    [STYLE_ALARM_MEDIUM] = {COLOR_BLACK, COLOR_YELLOW, A_NORMAL, A_REVERSE},
    [STYLE_ALARM_HIGH] = {COLOR_WHITE, COLOR_RED, A_BOLD, A_REVERSE | A_BOLD},
    [STYLE_BAND_CALM] = {COLOR_WHITE, COLOR_BLUE, A_NORMAL, A_UNDERLINE},
    [STYLE_BAND_EFFORT] = {COLOR_WHITE, COLOR_MAGENTA, A_BOLD, A_REVERSE},
};

void style_start(void)
{
    const char *no_colour = getenv("NO_COLOR");
    if ((no_colour && *no_colour) || !has_colors() || start_color() == ERR)
        return;
    bool has_usual = use_default_colors() == OK;
    for (int style = 1; style < STYLE_COUNT; style++) {
        const struct style_look *look = &LOOKS[style];
        init_extended_pair(style, look->text == USUAL && !has_usual ? COLOR_WHITE : look->text,
                           look->background == USUAL && !has_usual ? COLOR_BLACK
                                                                   : look->background);
    }
}

void style_use(enum style style)
{
    if (COLORS > 0)
        attr_set(LOOKS[style].attributes, (short)style, NULL);
    else
        attr_set(LOOKS[style].without_colour, 0, NULL);
}

bool style_is_ascii(void)
{
    const char *asked = getenv("OXIBENCH_ASCII");
    return (asked && *asked) || !language_terminal_has_utf8();
}

const char *glyph(enum glyph which)
{
    static const char *const GLYPHS[GLYPH_COUNT][2] = {
        [GLYPH_HORIZONTAL] = {"-", "─"},  [GLYPH_VERTICAL] = {"|", "│"},
        [GLYPH_TOP_LEFT] = {"+", "┌"},    [GLYPH_TOP_RIGHT] = {"+", "┐"},
        [GLYPH_BOTTOM_LEFT] = {"+", "└"}, [GLYPH_BOTTOM_RIGHT] = {"+", "┘"},
        [GLYPH_BLOCK] = {"#", "█"},       [GLYPH_SHADE] = {".", "░"},
        [GLYPH_UPPER_HALF] = {"\"", "▀"}, [GLYPH_LOWER_HALF] = {"o", "▄"},
        [GLYPH_DOT] = {"*", "●"},         [GLYPH_BEAT] = {"v", "▼"},
        [GLYPH_MARK] = {"^", "▲"},        [GLYPH_ELLIPSIS] = {"~", "…"},
    };
    return GLYPHS[which][!style_is_ascii()];
}

enum style style_of_channel(enum channel channel)
{
    if (channel_is_wave(channel) || channel == CHANNEL_AMPLITUDE)
        return STYLE_PLETH;
    return channel == CHANNEL_SPO2 ? STYLE_SPO2 : channel == CHANNEL_HR ? STYLE_PULSE : STYLE_GOOD;
}
