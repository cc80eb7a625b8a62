#include "base/core/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/core/charset.h"
#include "base/core/language.h"
#include "base/core/memory.h"
#include "base/core/text.h"

void error_set(struct error *error, const char *format, ...)
{
    char text[sizeof error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    AUTO_FREE char *decoded = charset_printable(text, "\n");
    text_copy(error->text, sizeof error->text, decoded);
}

const char *error_cause(int number)
{
    /* The commonest, for systems that lack the C library's own translations. */
    static const struct {
        int number;
        const char *text;
    } CAUSES[] = {
        {ENOENT, N_("No such file or directory")},
        {EACCES, N_("Permission denied")},
        {EISDIR, N_("Is a directory")},
        {ENOTDIR, N_("Not a directory")},
        {ENOSPC, N_("No space left on device")},
        {EDQUOT, N_("Disk quota exceeded")},
        {EFBIG, N_("File too large")},
        {EROFS, N_("Read-only file system")},
        {EIO, N_("Input/output error")},
    };
    for (size_t i = 0; i < COUNT_OF(CAUSES); i++)
        if (CAUSES[i].number == number)
            return _(CAUSES[i].text);
    return strerror(number);
}

void error_set_errno(struct error *error, const char *place)
{
    error_set(error, "%s: %s", place, error_cause(errno));
}
