#include "ui/app/device_menu.h"

#include "base/core/language.h"
#include "ui/app/dialog.h"

void device_menu_open(struct app *app, const char *title,
                      void (*choose)(void *context, const char *name), void *context)
{
    struct menu menu = {0};
    menu_add(&menu, _("detect it"), _("search for the line and the device"), "");
    struct names names = data_list("devices", ".ini");
    FOR_EACH (name, &names) {
        struct error ignored; /* shown if that one is chosen */
        struct profile *profile = profile_load(*name, &ignored);
        menu_add(&menu, *name, profile ? profile->title : _("(has a mistake)"), *name);
        profile_free(profile);
    }
    names_free(&names);
    dialog_choose(app, title, menu, choose, context);
}
