/* The first rows of a table that could not be read, for asking which column is which. */
#pragma once

#include "store/import/feed.h"

enum { PREVIEW_ROWS = 6, PREVIEW_COLUMNS = 32 };

/* The texts are printable. */
struct preview {
    int width, rows;
    char headings[PREVIEW_COLUMNS][64];
    char cells[PREVIEW_ROWS][PREVIEW_COLUMNS][64];
    enum column holds[PREVIEW_COLUMNS]; /* as recognised; COLUMN_COUNT for nothing */
};

/* After recording_open() has given `refusal`. False if naming columns or a rate would not help. */
bool preview_read(const char *path, const struct recording_options *options,
                  const struct error *refusal, struct preview *preview);
