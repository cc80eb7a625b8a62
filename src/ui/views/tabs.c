#include "ui/views/tabs.h"

void tabs_open(struct app *app)
{
    static const struct view_type *const TABS[TAB_COUNT] = {
        &VIEW_MONITOR, &VIEW_TRENDS, &VIEW_SIGNAL, &VIEW_WIRE, &VIEW_SESSIONS,
    };
    for (enum tab tab = 0; tab < TAB_COUNT; tab++) {
        void *state = TABS[tab]->open(app);
        ARRAY_PUSH(&app->tabs, (struct layer){TABS[tab], state});
    }
}
