/* Writes exports and reports, in the background, and says where it is. */
#pragma once

#include "base/data.h"
#include "ui/app/app.h"
#include "ui/widgets/menu.h"
#include "ui/widgets/plot.h"

/* Into the session's folder: all of it, unless `times` has a length. */
void export_task_session(struct app *app, const char *session, const char *format_name,
                         struct range times);

/* Its values are the formats' names. */
struct menu export_task_formats(void);

/* These two ask for the format. They write "comparison" in `folder`, and "report" in the session's.
 */
void export_task_comparison(struct app *app, const struct names *sessions, const char *folder);
void export_task_report(struct app *app, const char *session);
