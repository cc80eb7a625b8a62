#include "cli/outcome.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/file.h"

bool outcome_check_path(const char *path, const char *input, struct error *error)
{
    return !path || !input || !(text_equal(path, input) || file_is_same(path, input)) ||
           FAIL(error, _("%s is an input, and would be overwritten; name another file"), path);
}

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
