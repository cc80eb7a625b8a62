/* Chooses a document's format by the name of its file, and writes the file. */
#include "document/document.h"

#include "document/html.h"
#include "store/output.h"

static bool render(const struct document *document, const char *suffix, struct buffer *bytes,
                   struct error *error)
{
    static const char *const PICTURES[] = {
        [FIGURE_PNG] = ".png", [FIGURE_SVG] = ".svg", [FIGURE_PDF] = ".pdf"};
    for (enum figure_format format = 0; format < COUNT_OF(PICTURES); format++)
        if (document->chart && suffix && strcasecmp(suffix, PICTURES[format]) == 0)
            return figure_render(document->chart, format, bytes, error);
    return html_render(document, bytes, error);
}

bool document_save(const struct document *document, const char *path, struct error *error)
{
    AUTO_FREE struct buffer bytes = {0};
    return render(document, strrchr(path, '.'), &bytes, error)
               ? output_write(path, &bytes, error)
               : FAIL(error, "%s: %s", path, error->text);
}
