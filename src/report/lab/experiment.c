/* An experiment on errors: what the oximeter read, against the simulated subject's truth. */
#include "report/common/describe.h"
#include "report/common/time_chart.h"
#include "report/common/trend_chart.h"
#include "report/lab/sections.h"
#include "sim/knobs.h"

/* A knob is turned through its settings in quick steps, and the reading then needs time. */
static const double SAME_TURN_S = 3, SETTLING_S = 10, AVERAGED_S = 5;

struct setting {
    const struct knob *knob;
    double value, from_s, to_s;
};

struct settings_made ARRAY_OF(struct setting);

static struct settings_made find_settings(const struct excerpt *session)
{
    struct settings_made settings = {0};
    FOR_EACH (event, &session->recording->events) {
        struct setting setting = {.from_s = event->time_s, .to_s = session->to_s};
        if (event->kind != EVENT_KNOB || !(setting.knob = knob_parse(event->text, &setting.value)))
            continue;
        FOR_EACH (earlier, &settings)
            if (earlier->from_s < event->time_s)
                earlier->to_s = fmin(earlier->to_s, event->time_s);
        const struct setting *last = settings.count ? &settings.items[settings.count - 1] : NULL;
        settings.count -=
            last && last->knob == setting.knob && event->time_s < last->from_s + SAME_TURN_S;
        ARRAY_PUSH(&settings, setting);
    }
    return settings;
}

/* For each row of the trend; NaN before the first that is known. */
static struct doubles find_truth(const struct excerpt *session)
{
    const struct events *events = &session->recording->events;
    struct doubles truth = {0};
    double value = NAN;
    size_t next = 0;
    FOR_EACH (row, &session->trend) {
        for (; next < events->count && events->items[next].time_s <= row->time_s; next++)
            if (events->items[next].kind == EVENT_TRUTH &&
                !number_parse(events->items[next].text, &value))
                value = NAN;
        ARRAY_PUSH(&truth, value);
    }
    return truth;
}

static struct description describe_setting(const struct setting *setting)
{
    return describe_figure("%s: %s", _(setting->knob->name), number_short(setting->value, 2).text);
}

static struct chart *chart_over_time(const struct excerpt *session, const struct doubles *truth,
                                     const struct settings_made *settings)
{
    struct chart *chart =
        time_chart_new(session, NULL, (struct span){session->from_s, session->to_s}, 0);
    struct chart_panel *panel = trend_chart_add_panel(chart, CHANNEL_SPO2, NULL);
    struct time_line read = time_line_new(panel, 0, _("the reading"), session->row_interval_s);
    struct time_line real =
        time_line_new(panel, 1, _("the true saturation"), session->row_interval_s);
    for (size_t i = 0; i < truth->count; i++) {
        time_line_add(&read, session->trend.items[i].time_s, session->trend.items[i].spo2);
        time_line_add(&real, session->trend.items[i].time_s, truth->items[i]);
    }
    FOR_EACH (setting, settings)
        chart_add_moment(chart, setting->from_s, describe_setting(setting).text);
    return chart;
}

/* Poor rows count here: an error that the device warns of is still the experiment's result. */
static void add_setting(struct block *table, const struct excerpt *session,
                        const struct doubles *truth, const struct setting *setting)
{
    double read = 0, real = 0, count = 0;
    TREND_FOR_ROWS (row, &session->trend,
                    fmax(setting->from_s + SETTLING_S, setting->to_s - AVERAGED_S), setting->to_s) {
        read += row->spo2;
        real += truth->items[row - session->trend.items];
        count++;
    }
    read = count > 0 ? number_round(read / count, 1) : NAN;
    real = count > 0 ? number_round(real / count, 1) : NAN;
    doc_row(table, DOC_CAPITALIZED, describe_setting(setting).text,
            doc_number(table, setting->from_s, 0).text, doc_number(table, real, 1).text,
            doc_number(table, read, 1).text, doc_number(table, read - real, 1).text, NULL);
}

void section_experiment(struct block *page, const struct excerpt *session)
{
    AUTO_FREE struct settings_made settings = find_settings(session);
    if (!settings.count || !session->trend.count)
        return;
    AUTO_FREE struct doubles truth = find_truth(session);
    doc_heading(page, 3, DOC_NUMBERED, _("Experiment on the errors of the oximeter"));
    doc_paragraph(page, 0,
                  _("The simulated subject was changed during the recording. The true saturation "
                    "is the share of all haemoglobin that carries oxygen. The table has the means "
                    "of the last %.0f s of each setting that lasted over %.0f s."),
                  AVERAGED_S, SETTLING_S);
    doc_figure(page, (struct figure){.chart = chart_over_time(session, &truth, &settings)},
               _("The reading against the true saturation"));
    doc_mention(page, _("Figure %d shows both over time."));
    struct block *table = doc_table(page, REPORT_TABLE, _("The error at each setting"));
    doc_mention(page, _("Table %d gives the error at each setting."));
    doc_row(table, DOC_HEADER, _("Setting"), _("From, s"), _("True saturation, %"), _("Reading, %"),
            _("Error, points"), NULL);
    FOR_EACH (setting, &settings)
        add_setting(table, session, &truth, setting);
}
