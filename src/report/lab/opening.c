/* What the report opens with: a title page as GOST 7.32 has it, or else a title. */
#include "report/common/describe.h"
#include "report/lab/sections.h"
#include "report/lab/title_page.h"

#define BLANK "________________________"

static void warn_if_simulated(struct block *page, const struct excerpts *sessions)
{
    size_t simulated = 0;
    FOR_EACH (session, sessions)
        simulated += session->recording->info.simulated;
    if (simulated && sessions->count == 1)
        doc_paragraph(page, DOC_WARNING | DOC_CENTRED, "%s",
                      _("Simulated data: this recording was not measured on a person."));
    else if (simulated)
        doc_paragraph(page, DOC_WARNING | DOC_CENTRED,
                      _("Simulated data in %zu of the %zu recordings: they were not measured on "
                        "a person, and they enter the means."),
                      simulated, sessions->count);
}

static const char *value_or(const struct title_page *title, enum title_field field,
                            const char *otherwise)
{
    return *title->values[field] ? title->values[field] : otherwise;
}

static void add_institution(struct block *section, const struct title_page *title)
{
    static const enum title_field LINES[] = {TITLE_UNIVERSITY, TITLE_FACULTY, TITLE_DEPARTMENT};
    doc_paragraph(
        section, DOC_CENTRED, "%s",
        value_or(title, TITLE_MINISTRY,
                 _("Ministry of Science and Higher Education of the Russian Federation")));
    for (size_t i = 0; i < COUNT_OF(LINES); i++) {
        if (*title->values[LINES[i]])
            doc_paragraph(section, DOC_CENTRED, "\n%s", title->values[LINES[i]]);
        else if (LINES[i] != TITLE_FACULTY)
            doc_paragraph(section, DOC_CENTRED | DOC_EDITABLE, "\n%s " BLANK,
                          title_field_label(LINES[i]));
    }
}

static void add_work(struct block *section, const struct title_page *title,
                     const struct excerpts *sessions)
{
    doc_heading(section, 1, DOC_CENTRED, _("REPORT"));
    doc_paragraph(section, DOC_CENTRED, _("on laboratory work No. %s"),
                  value_or(title, TITLE_NUMBER, "___"));
    doc_paragraph(section, DOC_CENTRED | DOC_BOLD, "%s",
                  value_or(title, TITLE_WORK, _("Pulse oximetry")));
    if (sessions->count > 1)
        doc_paragraph(section, DOC_CENTRED, "%s", _("(a comparison of the class)"));
    if (*title->values[TITLE_COURSE])
        doc_paragraph(section, DOC_CENTRED, _("in the course \"%s\""), title->values[TITLE_COURSE]);
}

/* Of the recording, so that the same session gives the same page at any time. */
static struct number_text year_of(const struct recording *recording)
{
    struct tm clock;
    return describe_wall_clock(recording, recording->from_s, &clock)
               ? number_fixed(1900 + clock.tm_year, 0)
               : (struct number_text){"20___"};
}

static void add_title_page(struct block *body, const struct title_page *title,
                           const struct excerpts *sessions)
{
    struct block *page = doc_block(body, BLOCK_TITLE_PAGE, 0);
    add_institution(doc_block(page, BLOCK_SECTION, 0), title);
    add_work(doc_block(page, BLOCK_SECTION, 0), title, sessions);
    warn_if_simulated(doc_block(page, BLOCK_SECTION, 0), sessions);
    struct block *people = doc_block(doc_block(page, BLOCK_SECTION, 0), BLOCK_SIGNATURES, 0);
    doc_field(people, _("Done by"), title->values[TITLE_STUDENT]);
    doc_field(people, _("Group"), title->values[TITLE_GROUP]);
    doc_field(people, _("Accepted by"), title->values[TITLE_TEACHER]);
    doc_field(people, _("Date and signature"), NULL);
    doc_paragraph(doc_block(page, BLOCK_SECTION, 0), DOC_CENTRED, "%s%s%s",
                  title->values[TITLE_CITY], *title->values[TITLE_CITY] ? " " : "",
                  year_of(sessions->items->recording).text);
}

static void add_title(struct block *page, const struct title_page *title,
                      const struct excerpts *sessions)
{
    doc_heading(page, 1, 0,
                sessions->count == 1 ? _("Pulse oximetry: lab report")
                                     : _("Pulse oximetry: class comparison"));
    warn_if_simulated(page, sessions);
    struct block *fields = doc_block(page, BLOCK_FIELDS, 0);
    for (enum title_field field = 0; field < TITLE_FIELD_COUNT; field++)
        if (*title->values[field] || field >= TITLE_STUDENT)
            doc_field(fields, title_field_label(field), title->values[field]);
}

bool section_title(struct block *page, const struct excerpts *sessions, struct error *error)
{
    struct title_page title;
    if (!title_page_load(&title, error))
        return false;
    if (text_equal(page->document->language, "ru"))
        add_title_page(page, &title, sessions);
    else
        add_title(page, &title, sessions);
    return true;
}
