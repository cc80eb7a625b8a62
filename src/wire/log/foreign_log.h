/* Traffic as other tools save it: a hex dump, a logic analyser's CSV, or lines of text that each
 * begin with a clock. */
#pragma once

#include "wire/log/wire_log.h"

struct foreign_log;

/* NULL, with the file back at its start, if it is none of these. The file is borrowed. */
struct foreign_log *foreign_log_open(FILE *file);
void foreign_log_close(struct foreign_log *log);

/* False at the end. Times count from the first, and are NaN if the file has none. */
bool foreign_log_next(struct foreign_log *log, struct wire_entry *entry);
