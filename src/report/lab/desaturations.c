/* The desaturations of a long recording, one by one. */
#include "report/common/describe.h"
#include "report/lab/sections.h"

enum { MOST_LISTED = 300 };

void section_desaturations(struct block *page, const struct excerpt *session)
{
    AUTO_FREE struct desaturations dips = desaturations_of(&session->trend);
    if (session->trend.count < LONG_RECORDING_ROWS || !dips.count)
        return;
    struct block *table = doc_table(page, DOC_CENTRED, _("Desaturations"));
    doc_mention(
        page,
        _("Table %d lists the desaturations: SpO2 3 points or more under its mean of the two minutes before, for 8 s or longer."));
    doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("From the start"),
            _("Duration, s"), _("SpO2 before, %"), _("Lowest SpO2, %"), _("SpO2 drop, %"), NULL);
    for (size_t i = 0; i < dips.count && i < MOST_LISTED; i++) {
        const struct desaturation *dip = &dips.items[i];
        struct block *row = doc_row(table, 0, describe_elapsed(dip->from_s).text, NULL);
        doc_number_cell(row, dip->to_s - dip->from_s, 0);
        doc_number_cell(row, dip->baseline, 1);
        doc_number_cell(row, dip->lowest, 1);
        doc_number_cell(row, dip->baseline - dip->lowest, 1);
    }
    if (dips.count > MOST_LISTED)
        doc_paragraph(
            page, DOC_NOTE,
            _("These are the first %d of %zu; export --table desaturations gives them all."),
            MOST_LISTED, dips.count);
}
