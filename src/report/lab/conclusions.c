/* Room for the student's conclusions, beside what theory predicts. The bench draws none. */
#include "report/lab/cohort.h"

enum { LINES_FOR_A_TEST = 5, LINES_FOR_ALL = 6 };

static void add_pair(struct block *page, const char *title, const char *theory)
{
    struct block *section = doc_block(page, BLOCK_SECTION, DOC_TOGETHER);
    doc_heading(section, 3, 0, title);
    struct block *pair = doc_block(section, BLOCK_SECTION, DOC_TWO_COLUMNS);
    doc_paragraph(pair, DOC_NOTE, "%s", _("What theory predicts"));
    doc_paragraph(pair, DOC_NOTE, "%s", _("What was observed, and why"));
    doc_paragraph(pair, 0, "%s", theory);
    doc_writing_room(pair, LINES_FOR_A_TEST);
}

void section_conclusions(struct block *page, const struct excerpts *sessions)
{
    struct cohorts cohorts = cohorts_of(sessions);
    doc_heading(page, 2, DOC_NUMBERED, _("Conclusions"));
    FOR_EACH (cohort, &cohorts)
        add_pair(page, cohort->first->title, cohort->first->theory);
    if (!cohorts.count)
        add_pair(page, _("At rest"),
                 /* xgettext:no-c-format */
                 _("A healthy adult at rest has an SpO2 of about 95 to 99 % and a pulse of about "
                   "60 to 90 a minute. The pulse and its wave sway a little with breathing."));
    doc_heading(page, 3, 0, _("General conclusions"));
    doc_writing_room(page, LINES_FOR_ALL);
    cohorts_free(&cohorts);
}
