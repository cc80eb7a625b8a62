/* What can be done from any numbered view: record, test, mark, set alarms, change the source. */
#pragma once

#include "ui/app/app.h"

/* Their state is the app. */
extern const struct key_binding ACTION_KEYS[];
