#include "store/import/feed.h"

#include "base/core/language.h"
#include "base/core/text.h"

void feed_note(const struct feed *feed, const char *format, ...)
{
    if (!feed->options.on_note)
        return;
    struct buffer note = {0};
    buffer_printf(&note, "%s: ", feed->name);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&note, format, arguments);
    va_end(arguments);
    text_make_printable(note.data, "");
    feed->options.on_note(feed->options.context, note.data);
    buffer_free(&note);
}

void feed_note_cut_rows(const struct feed *feed, const struct table *table)
{
    struct short_rows rows = table_short_rows(table);
    if (rows.count)
        feed_note(
            feed,
            _("line %ld has %zu of %d cells; check that those missing are the last. Short rows in all: %ld"),
            rows.line, rows.cells, table_width(table), rows.count);
    if (table_torn_line(table))
        feed_note(feed, _("line %ld has no end, as after a crash, and is left out"),
                  table_torn_line(table));
}

static bool keep_within(double *value, double low, double high)
{
    static const double NO_VALUE_CODES[] = {-1, 0, 127, 255, 500, 511, 655.35, 999, 65535};
    if (isnan(*value) || (*value >= low && *value <= high && *value != 255))
        return true;
    bool is_code = false;
    for (size_t i = 0; i < COUNT_OF(NO_VALUE_CODES); i++)
        is_code |= *value == NO_VALUE_CODES[i];
    *value = NAN;
    return is_code;
}

bool sample_drop_impossible(struct sample *sample)
{
    /* 127 is a possible pulse, but not beside the same code for no SpO2. */
    if (sample->spo2 == 127 && sample->hr == 127)
        sample->hr = NAN;
    bool spo2_known = keep_within(&sample->spo2, 2, 100);
    bool hr_known = keep_within(&sample->hr, 10, 350);
    return keep_within(&sample->pi, 0.001, 100) && spo2_known && hr_known;
}
