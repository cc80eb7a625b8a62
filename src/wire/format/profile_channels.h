/* Reads the [channel KEY] sections, by which a profile adds channels. */
#pragma once

#include "base/ini_file.h"
#include "model/channel.h"

bool profile_channels_load(const struct ini_file *file, struct added_channels *added,
                           struct error *error);
