#include "cli/typing.h"

#include "base/core/charset.h"
#include "base/os/console.h"
#include "base/os/file.h"

enum { LINE_LIMIT = 4096 }; /* more than a terminal lets anyone type */

struct typing typing_start(const char *source_path)
{
    bool is_source =
        text_equal(source_path, "-") || (source_path && file_is_same(source_path, "/dev/stdin"));
    return (struct typing){.ended = is_source};
}

int typing_fd(const struct typing *typing)
{
    return typing->ended ? -1 : console_input_fd();
}

void typing_read(struct typing *typing, void (*on_line)(void *context, const char *line),
                 void *context)
{

    char bytes[256];
    long count = console_read(bytes, sizeof bytes);
    typing->ended = count < 0;
    if (typing->ended && typing->line.size) {
        bytes[0] = '\n'; /* the last line needs no end of its own */
        count = 1;
    }
    for (long i = 0; i < count; i++) {
        if (bytes[i] == '\n') {
            AUTO_FREE char *line = charset_decode(buffer_text(&typing->line));
            on_line(context, text_trim(line));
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
