/* What the report opens with: who and when, the aim, and the method. */
#include "base/core/language.h"
#include "report/common/describe.h"
#include "report/lab/sections.h"

static void begin_facts(struct html *page)
{
    html_open(page, "table class='facts'");
    html_fact(page, _("Student"), NULL);
    html_fact(page, _("Group"), NULL);
}

void section_title(struct paper *paper, const struct excerpt *session)
{
    struct html *page = paper->page;
    const struct recording *recording = session->recording;
    html_element(page, "h1", "%s", _("Pulse oximetry: lab report"));
    if (recording->info.simulated)
        html_element(page, "p class='warning'", "%s",
                     _("Simulated data: this recording was not measured on a person."));
    begin_facts(page);
    html_fact(page, _("Subject"), describe_subject(recording).text);
    html_fact(page, _("Recorded"), describe_start(recording).text);
    html_fact(page, _("Length of the recording"),
              number_clock(recording->to_s - recording->from_s).text);
    html_close(page);
}

void section_class_title(struct paper *paper, const struct sessions *sessions)
{
    struct html *page = paper->page;
    size_t simulated = 0;
    FOR_EACH (session, sessions)
        simulated += session->recording->info.simulated;
    html_element(page, "h1", "%s", _("Pulse oximetry: class comparison"));
    if (simulated)
        html_element(page, "p class='warning'",
                     _("Simulated data in %zu of the %zu recordings: they were not measured on "
                       "a person, and they enter the means."),
                     simulated, sessions->count);
    begin_facts(page);
    html_close(page);
    paper_begin_table(paper, _("The recordings"));
    html_row(page, "th", _("Subject"), _("Recorded"), _("Length of the recording"), _("Device"),
             _("Data"), NULL);
    FOR_EACH (session, sessions) {
        const struct recording *recording = session->recording;
        html_row(page, "td", describe_member(recording, (size_t)(session - sessions->items)).text,
                 describe_start(recording).text,
                 number_clock(recording->to_s - recording->from_s).text, recording->info.device,
                 recording->info.simulated ? _("from the simulator") : _("as recorded"), NULL);
    }
    html_close(page);
}

void section_aim(struct paper *paper)
{
    paper_section(paper, _("Aim"));
    html_element(paper->page, "p", "%s",
                 _("To learn how a pulse oximeter is built and how it measures, and to see how "
                   "oxygen saturation, pulse rate and the pulse wave answer functional tests, "
                   "compared with rest."));
}

void section_method(struct paper *paper)
{
    static const struct diagram_part STEPS[] = {
        {1, 1, 1, 1, "block", N_("Red and infrared light")},
        {1, 2, 1, 1, "arrow east", NULL},
        {1, 3, 1, 1, "block", N_("Finger with pulsing arteries")},
        {1, 4, 1, 1, "arrow east", NULL},
        {1, 5, 1, 1, "block", N_("Pulsing (AC) and steady (DC) parts")},
        {1, 6, 1, 1, "arrow east", NULL},
        {1, 7, 1, 1, "block", N_("Ratio R and intervals between beats")},
        {1, 8, 1, 1, "arrow east", NULL},
        {1, 9, 1, 1, "block", N_("SpO2 by the calibration curve; pulse rate")},
    };
    struct html *page = paper->page;
    paper_section(paper, _("Method"));
    html_element(page, "p", "%s",
                 _("Haemoglobin that carries oxygen absorbs less red light (660 nm) and more "
                   "infrared (940 nm) than haemoglobin that does not. The sensor shines both "
                   "through a finger. Each heartbeat swells the arteries and dims the light a "
                   "little: this is the pulse wave, or photoplethysmogram. Its pulsing part comes "
                   "from arterial blood alone, and dividing it by the steady part cancels the "
                   "brightness of the emitters and the thickness of the finger:"));
    html_element(page, "p class='centre'", "%s", _("R = (AC / DC) red : (AC / DC) infrared"));
    html_element(page, "p", "%s",
                 _("A calibration curve turns R into the saturation SpO2: the higher R, the lower "
                   "the saturation. The intervals between beats give the pulse rate, and the "
                   "amplitude of the wave follows the tone of the finger's vessels."));
    paper_diagram(paper, STEPS, COUNT_OF(STEPS), _("The structure of pulse oximetry"));
}
