/* Asks for the subject's label, and keeps one subject's tests out of another's session. */
#pragma once

#include "base/core/core.h"

/* A key's action. */
void subject_dialog_open(void *app, int key);
