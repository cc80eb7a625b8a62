/* A chart as a PNG, SVG or PDF file. */
#include "document/chart.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "document/chart_draw.h"
#include "document/markup.h"
#include "store/output.h"

static const double PIXELS_PER_POINT = 3; /* 216 to the inch: sharp in a printed document */

static cairo_status_t gather(void *bytes, const unsigned char *data, unsigned size)
{
    buffer_add(bytes, data, size);
    return CAIRO_STATUS_SUCCESS;
}

static double measure_height(const struct chart *chart)
{
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 0, 0);
    struct canvas canvas = canvas_open(nowhere, chart->language);
    double height = chart_draw(&canvas, chart);
    canvas_close(&canvas);
    cairo_surface_destroy(nowhere);
    return height;
}

static cairo_surface_t *open_surface(const struct chart *chart, enum chart_format format,
                                     double height, struct buffer *bytes)
{
    if (format == CHART_SVG)
        return cairo_svg_surface_create_for_stream(gather, bytes, chart->width, height);
    if (format == CHART_PDF) {
        cairo_surface_t *pdf =
            cairo_pdf_surface_create_for_stream(gather, bytes, chart->width, height);
        if (chart->title)
            cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_TITLE, chart->title);
        return pdf;
    }
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(chart->width * PIXELS_PER_POINT),
                                   (int)(height * PIXELS_PER_POINT));
    cairo_surface_set_device_scale(image, PIXELS_PER_POINT, PIXELS_PER_POINT);
    return image;
}

static cairo_status_t draw_file(const struct chart *chart, enum chart_format format,
                                struct buffer *bytes)
{
    double height = measure_height(chart);
    cairo_surface_t *surface = open_surface(chart, format, height, bytes);
    if (format == CHART_SVG) /* the default differs between versions of cairo */
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    struct canvas canvas = canvas_open(surface, chart->language);
    canvas_box(&canvas, 0, 0, chart->width, height, PAPER);
    chart_draw(&canvas, chart);
    cairo_status_t status = cairo_status(canvas.cairo);
    canvas_close(&canvas);
    if (!status && format == CHART_PNG)
        status = cairo_surface_write_to_png_stream(surface, gather, bytes);
    cairo_surface_finish(surface);
    if (!status)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

/* cairo turns letters into outlines, so the words are repeated for searches and screen readers. */
static void add_with_words(struct buffer *out, const char *svg, const struct chart *chart)
{
    const char *root = strstr(svg, "<svg");
    const char *contents = root ? root + strcspn(root, ">") + 1 : svg;
    buffer_add(out, svg, (size_t)(contents - svg));
    buffer_add_text(out, "\n<title>");
    markup_add_text(out, chart->title ? chart->title : "");
    buffer_add_text(out, "</title>\n<desc>");
    FOR_EACH (text, &chart->texts) {
        if (text > chart->texts.items && text_equal(text[-1], *text))
            continue;
        markup_add_text(out, *text);
        buffer_add_byte(out, '\n');
    }
    buffer_printf(out, "</desc>%s", contents);
}

bool chart_render(const struct chart *chart, enum chart_format format, struct buffer *bytes,
                  struct error *error)
{
    struct buffer drawn = {0};
    cairo_status_t status = draw_file(chart, format, &drawn);
    if (!status && format == CHART_SVG)
        add_with_words(bytes, buffer_text(&drawn), chart);
    else if (!status)
        buffer_add(bytes, drawn.data, drawn.size);
    buffer_free(&drawn);
    return !status || FAIL(error, _("cannot draw the chart: %s"), cairo_status_to_string(status));
}

bool chart_save(const struct chart *chart, enum chart_format format, const char *path,
                struct error *error)
{
    struct buffer bytes = {0};
    bool saved = chart_render(chart, format, &bytes, error) && output_write(path, &bytes, error);
    buffer_free(&bytes);
    return saved;
}
