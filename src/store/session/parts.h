/* The files of a session folder. */
#pragma once

/* Any of the first three makes a folder a session. A wire log alone is what learning leaves. */
enum session_part {
    PART_INFO,
    PART_TREND,
    PART_PLETH,
    PART_WIRE,
    PART_EVENTS,
    PART_RESULTS,
    PART_COUNT
};

/* Ends with NULL. */
extern const char *const PART_NAMES[PART_COUNT + 1];

/* The caller frees it. */
char *part_path(const char *folder, enum session_part part);
