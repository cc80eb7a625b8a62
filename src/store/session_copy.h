/* A session made from any recording, with other events than that had. The original stays. */
#pragma once

#include "store/recording.h"

/* The folder must hold no file of a session. */
bool session_copy_write(const struct recording *recording, const struct events *events,
                        const char *folder, struct error *error);

/* For a recording that is such a copy: writes anew the files that follow from the events. */
bool session_copy_update(const struct recording *copy, const struct events *events,
                         struct error *error);

/* A free name in `parent`, after the recording's own: "night-2". The caller frees it. */
char *session_copy_folder(const struct recording *recording, const char *parent);
