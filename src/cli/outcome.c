#include "cli/outcome.h"

#include "base/core/charset.h"
#include "base/core/memory.h"
#include "base/core/text.h"

void outcome_print(struct rows *rows, struct buffer *remarks)
{
    rows_flush(rows, stdout);
    fflush(stdout);
    char *shown = charset_decode_names(buffer_text(remarks));
    text_make_printable(shown, "\n");
    fputs(shown, stderr);
    free(shown);
    rows_free(rows);
    buffer_free(remarks);
}
