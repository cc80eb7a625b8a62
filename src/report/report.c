#include "report/report.h"

#include "report/lab/sections.h"

/* In the order that the lab guide asks for. */
static bool add_sections(struct block *page, const struct excerpts *sessions,
                         const struct roster *roster, struct error *error)
{
    const struct excerpt *single = sessions->count == 1 ? sessions->items : NULL;
    FOR_EACH (session, sessions)
        session->statistics = results_between(&session->trend, &session->recording->beats,
                                              session->from_s, session->to_s);
    if (!section_title(page, sessions, error))
        return false;
    section_checks(page, roster);
    section_aim_and_method(page, sessions);
    if (!single)
        section_class_responses(page, sessions);
    else if (!section_responses(page, single, error))
        return false;
    if (single) {
        section_desaturations(page, single);
        section_measurements(page, single);
        section_experiment(page, single);
    }
    section_device(page, sessions);
    if (single)
        section_quality(page, single);
    section_conclusions(page, sessions);
    section_questions(page);
    return true;
}

static bool write_report(const struct roster *roster, const char *path, struct error *error)
{
    AUTO_FREE struct excerpts sessions = {0};
    FOR_EACH (entry, &roster->entries)
        ARRAY_PUSH(&sessions, excerpt_of(entry->recording));
    struct document *document = document_new(language_code(), _("Pulse oximetry: lab report"));
    bool written = add_sections(&document->body, &sessions, roster, error);
    doc_paragraph(&document->body, DOC_NOTE,
                  _("Made by %s. It is a teaching tool, not a medical device."), PACKAGE_STRING);
    written = written && document_save(document, path, error);
    document_free(document);
    FOR_EACH (session, &sessions)
        excerpt_free(session);
    return written;
}

bool report_write_paths(const char *const *inputs, size_t count,
                        const struct recording_options *options, const char *path,
                        struct error *error)
{
    static const struct recording_options DEFAULTS = {0};
    struct roster roster;
    bool opened =
        roster_open(&roster, inputs, count, options ? options : &DEFAULTS, false, error) &&
        (roster.entries.count <= REPORT_INPUTS_LIMIT ||
         FAIL(error, _("a report compares at most %d recordings; split the class"),
              REPORT_INPUTS_LIMIT));
    if (opened && roster.entries.count > 1)
        roster_check(&roster);
    bool written = opened && write_report(&roster, path, error);
    roster_close(&roster);
    return written;
}
