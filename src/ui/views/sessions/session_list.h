/* The list of past sessions. It is read in the background, since the folder may be on a slow
 * stick while a recording runs. */
#pragma once

#include "base/data.h"
#include "store/archive.h"
#include "ui/app/app.h"
#include "ui/widgets/menu.h"

struct session_list {
    struct app *app;
    char *folder;     /* the user's choice; NULL to follow the app's */
    struct menu menu; /* its values are paths */
    struct archive archive;
    struct names ticked; /* paths, for a comparison */
    bool is_listed;

    struct worker *worker;
    char *listing; /* the folder that the worker has in hand, or NULL */
    struct archive fresh;
    double list_at_s;
};

void session_list_close(struct session_list *list);

const char *session_list_folder(const struct session_list *list);
bool session_list_set_folder(struct session_list *list, const char *folder, struct error *error);

/* For every turn of the loop. The list is kept up to date while it is on show. */
void session_list_step(struct session_list *list, bool is_shown);

/* Ticks the chosen session, or takes its tick off. */
void session_list_tick(struct session_list *list);

void session_list_draw(const struct session_list *list, struct area area);

/* Whether the app is recording that session now. */
bool session_is_running(const struct app *app, const char *path);
