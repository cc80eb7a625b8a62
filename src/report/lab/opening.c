/* What the report opens with: who and when, the aim, and the method. */
#include "report/common/describe.h"
#include "report/lab/sections.h"

static struct block *add_student(struct block *page)
{
    struct block *fields = doc_block(page, BLOCK_FIELDS, 0);
    doc_field(fields, _("Student"), NULL);
    doc_field(fields, _("Group"), NULL);
    return fields;
}

void section_title(struct block *page, const struct excerpt *session)
{
    const struct recording *recording = session->recording;
    doc_heading(page, 1, 0, _("Pulse oximetry: lab report"));
    if (recording->info.simulated)
        doc_paragraph(page, DOC_WARNING, "%s",
                      _("Simulated data: this recording was not measured on a person."));
    struct block *fields = add_student(page);
    doc_field(fields, _("Subject"), describe_subject(recording).text);
    doc_field(fields, _("Recorded"), describe_start(recording).text);
    doc_field(fields, _("Length of the recording"),
              number_clock(recording->to_s - recording->from_s).text);
}

void section_class_title(struct block *page, const struct excerpts *sessions)
{
    size_t simulated = 0;
    FOR_EACH (session, sessions)
        simulated += session->recording->info.simulated;
    doc_heading(page, 1, 0, _("Pulse oximetry: class comparison"));
    if (simulated)
        doc_paragraph(page, DOC_WARNING,
                      _("Simulated data in %zu of the %zu recordings: they were not measured on "
                        "a person, and they enter the means."),
                      simulated, sessions->count);
    add_student(page);
    struct block *table = doc_table(page, REPORT_TABLE, _("The recordings"));
    doc_row(table, DOC_HEADER, _("Subject"), _("Recorded"), _("Length of the recording"),
            _("Device"), _("Data"), NULL);
    FOR_EACH (session, sessions) {
        const struct recording *recording = session->recording;
        doc_row(table, 0, describe_member(recording, (size_t)(session - sessions->items)).text,
                describe_start(recording).text,
                number_clock(recording->to_s - recording->from_s).text, recording->info.device,
                recording->info.simulated ? _("from the simulator") : _("as recorded"), NULL);
    }
}

void section_aim_and_method(struct block *page)
{
    static const struct diagram_part STEPS[] = {
        {1, 1, 1, 1, DIAGRAM_BOX, N_("Red and infrared light")},
        {1, 2, 1, 1, DIAGRAM_EAST, NULL},
        {1, 3, 1, 1, DIAGRAM_BOX, N_("Finger with pulsing arteries")},
        {1, 4, 1, 1, DIAGRAM_EAST, NULL},
        {1, 5, 1, 1, DIAGRAM_BOX, N_("Pulsing (AC) and steady (DC) parts")},
        {1, 6, 1, 1, DIAGRAM_EAST, NULL},
        {1, 7, 1, 1, DIAGRAM_BOX, N_("Ratio R and intervals between beats")},
        {1, 8, 1, 1, DIAGRAM_EAST, NULL},
        {1, 9, 1, 1, DIAGRAM_BOX, N_("SpO2 by the calibration curve; pulse rate")},
    };
    static const struct diagram DIAGRAM = {STEPS, COUNT_OF(STEPS)};
    doc_heading(page, 2, DOC_NUMBERED, _("Aim"));
    doc_paragraph(page, 0, "%s",
                  _("To learn how a pulse oximeter is built and how it measures, and to see how "
                    "oxygen saturation, pulse rate and the pulse wave answer functional tests, "
                    "compared with rest."));
    doc_heading(page, 2, DOC_NUMBERED, _("Method"));
    doc_paragraph(page, 0, "%s",
                  _("Haemoglobin that carries oxygen absorbs less red light (660 nm) and more "
                    "infrared (940 nm) than haemoglobin that does not. The sensor shines both "
                    "through a finger. Each heartbeat swells the arteries and dims the light a "
                    "little: this is the pulse wave, or photoplethysmogram. Its pulsing part comes "
                    "from arterial blood alone, and dividing it by the steady part cancels the "
                    "brightness of the emitters and the thickness of the finger:"));
    doc_paragraph(page, DOC_CENTRED, "%s", _("R = (AC / DC) red : (AC / DC) infrared"));
    doc_paragraph(page, 0, "%s",
                  _("A calibration curve turns R into the saturation SpO2: the higher R, the lower "
                    "the saturation. The intervals between beats give the pulse rate, and the "
                    "amplitude of the wave follows the tone of the finger's vessels."));
    doc_figure(page, (struct figure){.diagram = &DIAGRAM}, _("The structure of pulse oximetry"));
}
