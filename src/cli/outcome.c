#include "cli/outcome.h"

#include "base/core/text.h"

void outcome_print(struct rows *rows, struct buffer *remarks)
{
    rows_flush(rows, stdout);
    fflush(stdout);
    if (remarks->data)
        text_make_printable(remarks->data, "\n");
    fputs(buffer_text(remarks), stderr);
    rows_free(rows);
    buffer_free(remarks);
}
