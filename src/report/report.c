#include "report/report.h"

#include "report/lab/sections.h"

/* In the order that the lab guide asks for. */
static bool write_single(struct block *page, const struct excerpts *sessions, struct error *error)
{
    const struct excerpt *session = sessions->items;
    section_title(page, session);
    section_aim(page);
    section_method(page);
    if (!section_responses(page, session, error))
        return false;
    section_device(page, session->recording);
    section_quality(page, session);
    section_conclusions(page, sessions);
    return true;
}

static void write_comparison(struct block *page, const struct excerpts *sessions)
{
    section_class_title(page, sessions);
    section_aim(page);
    section_method(page);
    section_class_responses(page, sessions);
    section_class_recordings(page, sessions);
    section_class_device(page, sessions);
    section_conclusions(page, sessions);
}

static bool write_report(struct recording *const *recordings, size_t count, const char *path,
                         struct error *error)
{
    AUTO_FREE struct excerpts sessions = {0};
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(&sessions, excerpt_of(recordings[i]));
    struct document *document = document_new(language_code(), _("Pulse oximetry: lab report"));
    bool written = true;
    if (count == 1)
        written = write_single(&document->body, &sessions, error);
    else
        write_comparison(&document->body, &sessions);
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
    if (count > REPORT_INPUTS_LIMIT)
        return FAIL(error, _("a report compares at most %d recordings; split the class"),
                    REPORT_INPUTS_LIMIT);
    static const struct recording_options DEFAULTS = {0};
    options = options ? options : &DEFAULTS;
    struct recording *recordings[REPORT_INPUTS_LIMIT] = {0};
    size_t opened = 0;
    while (opened < count && (recordings[opened] = recording_open(inputs[opened], options, error)))
        opened++;
    bool written = opened == count && write_report(recordings, count, path, error);
    while (opened)
        recording_close(recordings[--opened]);
    return written;
}
