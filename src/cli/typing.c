#include "cli/typing.h"

#include <errno.h>
#include <unistd.h>

#include "base/core/charset.h"
#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/file.h"

enum { LINE_LIMIT = 4096 }; /* more than a terminal lets anyone type */

/* In the background, a read from the terminal would stop the program. */
static bool is_in_background(void)
{
    return isatty(STDIN_FILENO) && tcgetpgrp(STDIN_FILENO) != getpgrp();
}

struct typing typing_start(const char *source_path)
{
    bool is_source =
        text_equal(source_path, "-") || (source_path && file_is_same(source_path, "/dev/stdin"));
    return (struct typing){.ended = is_source};
}

int typing_fd(const struct typing *typing)
{
    return typing->ended || is_in_background() ? -1 : STDIN_FILENO;
}

void typing_read(struct typing *typing, void (*on_line)(void *context, const char *line),
                 void *context)
{
    if (is_in_background())
        return;
    char bytes[256];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    typing->ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    if (typing->ended && typing->line.size) {
        bytes[0] = '\n'; /* the last line needs no end of its own */
        count = 1;
    }
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] == '\n') {
            char *line = charset_decode(buffer_text(&typing->line));
            on_line(context, text_trim(line));
            free(line);
            buffer_clear(&typing->line);
        } else if (typing->line.size < LINE_LIMIT) {
            buffer_add_byte(&typing->line, bytes[i]);
        } else {
            fprintf(stderr, _("A line is longer than %d bytes; no more input is read.\n"),
                    LINE_LIMIT);
            typing->ended = true;
            return;
        }
    }
}

void typing_free(struct typing *typing)
{
    buffer_free(&typing->line);
}
