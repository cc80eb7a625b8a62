/* Room for the student's conclusions, beside what theory predicts. The bench draws none. */
#include "base/core/language.h"
#include "report/lab/cohort.h"

enum { LINES_FOR_A_TEST = 5, LINES_FOR_ALL = 6 };

static void add_pair(struct html *page, const char *title, const char *theory)
{
    html_open(page, "section class='together'");
    html_element(page, "h3", "%s", title);
    html_open(page, "section class='pair'");
    html_element(page, "p class='note'", "%s", _("What theory predicts"));
    html_element(page, "p class='note'", "%s", _("What was observed, and why"));
    html_element(page, "p", "%s", theory);
    html_writing_room(page, LINES_FOR_A_TEST);
    html_close(page);
    html_close(page);
}

void section_conclusions(struct paper *paper, const struct sessions *sessions)
{
    struct html *page = paper->page;
    struct cohorts cohorts = cohorts_of(sessions);
    paper_section(paper, _("Conclusions"));
    FOR_EACH (cohort, &cohorts)
        add_pair(page, cohort->first->title, cohort->first->theory);
    if (!cohorts.count)
        add_pair(page, _("At rest"),
                 /* xgettext:no-c-format */
                 _("A healthy adult at rest has an SpO2 of about 95 to 99 % and a pulse of about "
                   "60 to 90 a minute. The pulse and its wave sway a little with breathing."));
    html_element(page, "h3", "%s", _("General conclusions"));
    html_writing_room(page, LINES_FOR_ALL);
    cohorts_free(&cohorts);
}
