#include "table/text_file.h"

#include "base/os/file.h"

enum { BLOCK_SIZE = 64 * 1024 };

static bool check_size(const struct text_file *file, uint64_t size, struct error *error)
{
    return size <= (uint64_t)TEXT_FILE_LIMIT_GB << 30 ||
           FAIL(error, _("%s: the file is larger than %d GB"), file->name, TEXT_FILE_LIMIT_GB);
}

bool text_file_open(struct text_file *file, const char *path, struct error *error)
{
    bool is_stdin = text_equal(path, "-");
    *file = (struct text_file){.name = text_duplicate(is_stdin ? _("standard input") : path),
                               .line = 1,
                               .stream = is_stdin ? stdin : fopen(path, "rbe")};
    if (!file->stream)
        return FAIL_ERRNO(error, file->name);
    file->bytes_in_all = (uint64_t)file_stream_size(file->stream);
    return check_size(file, file->bytes_in_all, error);
}

void text_file_close(struct text_file *file)
{
    if (file->stream && file->stream != stdin)
        fclose(file->stream);
    transcoder_free(&file->transcoder);
    buffer_free(&file->text);
    free(file->name);
}

static bool read_block(struct text_file *file, struct error *error)
{
    char block[BLOCK_SIZE];
    size_t size = fread(block, 1, sizeof block, file->stream), from = file->text.size;
    if (ferror(file->stream))
        return FAIL_ERRNO(error, file->name);
    file->ended = size < sizeof block;
    file->bytes_read += size;
    transcoder_push(&file->transcoder, block, size, file->ended, &file->text);

    const char *text = buffer_text(&file->text);
    const char *last = memrchr(text + from, '\n', file->text.size - from);
    if (last)
        file->end = (size_t)(last - text) + 1;
    if (file->ended && file->end < file->text.size) {
        buffer_add_byte(&file->text, '\n');
        file->end = file->text.size;
        file->unended = true;
    }
    return transcoder_check(&file->transcoder, file->name, error) &&
           check_size(file, file->bytes_read, error);
}

bool text_file_read_more(struct text_file *file, struct error *error)
{
    buffer_drop(&file->text, file->at);
    file->end -= file->at;
    file->at = 0;
    for (size_t had = file->end; file->end == had && !file->ended;) {
        if (file->text.size - had > TEXT_LINE_LIMIT) {
            long line = file->line;
            for (size_t i = 0; i < had; i++)
                line += file->text.data[i] == '\n';
            return FAIL(error, _("%s:%ld: the line is longer than %d KB"), file->name, line,
                        TEXT_LINE_LIMIT / 1024);
        }
        if (!read_block(file, error))
            return false;
    }
    return true;
}
