/* The measurements that the student has saved, in the order of their times. */
#include "report/common/describe.h"
#include "report/lab/sections.h"
#include "signal/measurement.h"

static void add_measurement(struct block *table, const struct excerpt *session,
                            const struct event *event)
{
    const char *note;
    struct measurement measurement = measurement_from_event(event, &note);
    AUTO_FREE struct buffer values = {0};
    for (enum measured quantity = 0; quantity < MEASURED_COUNT; quantity++)
        if (!isnan(measurement.values[quantity]))
            buffer_add_item(
                &values, "\n",
                describe_figure("%s = %s", measured_label(quantity),
                                measured_text(quantity, measurement.values[quantity]).text)
                    .text);
    struct block *row =
        doc_row(table, 0, note, phase_label(phase_at(&session->phases, event->time_s)),
                doc_number(table, event->time_s, 2).text, NULL);
    doc_cell(row, DOC_LEFT | DOC_LINES, "%s", buffer_text(&values));
}

void section_measurements(struct block *page, const struct excerpt *session)
{
    struct block *table = NULL;
    FOR_EACH (event, &session->recording->events) {
        if (event->kind != EVENT_MEASUREMENT)
            continue;
        if (!table) {
            doc_heading(page, 3, DOC_NUMBERED, _("Measurements"));
            table =
                doc_table(page, DOC_LABELLED,
                          _("Measurements made on the screen; the wave is in the device's units"));
            doc_mention(page, _("Table %d lists what was measured on the wave and on the trends."));
            doc_row(table, DOC_HEADER, _("Note"), _("Phase"), _("From, s"), _("Values"), NULL);
        }
        add_measurement(table, session, event);
    }
}
