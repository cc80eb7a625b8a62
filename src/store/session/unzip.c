#include "store/session/unzip.h"

#include <errno.h>
#include <zip.h>

#include "base/core/encoding.h"
#include "base/os/file.h"
#include "store/session/parts.h"

enum { BLOCK_SIZE = 64 * 1024, LONGEST_NAME = 1024, MB_BITS = 20 };

bool unzip_has_suffix(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && strcasecmp(suffix, ".zip") == 0;
}

/* Russian Windows writes names in code page 866 without saying so, and some of its programs
 * separate folders by backslashes. */
static char *entry_name(zip_t *zip, zip_uint64_t index)
{
    const char *raw = zip_get_name(zip, index, ZIP_FL_ENC_RAW), *rest = raw = raw ? raw : "";
    bool is_utf8 = true;
    while (*rest && is_utf8)
        is_utf8 = text_next_character(&rest) != TEXT_INVALID;
    struct buffer name = {0};
    struct transcoder transcoder = {.encoding = is_utf8 ? "UTF-8" : "CP866", .started = true};
    transcoder_push(&transcoder, raw, strlen(raw), true, &name);
    transcoder_free(&transcoder);
    buffer_add_byte(&name, '\0');
    for (char *slash = name.data; (slash = strchr(slash, '\\'));)
        *slash = '/';
    return name.data;
}

static bool stays_inside(const char *name)
{
    AUTO_FREE char *framed = text_format("/%s/", name);
    return *name != '/' && !strstr(framed, "/../");
}

static uint64_t wanted_size(zip_t *zip, zip_uint64_t index, const char *name)
{
    zip_stat_t info;
    bool is_wanted = part_named(name) < PART_COUNT || unzip_has_suffix(name);
    return is_wanted && zip_stat_index(zip, index, 0, &info) == 0 ? info.size : 0;
}

static bool check_size(zip_t *zip, uint64_t count, struct unzip_total *total, struct error *error)
{
    if (total->files + count > UNZIP_TOTAL_LIMIT_FILES)
        return FAIL(error, _("the zip files hold more than %d files"), UNZIP_TOTAL_LIMIT_FILES);
    total->files += count;
    uint64_t bytes = 0;
    for (uint64_t i = 0; i < count; i++) {
        AUTO_FREE char *name = entry_name(zip, i);
        uint64_t size = wanted_size(zip, i, name);
        if (size > ((uint64_t)UNZIP_LIMIT_MB << MB_BITS) - bytes)
            return FAIL(error, _("it unpacks to more than %d MB; unpack it yourself"),
                        UNZIP_LIMIT_MB);
        bytes += size;
    }
    if (total->bytes + bytes > (uint64_t)UNZIP_TOTAL_LIMIT_MB << MB_BITS)
        return FAIL(error, _("the zip files unpack to more than %d MB in all; unpack it yourself"),
                    UNZIP_TOTAL_LIMIT_MB);
    total->bytes += bytes;
    return true;
}

/* An entry may lie about its size, and its checksum is only checked by a read at its end. */
static bool copy_entry(zip_t *zip, zip_uint64_t index, uint64_t size, FILE *file,
                       struct error *error)
{
    zip_file_t *entry = zip_fopen_index(zip, index, 0);
    if (!entry)
        return FAIL(error, _("it cannot be unpacked: %s"), zip_strerror(zip));
    char block[BLOCK_SIZE];
    zip_int64_t got;
    while ((got = zip_fread(entry, block, sizeof block)) > 0 && (uint64_t)got <= size) {
        fwrite(block, 1, (size_t)got, file);
        size -= (uint64_t)got;
    }
    if (got)
        error_set(error, _("it cannot be unpacked: %s"),
                  got < 0 ? zip_file_strerror(entry) : _("a file is larger than it says"));
    zip_fclose(entry);
    return !got;
}

/* Only plain files and folders are made, so no link can lead a later entry outside. */
static bool unpack_entry(zip_t *zip, zip_uint64_t index, const char *folder,
                         struct note_sink skipped, struct error *error)
{
    AUTO_FREE char *name = entry_name(zip, index), *path = text_format("%s/%s", folder, name);
    if (!stays_inside(name)) {
        note_about(skipped, name, "%s", _("its path leads out of the zip file"));
        return true;
    }
    struct error ignored;
    bool has_place = strlen(name) < LONGEST_NAME && file_make_parents(path, &ignored);
    if (has_place && text_ends_with(path, "/"))
        return true;
    FILE *file = has_place ? fopen(path, "wbxe") : NULL;
    if (!file) {
        note_about(skipped, name, "%s", _("its name is too long, or is there twice"));
        return true;
    }
    uint64_t size = wanted_size(zip, index, name);
    bool copied = !size || copy_entry(zip, index, size, file, error), failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return FAIL(error, _("it cannot be unpacked: %s"), error_cause(errno));
    return copied;
}

bool unzip_sessions(const char *path, const char *folder, struct unzip_total *total,
                    struct note_sink skipped, struct error *error)
{
    int code;
    zip_t *zip = zip_open(path, ZIP_RDONLY, &code);
    if (!zip)
        return FAIL(error, "%s",
                    code == ZIP_ER_OPEN ? error_cause(errno)
                                        : _("it is damaged, or is no zip file"));
    uint64_t count = (uint64_t)zip_get_num_entries(zip, 0);
    bool good = check_size(zip, count, total, error);
    for (uint64_t i = 0; good && i < count; i++)
        good = unpack_entry(zip, i, folder, skipped, error);
    zip_discard(zip);
    return good;
}
