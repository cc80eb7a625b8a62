#include "table/text_file.h"

#include "base/os/file.h"

enum { BLOCK_SIZE = 64 * 1024 };

static bool check_size(const struct text_file *file, uint64_t size, struct error *error)
{
    return size <= (uint64_t)TEXT_FILE_LIMIT_GB << 30 ||
           FAIL(error, _("%s: the file is larger than %d GB"), file->name, TEXT_FILE_LIMIT_GB);
}

bool text_file_turn_to(struct text_file *file, size_t sheet, struct error *error)
{
    buffer_clear(&file->text);
    file->at = file->end = 0;
    file->line = 1;
    file->ended = file->unended = false;
    return xlsx_start_sheet(file->workbook, sheet, error);
}

/* An archive's index is at its end, so it is read whole. */
static bool open_workbook(struct text_file *file, char *block, size_t size, struct error *error)
{
    AUTO_FREE struct buffer bytes = {0};
    for (; size; size = fread(block, 1, BLOCK_SIZE, file->stream)) {
        buffer_add(&bytes, block, size);
        if (fmax((double)bytes.size, (double)file->bytes_in_all) > XLSX_FILE_LIMIT_MB << 20)
            return FAIL(error, _("%s: the workbook is larger than %d MB; save the sheet as CSV"),
                        file->name, XLSX_FILE_LIMIT_MB);
    }
    if (ferror(file->stream))
        return FAIL_ERRNO(error, file->name);
    file->workbook = xlsx_open(&bytes, file->name, error);
    return file->workbook && text_file_turn_to(file, 0, error);
}

static bool read_bytes(struct text_file *file, struct error *error)
{
    char block[BLOCK_SIZE];
    size_t size = fread(block, 1, sizeof block, file->stream);
    if (ferror(file->stream))
        return FAIL_ERRNO(error, file->name);
    if (!file->bytes_read && size >= 4 && memcmp(block, "PK\3\4", 4) == 0)
        return open_workbook(file, block, size, error);
    if (!file->bytes_read && size >= 4 && memcmp(block, "\xD0\xCF\x11\xE0", 4) == 0)
        return FAIL(error, _("%s: an old or encrypted workbook; save the table as CSV or xlsx"),
                    file->name);
    file->ended = size < sizeof block;
    file->bytes_read += size;
    file->progress = file->bytes_in_all ? (double)file->bytes_read / (double)file->bytes_in_all : 0;
    transcoder_push(&file->transcoder, block, size, file->ended, &file->text);
    return transcoder_check(&file->transcoder, file->name, error) &&
           check_size(file, file->bytes_read, error);
}

static bool read_block(struct text_file *file, struct error *error)
{
    size_t from = file->text.size;
    if (!(file->workbook ? xlsx_read(file->workbook, &file->text, &file->progress, error)
                         : read_bytes(file, error)))
        return false;
    file->ended |= file->workbook && file->progress == 1;
    const char *text = buffer_text(&file->text);
    const char *last = memrchr(text + from, '\n', file->text.size - from);
    if (last)
        file->end = (size_t)(last - text) + 1;
    if (file->ended && file->end < file->text.size) {
        buffer_add_byte(&file->text, '\n');
        file->end = file->text.size;
        file->unended = true;
    }
    return true;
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
    return check_size(file, file->bytes_in_all, error) && read_block(file, error);
}

void text_file_close(struct text_file *file)
{
    if (file->stream && file->stream != stdin)
        fclose(file->stream);
    transcoder_free(&file->transcoder);
    xlsx_close(file->workbook);
    buffer_free(&file->text);
    free(file->name);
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
