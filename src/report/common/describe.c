#include "report/common/describe.h"

#include "base/decimal_mark.h"
#include "base/os/file.h"

struct description describe(const char *format, ...)
{
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    struct description description;
    text_copy(description.text, sizeof description.text, buffer_text(&text));
    return description;
}

struct description describe_subject(const struct recording *recording)
{
    return describe("%s", *recording->info.subject ? recording->info.subject
                                                   : file_name(recording->path));
}

struct description describe_test(const struct test_outcome *test)
{
    if (test->discarded)
        return describe(_("%s (a discarded attempt)"), test->title);
    return test->repeat > 1 ? describe(_("%s (test %d)"), test->title, test->repeat)
                            : describe("%s", test->title);
}

struct description describe_member(const struct recording *recording, size_t index)
{
    return describe("%zu. %s", index + 1, describe_subject(recording).text);
}

bool describe_wall_clock(const struct recording *recording, double time_s, struct tm *clock)
{
    *clock = (struct tm){0};
    if (!strptime(recording->info.start, "%Y-%m-%dT%H:%M:%S", clock))
        return false;
    /* As if it were UTC: the zone of the computer that reads the files must not matter. */
    time_t moment = timegm(clock) + (time_t)time_s;
    return gmtime_r(&moment, clock) != NULL;
}

struct description describe_start(const struct recording *recording)
{
    struct description start;
    struct tm clock;
    const char *format = text_equal(language_code(), "ru") ? "%d.%m.%Y %H:%M" : "%Y-%m-%d %H:%M";
    if (describe_wall_clock(recording, recording->from_s, &clock))
        strftime(start.text, sizeof start.text, format, &clock);
    else
        text_copy(start.text, sizeof start.text, recording->info.start);
    return start;
}

struct description describe_elapsed(double time_s)
{
    struct number_text clock = number_clock(time_s);
    return describe("%s%s", strlen(clock.text) == strlen("05:09") ? "0:" : "", clock.text);
}

struct description describe_figure(const char *format, ...)
{
    AUTO_FREE struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    struct description figure = describe("%s", buffer_text(&text));
    decimal_mark_apply(figure.text, language_code());
    return figure;
}

int describe_decimals(double value)
{
    return fabs(value) > 0 ? (int)number_clamp(2 - floor(log10(fabs(value))), 0, 6) : 0;
}

const char *describe_fault(const struct trend_row *row)
{
    if (row->status <= STATUS_POOR && quality_is_poor(row->quality))
        return quality_label(row->quality);
    return row->status == STATUS_OK ? NULL : status_label(row->status);
}

static const char *event_text(const struct event *event, const struct test_outcomes *tests)
{
    static const char *const KNOWN[][2] = {
        {ENDING_DONE, N_("done")},
        {ENDING_STOPPED, N_("stopped")},
        {ENDING_REDONE, N_("redone")},
        {"spo2-low", N_("low SpO2")},
        {"hr-low", N_("low pulse")},
        {"hr-high", N_("high pulse")},
        {"signal-lost", N_("signal lost")},
        {"disk", N_("the files could not be written")},
        {GAP_UNPLUGGED, N_("the cable was unplugged")},
        {GAP_SILENT, N_("the device fell silent")},
        {GAP_PAUSED, N_("the program was stopped, or the computer slept")},
        {GAP_RESUMED, N_("data came again")},
    };
    if (event->kind == EVENT_PHASE)
        return phase_label(event->text);
    FOR_EACH (test, tests)
        if (event->kind == EVENT_TEST && test->from_s == event->time_s)
            return test->title;
    for (size_t i = 0; event->kind != EVENT_MARK && i < COUNT_OF(KNOWN); i++)
        if (text_starts_with(event->text, KNOWN[i][0]))
            return _(KNOWN[i][1]);
    return event->text;
}

struct event_words describe_event(const struct event *event, const struct test_outcomes *tests)
{
    static const char *const KINDS[EVENT_KIND_COUNT] = {
        [EVENT_TEST] = N_("Test"),           [EVENT_PHASE] = N_("Phase"),
        [EVENT_END] = N_("End of the test"), [EVENT_MARK] = N_("Mark"),
        [EVENT_ALARM] = N_("Alarm"),         [EVENT_GAP] = N_("Connection"),
        [EVENT_ANSWER] = N_("Answer"),       [EVENT_MEASUREMENT] = N_("Measurement"),
        [EVENT_KNOB] = N_("Setting"),        [EVENT_TRUTH] = N_("True saturation, %")};
    bool ends_alarm = event->kind == EVENT_ALARM && text_ends_with(event->text, " ended");
    return (struct event_words){ends_alarm ? _("End of the alarm") : _(KINDS[event->kind]),
                                event_text(event, tests), ends_alarm};
}
