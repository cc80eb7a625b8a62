/* What an open recording reads and writes, in the background. The original is never changed but
 * for marks and measurements that are added to a session: anything else goes into a copy. */
#pragma once

#include "ui/views/sessions/review_panel.h"

typedef void review_handler(struct review *review);

/* `then` runs once it has worked, and may be NULL. `choice` may be NULL too. Where a table's
 * columns have to be asked for, `open_again` gets the answer. */
void review_load(struct app *app, const char *path, const struct column_choice *choice,
                 review_handler *then, column_choice_handler *open_again);
void review_fetch_wave(struct review *review, review_handler *then);
void review_make_session(struct review *review, review_handler *then);

/* These fail while other work runs. A `state` is a review. */
bool review_add_event(void *state, const struct event *event, struct error *error);
bool review_change_tests(struct review *review, const struct events *events, struct error *error);

void review_close(void *state);
