/* The sessions that are stored in a folder: what each is, and adding a mark to one. */
#pragma once

#include "model/events.h"
#include "store/session/info.h"

struct archived {
    char *path;
    char name[128]; /* printable */
    struct session_info info;
    double length_s; /* NaN if it cannot be told at a glance */
    char tests[256]; /* their titles: "Breath-hold, Squats" */
};

struct archive ARRAY_OF(struct archived);

/* Newest first. Damaged sessions are listed too: opening one tells what is wrong with it. */
struct archive archive_list(const char *folder);
void archive_free(struct archive *archive);

/* Refuses a session that is being recorded. An events.csv that is torn, or that a spreadsheet has
 * saved, is written anew, and the old one is kept as events.csv~. */
bool archive_add_event(const char *folder, const struct event *event, struct error *error);
