#include "table/xlsx_part.h"

enum { BLOCK_SIZE = 16 * 1024, TEXT_LIMIT = 256 * 1024, DEPTH_LIMIT = 64 };

static const char *without_prefix(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xlsx_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (text_equal(without_prefix(*attributes), name))
            return attributes[1];
    return "";
}

void xlsx_part_refuse(struct xlsx_part *part)
{
    part->is_refused = true;
    XML_StopParser(part->parser, XML_FALSE);
}

static void open_element(void *context, const char *name, const char **attributes)
{
    struct xlsx_part *part = context;
    buffer_clear(&part->text);
    if (++part->depth > DEPTH_LIMIT)
        xlsx_part_refuse(part);
    else
        part->handlers.on_open(part->handlers.context, without_prefix(name), attributes);
}

static void close_element(void *context, const char *name)
{
    struct xlsx_part *part = context;
    part->depth--;
    if (part->handlers.on_close && !part->is_refused)
        part->handlers.on_close(part->handlers.context, without_prefix(name),
                                buffer_text(&part->text));
    buffer_clear(&part->text);
}

static void take_text(void *context, const char *text, int size)
{
    struct xlsx_part *part = context;
    buffer_add(&part->text, text, (size_t)size);
    if (part->text.size > TEXT_LIMIT)
        xlsx_part_refuse(part);
}

/* Its entities could expand without bound, and the format forbids it. */
static void refuse_doctype(void *context, const char *name, const char *system_id,
                           const char *public_id, int has_subset)
{
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    xlsx_part_refuse(context);
}

static bool fail_damaged(const struct xlsx_part *part, struct error *error)
{
    return FAIL(error, _("%s: the workbook is damaged; save it anew, or as CSV"), part->book);
}

bool xlsx_part_open(struct xlsx_part *part, zip_t *archive, const char *name, int limit_mb,
                    struct error *error)
{
    zip_stat_t entry;
    if (zip_stat(archive, name, ZIP_FL_NOCASE, &entry) != 0)
        return fail_damaged(part, error);
    if (entry.size > (uint64_t)limit_mb << 20)
        return FAIL(error, _("%s: its part %s unpacks to more than %d MB; save the sheet as CSV"),
                    part->book, name, limit_mb);
    part->bytes_in_all = entry.size;
    part->file = zip_fopen_index(archive, entry.index, 0);
    part->parser = XML_ParserCreate(NULL);
    if (!part->file || !part->parser)
        return fail_damaged(part, error);
    XML_SetUserData(part->parser, part);
    XML_SetElementHandler(part->parser, open_element, close_element);
    XML_SetCharacterDataHandler(part->parser, take_text);
    XML_SetStartDoctypeDeclHandler(part->parser, refuse_doctype);
    return true;
}

bool xlsx_part_read(struct xlsx_part *part, struct error *error)
{
    char block[BLOCK_SIZE];
    zip_int64_t size = zip_fread(part->file, block, sizeof block);
    part->ended = size <= 0;
    part->bytes_read += part->ended ? 0 : (uint64_t)size;
    if (size < 0 || part->bytes_read > part->bytes_in_all ||
        XML_Parse(part->parser, block, (int)size, part->ended) != XML_STATUS_OK)
        return fail_damaged(part, error);
    /* The parser holds an unfinished tag, and scans it anew with every block. */
    XML_Index parsed = XML_GetCurrentByteIndex(part->parser);
    return parsed < 0 || part->bytes_read - (uint64_t)parsed <= TEXT_LIMIT ||
           fail_damaged(part, error);
}

void xlsx_part_close(struct xlsx_part *part)
{
    if (part->file)
        zip_fclose(part->file);
    XML_ParserFree(part->parser);
    buffer_free(&part->text);
    *part = (struct xlsx_part){0};
}
