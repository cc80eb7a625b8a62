#include "report/lab/title_page.h"

#include "base/data.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "store/output.h"

#define FILE_NAME "title-page.ini"
#define SECTION "title page"

static const struct {
    const char *key, *label;
} FIELDS[TITLE_FIELD_COUNT] = {
    [TITLE_UNIVERSITY] = {"university", N_("University")},
    [TITLE_DEPARTMENT] = {"department", N_("Department")},
    [TITLE_TEACHER] = {"teacher", N_("Teacher")},
    [TITLE_MINISTRY] = {"ministry", N_("Ministry")},
    [TITLE_FACULTY] = {"faculty", N_("Faculty")},
    [TITLE_COURSE] = {"course", N_("Course")},
    [TITLE_NUMBER] = {"number", N_("Number of the work")},
    [TITLE_WORK] = {"work", N_("Title of the work")},
    [TITLE_CITY] = {"city", N_("City")},
    [TITLE_STUDENT] = {"student", N_("Student")},
    [TITLE_GROUP] = {"group", N_("Group")},
};

const char *title_field_label(enum title_field field)
{
    return _(FIELDS[field].label);
}

static bool read_over(struct title_page *page, const char *path, struct error *error)
{
    if (!file_exists(path))
        return true;
    struct ini_file *file = ini_file_load(path, error);
    for (enum title_field field = 0; file && field < TITLE_FIELD_COUNT; field++) {
        const char *value = ini_text(ini_find_section(file, SECTION), FIELDS[field].key);
        if (value && *value)
            text_copy(page->values[field], sizeof page->values[field], value);
    }
    bool good = file && ini_check_all_used(file, error);
    ini_file_free(file);
    return good;
}

bool title_page_load(struct title_page *page, struct error *error)
{
    *page = (struct title_page){0};
    const char *listed = getenv("XDG_CONFIG_DIRS");
    AUTO_FREE char *folders = text_format(":%s", listed && *listed ? listed : "/etc/xdg");
    for (char *last; (last = strrchr(folders, ':')); *last = '\0') { /* the first one wins */
        AUTO_FREE char *shared = text_format("%s/oxibench/" FILE_NAME, last + 1);
        if (!read_over(page, shared, error))
            return false;
    }
    AUTO_FREE char *own = data_user_path(FILE_NAME);
    return read_over(page, own, error);
}

bool title_page_set(enum title_field field, const char *value, struct error *error)
{
    if (*value == ';' || strstr(value, " ;"))
        return FAIL(error, _("a semicolon must follow a word directly, or it begins a comment"));
    struct title_page page = {0};
    AUTO_FREE char *path = data_user_path(FILE_NAME);
    if (!read_over(&page, path, error))
        return false;
    text_copy(page.values[field], sizeof page.values[field], value);
    AUTO_FREE struct buffer text = {0};
    buffer_add_text(&text, "[" SECTION "]\n");
    for (field = 0; field < TITLE_FIELD_COUNT; field++)
        buffer_printf(&text, "%s = %s\n", FIELDS[field].key, page.values[field]);
    return file_make_parents(path, error) && output_update(path, &text, error);
}
