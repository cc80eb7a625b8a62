#include "metrology/common/cells.h"

#include "table/notes.h"

bool name_is_among(const char *text, const char *names)
{
    struct heading heading = heading_parse(text);
    AUTO_FREE struct headings known = headings_parse(names);
    bool found = false;
    FOR_EACH (name, &known)
        found = found || heading_compare(&heading, name) != HEADING_DIFFERS;
    return found;
}

static const char *const NAMES[] = {
    [ORIGIN_TYPED] = "typed", [ORIGIN_PORT] = "port", [ORIGIN_SIMULATED] = "simulated"};

const char *origin_name(enum origin origin)
{
    return NAMES[origin];
}

bool origin_check_resumable(const struct table *table, int columns, struct error *error)
{
    return (table_find(table, ORIGIN_COLUMN) != TABLE_NO_COLUMN && table_width(table) == columns) ||
           TABLE_FAIL(table, error,
                      _("this table was not written by a guided run, which would rewrite it; "
                        "name a new file"));
}

enum origin origin_of_row(const struct table *table, int column)
{
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (strcasecmp(table_text(table, column), NAMES[i]) == 0)
            return (enum origin)i;
    return ORIGIN_TYPED;
}

bool parse_yes_or_no(const char *text, bool *yes, struct error *error)
{
    *yes = name_is_among(text, "yes|y|pass|да|д|是|符合");
    return *yes || name_is_among(text, "no|n|fail|нет|н|否|不符合") ||
           FAIL(error, _("answer yes or no, not '%.60s'"), text);
}

bool parse_shown(const char *text, double *low, double *high)
{
    static const char *const MARKS[] = {"-", "/", "–", "—", "−", "÷", "…"};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        const char *mark = strstr(text, MARKS[i]);
        if (mark) {
            AUTO_FREE char *first = text_format("%.*s", (int)(mark - text), text);
            return number_parse(first, low) && number_parse(mark + strlen(MARKS[i]), high);
        }
    }
    return number_parse(text, low) && number_parse(text, high);
}

bool flicker_judge(double low, double high, double *taken)
{
    enum { REFUSED_FLICKER = 2 };
    *taken = (low + high) / 2;
    return fabs(high - low) < REFUSED_FLICKER;
}

bool read_shown(struct table *table, int column, double most, double *value, struct error *error)
{
    const char *text = table_text(table, column);
    double low, high;
    if (parse_shown(text, &low, &high) && low != high) {
        if (!flicker_judge(low, high, value))
            return TABLE_FAIL(table, error, _("'%.60s' flickers by two or more; take it again"),
                              text);
    } else if (!table_number(table, column, value, error)) {
        return false;
    }
    return !(*value < 0 || *value > most) ||
           TABLE_FAIL(table, error, _("'%.60s' is no reading that the device could show"), text);
}

static void add_note(void *notes, const char *note)
{
    buffer_printf(notes, "%s\n", note);
}

bool read_rows(struct table *table, const char *path, row_reader *read_row, void *context,
               struct buffer *notes, struct error *error)
{
    enum table_step step = table_next(table, error);
    while (step == TABLE_ROW && read_row(context, error))
        step = table_next(table, error);
    if (step == TABLE_END)
        table_note_skipped(table, (struct note_sink){add_note, notes}, path);
    return step == TABLE_END;
}
