/* Every colour and special character of the screen, each with a twin for plainer terminals. */
#pragma once

#include "model/channel.h"

enum style {
    STYLE_PLAIN,
    STYLE_DIM,
    STYLE_BOLD,
    STYLE_FRAME,
    STYLE_KEY,
    STYLE_SELECTED,
    STYLE_HEADER,
    STYLE_PROMPT,
    STYLE_PLETH,
    STYLE_SPO2,
    STYLE_PULSE,
    STYLE_RED_LIGHT,
    STYLE_ACCENT,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_BAD,
    STYLE_ALARM_LOW,
    STYLE_ALARM_MEDIUM,
    STYLE_ALARM_HIGH,
    STYLE_BAND_CALM,
    STYLE_BAND_EFFORT,
    STYLE_COUNT
};

/* Once, after curses has started. It honours NO_COLOR. */
void style_start(void);

/* For what is drawn next. */
void style_use(enum style style);

enum style style_of_channel(enum channel channel);

/* Whether the terminal gets only ASCII for curves and boxes. */
bool style_is_ascii(void);

enum glyph {
    GLYPH_HORIZONTAL,
    GLYPH_VERTICAL,
    GLYPH_TOP_LEFT,
    GLYPH_TOP_RIGHT,
    GLYPH_BOTTOM_LEFT,
    GLYPH_BOTTOM_RIGHT,
    GLYPH_BLOCK,
    GLYPH_UPPER_HALF,
    GLYPH_LOWER_HALF,
    GLYPH_SHADE,
    GLYPH_DOT,
    GLYPH_BEAT,
    GLYPH_MARK,
    GLYPH_ELLIPSIS,
    GLYPH_COUNT
};

/* One column of UTF-8. */
const char *glyph(enum glyph which);
