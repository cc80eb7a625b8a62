/* A recording that holds no bytes of a device, such as a table, played as if one sent it. */
#pragma once

#include "port/source.h"
#include "store/recording.h"
#include "wire/format/profile.h"

/* Gives the profile that reads the source. Its times count from the recording's `from_s`. */
struct source *table_replay_open(const struct recording *recording, struct profile **profile,
                                 struct error *error);
