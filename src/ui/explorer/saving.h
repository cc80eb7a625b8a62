/* Turns the explorer's draft into the user's profile, asking for what the log does not tell. */
#pragma once

#include "ui/explorer/exploration.h"

/* A key's action. The state is an exploration, which is closed once the profile is saved. */
void explorer_save(void *state, int key);
