#include "metrology/verification/record_journal.h"

#include "base/data.h"
#include "base/os/file.h"
#include "store/output.h"

#define FOLDER "journal"

/* The earliest time in a record that has them throughout, as a guided run's has; else "". */
static const char *started_at(const struct reading_log *readings)
{
    const char *earliest = NULL;
    FOR_EACH (answer, &readings->answers)
        if (!earliest || strcmp(answer->time.text, earliest) < 0)
            earliest = answer->time.text;
    FOR_EACH (point, &readings->points)
        FOR_EACH (taken, &point->provenances)
            if (!earliest || strcmp(taken->time.text, earliest) < 0)
                earliest = taken->time.text;
    FOR_EACH (old, &readings->superseded)
        if (!earliest || strcmp(old->provenance.time.text, earliest) < 0)
            earliest = old->provenance.time.text;
    return earliest ? earliest : "";
}

/* One file may hold one record after another. A run is told from the next by its start, so that
 * its serial number can be corrected, and a table by its serial number and its date. */
static char *path_of_copy(const struct reading_log *readings, const char *file)
{
    const char *start = started_at(readings),
               *date = *start ? start : reading_log_text(readings, ITEM_DATE);
    AUTO_FREE char *key = text_format("%s\n%s\n%s", file, date,
                                      *start ? "" : reading_log_text(readings, ITEM_SERIAL));
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (const char *at = key; *at; at++)
        hash = (uint32_t)((uint64_t)(hash ^ (unsigned char)*at) * 16777619U);
    double day = date_parse(date);
    return data_user_path(FOLDER "/%s_%s_%08x.csv",
                          isnan(day) ? "undated" : date_write(day, NULL).text,
                          readings->procedure->name, hash);
}

static double due_day(const struct verification *verification)
{
    const struct reading_log *readings = verification->readings;
    double stated = date_parse(reading_log_text(readings, ITEM_NEXT_DATE));
    int months = (int)readings->procedure->interval_months;
    if (verification->verdict >= VERDICT_INCOMPLETE)
        return NAN;
    return isnan(stated) && months ? date_add_months(reading_log_days(readings).first, months)
                                   : stated;
}

bool record_journal_add(const struct verification *verification, const char *path,
                        struct error *error)
{
    const struct reading_log *readings = verification->readings;
    if (readings->is_journal_copy || (!readings->points.count && !readings->answers.count))
        return true;
    AUTO_FREE char *file = file_is_regular(path) ? file_resolve(path) : text_duplicate("");
    const char *const facts[][2] = {
        {JOURNAL_ROW "procedure", readings->procedure->name},
        {JOURNAL_ROW "verdict",
         verification->verdict ? verdict_name(verification->verdict) : N_("calibrated")},
        {JOURNAL_ROW "simulated", readings->is_simulated ? "yes" : ""},
        {JOURNAL_ROW "started", started_at(readings)},
        {JOURNAL_ROW "file", file}};
    AUTO_FREE struct rows rows = {0};
    reading_log_add_rows(readings, &rows);
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        reading_log_add_text_row(&rows, facts[i][0], facts[i][1]);
    reading_log_add_text_row(&rows, JOURNAL_ROW "unanswered",
                             number_short((double)verification->unanswered, 0).text);
    reading_log_add_text_row(&rows, JOURNAL_ROW "date",
                             date_write(reading_log_days(readings).first, NULL).text);
    reading_log_add_text_row(&rows, JOURNAL_ROW "due",
                             date_write(due_day(verification), NULL).text);
    AUTO_FREE char *copy = path_of_copy(readings, file);
    return (file_make_parents(copy, error) && output_update(copy, &rows.text, error)) ||
           FAIL(error, _("the record is not in the journal: %s"), error->text);
}

struct entry_reader {
    struct table *table;
    int name_column, setpoint_column, text_column;
    struct journal_entry entry;
};

static bool read_row(void *context, struct error *error __attribute__((unused)))
{
    struct entry_reader *reader = context;
    if (*table_text(reader->table, reader->setpoint_column))
        return true;
    ARRAY_PUSH(&reader->entry.names,
               text_duplicate(table_text(reader->table, reader->name_column)));
    ARRAY_PUSH(&reader->entry.texts,
               text_duplicate(row_unguarded(table_text(reader->table, reader->text_column))));
    return true;
}

static void entry_free(struct journal_entry *entry)
{
    names_free(&entry->names);
    names_free(&entry->texts);
    free(entry->path);
}

static void load_entry(struct record_journal *journal, const char *name, struct buffer *notes)
{
    struct error error;
    char *path = data_user_path(FOLDER "/%s", name);
    struct entry_reader reader = {.table = table_open(path, "channel|setpoint|reading", &error),
                                  .entry.path = path};
    bool read = reader.table &&
                table_require(reader.table, "channel", &reader.name_column, &error) &&
                table_require(reader.table, "setpoint", &reader.setpoint_column, &error) &&
                table_require(reader.table, "reading", &reader.text_column, &error) &&
                read_rows(reader.table, path, read_row, &reader, notes, &error) &&
                (*journal_entry_text(&reader.entry, JOURNAL_ROW "verdict") ||
                 FAIL(&error, _("%s: it states no verdict"), path));
    table_close(reader.table);
    if (read) {
        ARRAY_PUSH(journal, reader.entry);
        return;
    }
    buffer_printf(notes, _("Left out of the journal: %s\n"), error.text);
    entry_free(&reader.entry);
}

/* A run that was stopped before its first reading has no date but its start. */
static const char *date_of(const struct journal_entry *entry)
{
    const char *date = journal_entry_text(entry, JOURNAL_ROW "date");
    return *date ? date : journal_entry_text(entry, JOURNAL_ROW "started");
}

static int by_date(const void *a, const void *b)
{
    int order = strncmp(date_of(a), date_of(b), strlen("2027-03-01"));
    if (!order)
        order = strcmp(journal_entry_text(a, JOURNAL_ROW "started"),
                       journal_entry_text(b, JOURNAL_ROW "started"));
    return order ? order
                 : strcmp(journal_entry_text(a, JOURNAL_ROW "file"),
                          journal_entry_text(b, JOURNAL_ROW "file"));
}

struct record_journal record_journal_load(struct buffer *notes)
{
    struct record_journal journal = {0};
    AUTO_FREE char *folder = data_user_path(FOLDER);
    struct names files = file_list(folder);
    FOR_EACH (name, &files)
        if (text_ends_with(*name, ".csv"))
            load_entry(&journal, *name, notes);
    names_free(&files);
    if (journal.count)
        qsort(journal.items, journal.count, sizeof *journal.items, by_date);
    return journal;
}

void record_journal_free(struct record_journal *journal)
{
    FOR_EACH (entry, journal)
        entry_free(entry);
    free(journal->items);
    *journal = (struct record_journal){0};
}

/* From the end, where the journal's own rows are. */
const char *journal_entry_text(const struct journal_entry *entry, const char *name)
{
    for (size_t i = entry->names.count; i-- > 0;)
        if (text_equal(entry->names.items[i], name))
            return entry->texts.items[i];
    return "";
}

static bool is_simulated(const struct journal_entry *entry)
{
    return *journal_entry_text(entry, JOURNAL_ROW "simulated");
}

const char *record_journal_kept(const struct record_journal *journal,
                                const struct reading_log *readings, const struct step *step,
                                const struct item *item)
{
    for (size_t i = journal->count; item->is_kept && i-- > 0;) {
        const struct journal_entry *entry = &journal->items[i];
        if (!text_equal(journal_entry_text(entry, JOURNAL_ROW "procedure"),
                        readings->procedure->name) ||
            is_simulated(entry) != readings->is_simulated ||
            (step->kind == STEP_CONDITIONS && date_parse(date_of(entry)) != date_today()))
            continue;
        FOR_EACH (each, &step->items)
            if (each->is_kept && *journal_entry_text(entry, each->name))
                return journal_entry_text(entry, item->name);
    }
    return "";
}

static bool is_result(const struct journal_entry *entry)
{
    return !is_simulated(entry) && *journal_entry_text(entry, ITEM_SERIAL) &&
           !text_equal(journal_entry_text(entry, JOURNAL_ROW "verdict"),
                       verdict_name(VERDICT_INCOMPLETE));
}

/* Two makers may use one number, but one model is often written with more or fewer words. */
static bool is_same_instrument(const struct journal_entry *a, const struct journal_entry *b)
{
    if (!heading_is_among(journal_entry_text(a, ITEM_SERIAL), journal_entry_text(b, ITEM_SERIAL)))
        return false;
    struct heading first = heading_parse(journal_entry_text(a, ITEM_MODEL)),
                   second = heading_parse(journal_entry_text(b, ITEM_MODEL));
    return strstr(first.whole, second.whole) || strstr(second.whole, first.whole);
}

bool record_journal_is_due(const struct record_journal *journal, const struct journal_entry *entry,
                           double day)
{
    if (!is_result(entry) || date_parse(journal_entry_text(entry, JOURNAL_ROW "due")) > day)
        return false;
    for (const struct journal_entry *later = entry + 1; later < journal->items + journal->count;
         later++)
        if (is_same_instrument(entry, later) && is_result(later))
            return false;
    return true;
}

bool journal_entry_has_serial(const struct journal_entry *entry, const char *serial)
{
    return strstr(heading_parse(journal_entry_text(entry, ITEM_SERIAL)).whole,
                  heading_parse(serial).whole);
}

void journal_entry_add_row(const struct journal_entry *entry, struct rows *rows)
{
    static const char *const NAMES[] = {JOURNAL_ROW "procedure",
                                        "number",
                                        ITEM_MODEL,
                                        ITEM_SERIAL,
                                        "owner",
                                        JOURNAL_ROW "verdict",
                                        JOURNAL_ROW "unanswered",
                                        JOURNAL_ROW "due",
                                        JOURNAL_ROW "simulated",
                                        JOURNAL_ROW "file"};
    row_text(rows, date_write(date_parse(date_of(entry)), NULL).text);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        row_text(rows, journal_entry_text(entry, NAMES[i]));
    row_text(rows, entry->path);
    row_end(rows);
}

char *journal_entry_describe(const struct journal_entry *entry)
{
    return text_format("%s  %.40s  %.20s  %s%s", date_write(date_parse(date_of(entry)), NULL).text,
                       journal_entry_text(entry, ITEM_MODEL),
                       journal_entry_text(entry, ITEM_SERIAL),
                       _(journal_entry_text(entry, JOURNAL_ROW "verdict")),
                       is_simulated(entry) ? _(" (rehearsal)") : "");
}
