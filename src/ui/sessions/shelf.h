/* The list of past sessions. It is read in the background, since the folder may be on a slow
 * stick while a recording runs. */
#pragma once

#include "base/data.h"
#include "store/archive.h"
#include "ui/app.h"
#include "ui/menu.h"

struct shelf {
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

void shelf_close(struct shelf *shelf);

const char *shelf_folder(const struct shelf *shelf);
bool shelf_set_folder(struct shelf *shelf, const char *folder, struct error *error);

/* For every turn of the loop. The list is kept up to date while it is on show. */
void shelf_step(struct shelf *shelf, bool is_shown);

/* Ticks the chosen session, or takes its tick off. */
void shelf_tick(struct shelf *shelf);

void shelf_draw(const struct shelf *shelf, struct area area);

/* Whether the app is recording that session now. */
bool session_is_running(const struct app *app, const char *path);
