#include "document/docx_package.h"

#include <zip.h>

#include "document/markup.h"

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define SCHEMAS "http://schemas.openxmlformats.org/"
#define LINK_TYPES SCHEMAS "officeDocument/2006/relationships/"
#define LINKS XML "<Relationships xmlns='" SCHEMAS "package/2006/relationships'>%s</Relationships>"
#define PART_TYPES "application/vnd.openxmlformats-officedocument.wordprocessingml."

/* It takes over `name`. The buffer is valid until the next part is added. */
static struct buffer *add_part(struct docx_parts *parts, char *name)
{
    ARRAY_PUSH(parts, (struct docx_part){.name = name});
    return &parts->items[parts->count - 1].bytes;
}

static size_t link_last_part(struct docx_package *package, const char *kind)
{
    size_t id = package->parts.count;
    buffer_printf(&package->links,
                  "<Relationship Id='rId%zu' Type='" LINK_TYPES "%s' Target='%s'/>", id, kind,
                  package->parts.items[id - 1].name + strlen("word/"));
    return id;
}

size_t docx_package_add_xml(struct docx_package *package, const char *kind, const char *root,
                            const char *contents)
{
    bool is_one_of_many = text_equal(kind, "header") || text_equal(kind, "footer");
    char *name = is_one_of_many ? text_format("word/%s%zu.xml", kind, package->parts.count + 1)
                                : text_format("word/%s.xml", kind);
    buffer_printf(&package->types, "<Override PartName='/%s' ContentType='" PART_TYPES "%s+xml'/>",
                  name, kind);
    buffer_printf(add_part(&package->parts, name), XML "<w:%s" DOCX_NAMESPACES ">%s</w:%s>", root,
                  contents, root);
    return link_last_part(package, kind);
}

size_t docx_package_add_png(struct docx_package *package, const struct buffer *png)
{
    char *name = text_format("word/media/image%zu.png", package->parts.count + 1);
    buffer_add(add_part(&package->parts, name), png->data, png->size);
    return link_last_part(package, "image");
}

static void add_main_parts(struct docx_package *package, const char *title, const char *body)
{
    struct docx_parts *parts = &package->parts;
    buffer_printf(add_part(parts, text_duplicate("word/document.xml")),
                  XML "<w:document" DOCX_NAMESPACES "><w:body>%s</w:body></w:document>", body);
    buffer_printf(add_part(parts, text_duplicate("word/_rels/document.xml.rels")), LINKS,
                  buffer_text(&package->links));
    struct buffer *core = add_part(parts, text_duplicate("docProps/core.xml"));
    buffer_add_text(core, XML "<cp:coreProperties xmlns:cp='" SCHEMAS
                              "package/2006/metadata/core-properties' "
                              "xmlns:dc='http://purl.org/dc/elements/1.1/'><dc:title>");
    markup_add_text(core, title);
    buffer_add_text(core, "</dc:title></cp:coreProperties>");
    buffer_printf(add_part(parts, text_duplicate("_rels/.rels")), LINKS,
                  "<Relationship Id='rId1' Type='" LINK_TYPES
                  "officeDocument' Target='word/document.xml'/>"
                  "<Relationship Id='rId2' Type='" SCHEMAS
                  "package/2006/relationships/metadata/core-properties' "
                  "Target='docProps/core.xml'/>");
    /* A word processor drops the comment, and so a document that was edited is never replaced. */
    buffer_printf(add_part(parts, text_duplicate("[Content_Types].xml")),
                  XML "<!-- oxibench --><Types xmlns='" SCHEMAS "package/2006/content-types'>"
                      "<Default Extension='rels' "
                      "ContentType='application/vnd.openxmlformats-package.relationships+xml'/>"
                      "<Default Extension='xml' ContentType='application/xml'/>"
                      "<Default Extension='png' ContentType='image/png'/>"
                      "<Override PartName='/docProps/core.xml' "
                      "ContentType='application/vnd.openxmlformats-package.core-properties+xml'/>"
                      "<Override PartName='/word/document.xml' ContentType='" PART_TYPES
                      "document.main+xml'/>%s</Types>",
                  buffer_text(&package->types));
}

/* The last comes first, and is left readable: programs know the kind of file by it. */
static bool add_to_zip(zip_t *zip, const struct docx_parts *parts)
{
    for (size_t i = parts->count; i-- > 0;) {
        const struct docx_part *part = &parts->items[i];
        zip_source_t *source = zip_source_buffer(zip, part->bytes.data, part->bytes.size, 0);
        zip_int64_t index = source ? zip_file_add(zip, part->name, source, 0) : -1;
        if (index < 0) {
            zip_source_free(source);
            return false;
        }
        if (index == 0 || text_ends_with(part->name, ".png"))
            zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    }
    return true;
}

static bool read_back(zip_source_t *file, struct buffer *bytes)
{
    char block[BUFSIZ];
    zip_int64_t size = zip_source_open(file);
    while (size >= 0 && (size = zip_source_read(file, block, sizeof block)) > 0)
        buffer_add(bytes, block, (size_t)size);
    return zip_source_close(file) == 0 && size == 0;
}

bool docx_package_write(struct docx_package *package, const char *title, const char *body,
                        struct buffer *bytes, struct error *error)
{
    add_main_parts(package, title, body);
    zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = file ? zip_open_from_source(file, ZIP_TRUNCATE, NULL) : NULL;
    if (zip)
        zip_source_keep(file);
    bool closed = zip && add_to_zip(zip, &package->parts) && zip_close(zip) == 0;
    if (zip && !closed)
        zip_discard(zip);
    bool written = closed && read_back(file, bytes);
    zip_source_free(file);
    return written || FAIL(error, _("cannot pack the Word document"));
}

void docx_package_free(struct docx_package *package)
{
    FOR_EACH (part, &package->parts) {
        free(part->name);
        buffer_free(&part->bytes);
    }
    free(package->parts.items);
    buffer_free(&package->types);
    buffer_free(&package->links);
}
