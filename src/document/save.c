/* Chooses a document's format by the name of its file, and writes the file. */
#include "document/document.h"

#include "document/writers.h"
#include "store/output.h"

static bool render(const struct document *document, const char *suffix, struct buffer *bytes,
                   struct error *error)
{
    if (strcasecmp(suffix, ".docx") == 0)
        return docx_render(document, bytes, error);
    if (strcasecmp(suffix, ".pdf") == 0)
        return pdf_render(document, bytes, error);
    if (document->chart && strcasecmp(suffix, ".png") == 0)
        return figure_render(document->chart, FIGURE_PNG, bytes, error);
    if (document->chart && strcasecmp(suffix, ".svg") == 0)
        return figure_render(document->chart, FIGURE_SVG, bytes, error);
    return html_render(document, bytes, error);
}

bool document_save(const struct document *document, const char *path, struct error *error)
{
    AUTO_FREE struct buffer bytes = {0};
    const char *suffix = strrchr(path, '.');
    return render(document, suffix ? suffix : "", &bytes, error)
               ? output_write(path, &bytes, error)
               : FAIL(error, "%s: %s", path, error->text);
}
