#include "ui/widgets/digits.h"

#include "base/decimal_mark.h"

enum { ACROSS = 3, DOWN = 5, PLACES = 3 };

/* An octal digit for each row, from the top. */
static const unsigned SHAPES[] = {075557, 026227, 071747, 071717, 055711,
                                  074717, 074757, 071111, 075757, 075717};
static const unsigned DASH = 000700;

static void draw_digit(struct area area, enum style style, char digit, int wide, int tall)
{
    unsigned shape = digit >= '0' && digit <= '9' ? SHAPES[digit - '0'] : DASH;
    for (int dot = 0; dot < ACROSS * DOWN; dot++)
        if (shape >> (ACROSS * DOWN - 1 - dot) & 1)
            draw_fill(area_part(area, dot % ACROSS * wide, dot / ACROSS * tall, wide, tall), style,
                      glyph(GLYPH_BLOCK));
}

struct number_text digits_text(double value, int decimals)
{
    return isnan(value) ? (struct number_text){"--"} : decimal_fixed(value, decimals);
}

void digits_draw(struct area area, enum style style, double value)
{
    struct number_text digits = digits_text(value, 0);
    const char *text = digits.text;

    /* The size is for three places, so that it holds still when 99 becomes 100. */
    int room = area.width / DIGITS_DOTS_ACROSS;
    int tall = (int)fmin(area.height / (double)DOWN, ceil(room / 2.0));
    int wide = (int)fmin(2 * tall, room), count = (int)strlen(text);
    if (wide < 1 || count > PLACES) {
        draw_centred(area, style, text);
        return;
    }
    area = area_centre(area, (count * (ACROSS + 1) - 1) * wide, DOWN * tall);
    for (; *text; text++)
        draw_digit(area_take_left(&area, (ACROSS + 1) * wide), style, *text, wide, tall);
}

void digits_draw_countdown(struct area line, double left_s, double total_s)
{
    draw_text(&line, STYLE_BOLD, "%s ", number_clock(ceil(left_s)).text);
    double share = total_s > 0 ? 1 - left_s / total_s : 1;
    draw_fill(area_take_left(&line, (int)(share * line.width)), STYLE_ACCENT, glyph(GLYPH_BLOCK));
    draw_fill(line, STYLE_DIM, glyph(GLYPH_SHADE));
}
