#include "document/figure.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include "document/canvas.h"
#include "document/markup.h"

static const double PIXELS_PER_POINT = 3; /* 216 to the inch: sharp in a printed document */

static const char *language_of(const struct figure *figure)
{
    return figure->chart ? figure->chart->language : language_code();
}

double figure_draw(struct canvas *canvas, const struct figure *figure)
{
    return figure->chart ? chart_draw(canvas, figure->chart)
                         : diagram_draw(canvas, figure->diagram, figure_width(figure));
}

double figure_width(const struct figure *figure)
{
    return figure->chart ? figure->chart->width : CHART_PAGE_WIDTH;
}

double figure_height(const struct figure *figure)
{
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 0, 0);
    struct canvas canvas = canvas_open(nowhere, language_of(figure));
    double height = figure_draw(&canvas, figure);
    canvas_close(&canvas);
    cairo_surface_destroy(nowhere);
    return height;
}

static cairo_surface_t *open_surface(enum figure_format format, double width, double height,
                                     struct buffer *bytes)
{
    if (format == FIGURE_SVG)
        return cairo_svg_surface_create_for_stream(canvas_gather, bytes, width, height);
    if (format == FIGURE_PDF)
        return cairo_pdf_surface_create_for_stream(canvas_gather, bytes, width, height);
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)(width * PIXELS_PER_POINT), (int)(height * PIXELS_PER_POINT));
    cairo_surface_set_device_scale(image, PIXELS_PER_POINT, PIXELS_PER_POINT);
    return image;
}

static cairo_status_t draw_file(const struct figure *figure, enum figure_format format,
                                struct buffer *bytes)
{
    double width = figure_width(figure), height = figure_height(figure);
    cairo_surface_t *surface = open_surface(format, width, height, bytes);
    if (format == FIGURE_SVG) /* the default differs between versions of cairo */
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    if (format == FIGURE_PDF && figure->chart && figure->chart->title)
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, figure->chart->title);
    struct canvas canvas = canvas_open(surface, language_of(figure));
    canvas_box(&canvas, 0, 0, width, height, PAPER);
    figure_draw(&canvas, figure);
    cairo_status_t status = cairo_status(canvas.cairo);
    canvas_close(&canvas);
    if (!status && format == FIGURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, canvas_gather, bytes);
    cairo_surface_finish(surface);
    if (!status)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

/* cairo turns letters into outlines, so the words are repeated for searches and screen readers. */
static void add_with_words(struct buffer *out, const char *svg, const struct figure *figure)
{
    const struct chart *chart = figure->chart;
    const char *contents = strchr(strstr(svg, "<svg"), '>') + 1, *last = NULL;
    buffer_add(out, svg, (size_t)(contents - svg));
    buffer_add_text(out, "\n<title>");
    markup_add_text(out, chart && chart->title ? chart->title : "");
    buffer_add_text(out, "</title>\n<desc>");
    for (size_t i = 0; i < (chart ? chart->texts.count : figure->diagram->count); i++) {
        const char *text = chart ? chart->texts.items[i] : figure->diagram->boxes[i].text;
        if (!text || text_equal(last, text))
            continue;
        markup_add_text(out, chart ? text : _(text));
        buffer_add_byte(out, '\n');
        last = text;
    }
    buffer_printf(out, "</desc>%s", contents);
}

bool figure_render(const struct figure *figure, enum figure_format format, struct buffer *bytes,
                   struct error *error)
{
    if (!canvas_check_fonts(language_of(figure), error))
        return false;
    AUTO_FREE struct buffer drawn = {0};
    cairo_status_t status = draw_file(figure, format, &drawn);
    if (!status && format == FIGURE_SVG)
        add_with_words(bytes, buffer_text(&drawn), figure);
    else if (!status)
        buffer_add(bytes, drawn.data, drawn.size);
    return !status || FAIL(error, _("cannot draw the chart: %s"), cairo_status_to_string(status));
}
