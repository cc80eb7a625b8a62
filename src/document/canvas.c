#include "document/canvas.h"

#define FONTS "Liberation Sans, Arial, DejaVu Sans, sans-serif"
static const double TEXT_SIZE = 8.5;

#ifdef __SANITIZE_ADDRESS__
/* Fontconfig links its caches by offsets, which the leak checker cannot follow. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

PangoLayout *canvas_new_layout(const char *language)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    pango_context_set_language(context, pango_language_from_string(language));

    /* Without hinting, text measures the same in every format and at every scale. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);

    PangoLayout *layout = pango_layout_new(context);
    g_object_unref(context);
    return layout;
}

struct canvas canvas_open(cairo_surface_t *surface, const char *language)
{
    struct canvas canvas = {cairo_create(surface), canvas_new_layout(language)};
    cairo_set_line_join(canvas.cairo, CAIRO_LINE_JOIN_ROUND);
    pango_layout_set_wrap(canvas.layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(canvas.layout, PANGO_ELLIPSIZE_END);
    return canvas;
}

void canvas_close(struct canvas *canvas)
{
    g_object_unref(canvas->layout);
    cairo_destroy(canvas->cairo);
}

cairo_status_t canvas_gather(void *buffer, const unsigned char *data, unsigned size)
{
    buffer_add(buffer, data, size);
    return CAIRO_STATUS_SUCCESS;
}

bool canvas_check_fonts(const char *language, struct error *error)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    PangoFontDescription *wanted = pango_font_description_from_string(FONTS " 10");
    PangoFontset *fonts =
        pango_context_load_fontset(context, wanted, pango_language_from_string(language));
    bool found = true, is_chinese = text_equal(language, "zh");
    const char *rest = is_chinese ? "0z氧" : text_equal(language, "ru") ? "0zя" : "0z";
    while (found && *rest) {
        uint32_t letter = text_next_character(&rest);
        PangoFont *font = pango_fontset_get_font(fonts, letter);
        found = font && pango_font_has_char(font, letter);
        g_clear_object(&font);
    }
    g_object_unref(fonts);
    pango_font_description_free(wanted);
    g_object_unref(context);
    return found ||
           FAIL(error, _("no installed font has the letters of the language; install %s"),
                is_chinese ? "WenQuanYi (fonts-wqy-microhei)" : "DejaVu Sans (fonts-dejavu-core)");
}

void canvas_colour(struct canvas *canvas, unsigned colour, double opacity)
{
    cairo_set_source_rgba(canvas->cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                          (colour & 0xFF) / 255.0, opacity);
}

void canvas_pen(struct canvas *canvas, unsigned colour, double width, const double *dashes)
{
    int count = 0;
    while (dashes && dashes[count] > 0)
        count++;
    canvas_colour(canvas, colour, 1);
    cairo_set_line_width(canvas->cairo, width);
    cairo_set_dash(canvas->cairo, dashes, count, 0);
}

void canvas_line(struct canvas *canvas, double x1, double y1, double x2, double y2)
{
    cairo_move_to(canvas->cairo, x1, y1);
    cairo_line_to(canvas->cairo, x2, y2);
    cairo_stroke(canvas->cairo);
}

void canvas_box(struct canvas *canvas, double x, double y, double width, double height,
                unsigned colour)
{
    canvas_colour(canvas, colour, 1);
    cairo_rectangle(canvas->cairo, x, y, width, height);
    cairo_fill(canvas->cairo);
}

static PangoRectangle lay_out(struct canvas *canvas, const char *text, struct lettering lettering)
{
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, FONTS);
    pango_font_description_set_weight(font,
                                      lettering.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(
        font, (lettering.size > 0 ? lettering.size : TEXT_SIZE) * PANGO_SCALE);
    PangoLayout *layout = canvas->layout;
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(layout, lettering.room > 0 ? (int)(lettering.room * PANGO_SCALE) : -1);
    pango_layout_set_height(layout, lettering.lines > 1 ? -lettering.lines : -1);
    pango_layout_set_alignment(layout,
                               lettering.along == 0.5 ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT);
    pango_layout_set_text(layout, text, -1);
    PangoRectangle box;
    pango_layout_get_extents(layout, NULL, &box);
    return box;
}

static struct text_extent extent_of(PangoRectangle box)
{
    return (struct text_extent){pango_units_to_double(box.width),
                                pango_units_to_double(box.height)};
}

struct text_extent canvas_measure(struct canvas *canvas, const char *text,
                                  struct lettering lettering)
{
    return text ? extent_of(lay_out(canvas, text, lettering)) : (struct text_extent){0};
}

struct text_extent canvas_text(struct canvas *canvas, double x, double y, const char *text,
                               struct lettering lettering)
{
    if (!text)
        return (struct text_extent){0};
    PangoRectangle box = lay_out(canvas, text, lettering);
    struct text_extent extent = extent_of(box);
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    cairo_translate(cairo, x, y);
    if (lettering.upright)
        cairo_rotate(cairo, -G_PI_2);
    cairo_translate(cairo, -lettering.along * extent.length, -lettering.across * extent.height);
    if (lettering.backed) {
        canvas_colour(canvas, PAPER, 1);
        cairo_rectangle(cairo, -1.5, 0, extent.length + 3, extent.height);
        cairo_fill(cairo);
    }
    canvas_colour(canvas, lettering.colour ? lettering.colour : INK, 1);
    cairo_move_to(cairo, -pango_units_to_double(box.x), 0);
    pango_cairo_show_layout(cairo, canvas->layout);
    cairo_new_path(cairo);
    cairo_restore(cairo);
    return extent;
}
