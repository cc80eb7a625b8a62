/* The list of past sessions. It is read in the background, since the folder may be on a slow
 * stick while a recording runs. */
#pragma once

#include "ui/app/view.h"

extern const struct view_type VIEW_SESSIONS;
