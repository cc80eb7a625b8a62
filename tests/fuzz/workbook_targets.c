#include <zip.h>

#include "base/core/core.h"
#include "targets.h"

static const char RELATIONS[] = "<Relationships>"
                                "<Relationship Id='1' Type='/worksheet' Target='1.xml'/>"
                                "<Relationship Id='2' Type='/worksheet' Target='2.xml'/>"
                                "<Relationship Id='3' Type='/styles' Target='styles.xml'/>"
                                "<Relationship Id='4' Type='/sharedStrings' Target='strings.xml'/>"
                                "</Relationships>";

static void add_part(zip_t *archive, const char *name, const void *bytes, size_t size)
{
    zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), 0);
    require(index >= 0, "a part can be added");
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

/* Checksums would stop any change to a whole archive, so the bytes are its parts, between form
 * feeds. */
void fuzz_workbook(const uint8_t *data, size_t size)
{
    static const char *const PARTS[] = {"xl/workbook.xml", "xl/styles.xml",
                                        "xl/strings.xml",  "xl/1.xml",
                                        "xl/2.xml",        "xl/_rels/workbook.xml.rels"};
    zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(file, ZIP_TRUNCATE, NULL);
    require(archive, "an archive can be made");
    zip_source_keep(file);
    size_t part = 0;
    for (size_t at = 0; at < size && part < COUNT_OF(PARTS); part++) {
        const uint8_t *end = memchr(data + at, '\f', size - at);
        size_t length = end ? (size_t)(end - data) - at : size - at;
        add_part(archive, PARTS[part], data + at, length);
        at += length + 1;
    }
    if (part < COUNT_OF(PARTS))
        add_part(archive, PARTS[COUNT_OF(PARTS) - 1], RELATIONS, strlen(RELATIONS));
    require(zip_close(archive) == 0 && zip_source_open(file) == 0, "the archive can be read");
    AUTO_FREE struct buffer bytes = {0};
    char block[4096];
    for (zip_int64_t count; (count = zip_source_read(file, block, sizeof block)) > 0;)
        buffer_add(&bytes, block, (size_t)count);
    zip_source_close(file);
    zip_source_free(file);
    fuzz_export((const uint8_t *)bytes.data, bytes.size);
}
