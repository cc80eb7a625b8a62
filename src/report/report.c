#include "report/report.h"

#include "base/core/language.h"
#include "report/lab/sections.h"

/* In the order that the lab guide asks for. */
static void write_single(struct paper *paper, const struct excerpt *session)
{
    section_title(paper, session);
    section_aim(paper);
    section_method(paper);
    section_responses(paper, session);
    section_device(paper, session->recording);
    section_quality(paper, session);
    section_conclusions(paper, &(struct sessions){(struct excerpt[]){*session}, 1, 1});
}

static void write_comparison(struct paper *paper, const struct sessions *sessions)
{
    section_class_title(paper, sessions);
    section_aim(paper);
    section_method(paper);
    section_class_responses(paper, sessions);
    section_class_recordings(paper, sessions);
    section_class_device(paper, sessions);
    section_conclusions(paper, sessions);
}

static bool write_report(struct recording *const *recordings, size_t count, const char *path,
                         struct error *error)
{
    struct sessions sessions = {0};
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(&sessions, excerpt_of(recordings[i]));
    struct paper paper = {.page = html_new(language_code(), _("Pulse oximetry: lab report"))};
    if (count == 1)
        write_single(&paper, sessions.items);
    else
        write_comparison(&paper, &sessions);
    html_element(paper.page, "p class='note'",
                 _("Made by %s. It is a teaching tool, not a medical device."), PACKAGE_STRING);
    bool written = *paper.failure.text ? FAIL(error, "%s", paper.failure.text)
                                       : html_save(paper.page, path, error);
    html_free(paper.page);
    FOR_EACH (session, &sessions)
        excerpt_free(session);
    free(sessions.items);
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
