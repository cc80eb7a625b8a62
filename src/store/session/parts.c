#include "store/session/parts.h"

#include "base/core/text.h"

const char *const PART_NAMES[PART_COUNT + 1] = {
    [PART_INFO] = "session.csv", [PART_TREND] = "trend.csv",   [PART_PLETH] = "pleth.csv",
    [PART_WIRE] = "wire.csv",    [PART_EVENTS] = "events.csv", [PART_RESULTS] = "results.csv",
};

char *part_path(const char *folder, enum session_part part)
{
    return text_format("%s/%s", folder, PART_NAMES[part]);
}
