/* A workbook's native charts, which follow its cells and can be restyled or pasted into a text. */
#pragma once

#include <xlsxwriter.h>

#include "report/export/options.h"

enum { WORKBOOK_PAPER_A4 = 9 };

/* Draws the sheet of `table`, whose rows have these `times`, on `sheet`: a column of charts for
 * each span of the excerpt, and for each test within one. */
void workbook_add_charts(lxw_workbook *workbook, lxw_worksheet *sheet,
                         const struct excerpt *excerpt, enum export_table table,
                         const struct doubles *times);
