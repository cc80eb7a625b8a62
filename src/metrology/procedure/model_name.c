#include "metrology/procedure/model_name.h"

#include "base/data.h"
#include "base/ini_file.h"
#include "table/heading.h"

/* Whether a phrase of `model`, up to a comma or a bracket, ends with the words of `name`. */
static bool ends_a_phrase(const char *model, const char *name)
{
    for (const char *word = model; name && *word; word += strspn(word, " ,;()")) {
        AUTO_FREE char *phrase = text_duplicate(word);
        phrase[strcspn(phrase, ",;()")] = '\0';
        if (*heading_parse(phrase).whole && heading_is_among(phrase, name))
            return true;
        word += strcspn(word, " ,;()");
    }
    return false;
}

static bool is_titled(const char *profile, const char *model)
{
    struct error ignored; /* a profile that cannot be read names no model */
    AUTO_FREE char *path = data_find("devices", profile, ".ini", &ignored);
    struct ini_file *file = path ? ini_file_load(path, &ignored) : NULL;
    struct ini_section *device = file ? ini_find_section(file, "device") : NULL;
    bool found = false;
    for (size_t i = 0; device && i < device->entries.count; i++) {
        const struct ini_entry *entry = &device->entries.items[i];
        found |= text_starts_with(entry->key, "title") && ends_a_phrase(model, entry->value);
    }
    ini_file_free(file);
    return found;
}

char *model_name_find_profile(const char *model)
{
    struct names profiles = data_list("devices", ".ini");
    char *found = NULL;
    /* A profile that was learned from a device may have its title, so a name goes first. */
    FOR_EACH (profile, &profiles)
        if (!found && ends_a_phrase(model, *profile))
            found = text_duplicate(*profile);
    FOR_EACH (profile, &profiles)
        if (!found && is_titled(*profile, model))
            found = text_duplicate(*profile);
    names_free(&profiles);
    return found;
}
