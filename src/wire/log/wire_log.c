#include "wire/log/wire_log.h"

#include "base/os/file.h"
#include "base/os/spool.h"
#include "table/table.h"
#include "wire/codec/decoder.h"
#include "wire/log/foreign_log.h"

enum { LONGEST_LOG_DAYS = 100 };
enum { TIME, KIND, DATA, COLUMN_COUNT };

static const char *const COLUMNS[COLUMN_COUNT] = {"time_s", "kind", "data"};
/* A note, so that whatever reads the bytes of a wire log need not know of it. */
static const char BAD_BYTES_NOTE[] = "parity errors at";
static const char LATE_NOTE[] = "late";
static const char ANY_COLUMN[] = "time_s|kind|data";
static const char *const KINDS[] = {[WIRE_LINE] = "line",
                                    [WIRE_RX] = "rx",
                                    [WIRE_TX] = "tx",
                                    [WIRE_DISPLAY] = "display",
                                    [WIRE_NOTE] = "note"};

struct wire_log {
    char *name;
    FILE *file;
    struct spool spool;
    struct table *table;         /* NULL for another tool's log */
    struct foreign_log *foreign; /* and this too for raw bytes */
    bool is_taken_as_raw;
    int columns[COLUMN_COUNT];
    bool unended; /* the last line has no line end, so it may be torn */
    bool simulated, next_is_late;
    double last_rx_s;
    struct buffer bytes;
    struct buffer bad; /* a bool for each byte of the next `rx` row, as far as a note has said */
    bool bad_is_spent;
};

struct wire_entry wire_entry_of(const struct chunk *chunk)
{
    return (struct wire_entry){chunk->time_s, chunk->is_sent ? WIRE_TX : WIRE_RX,
                               .bytes = chunk->bytes, .size = chunk->size, .bad = chunk->bad};
}

size_t wire_entry_count_bad(const struct wire_entry *entry)
{
    size_t count = 0;
    for (size_t i = 0; entry->bad && i < entry->size; i++)
        count += entry->bad[i];
    return count;
}

void wire_entry_decode(struct wire_entry entry, struct decoder *decoder)
{
    if (entry.kind == WIRE_LINE || entry.is_late)
        decoder_flush(decoder);
    else if (entry.kind == WIRE_RX)
        decoder_push(decoder, entry.time_s, entry.bytes, entry.bad, entry.size);
    else if (entry.kind == WIRE_TX)
        decoder_note_sent(decoder, entry.bytes, entry.size);
}

static const char *const MODEM_NOTES[] = {"dtr=no rts=no", "dtr=yes rts=no", "dtr=no rts=yes",
                                          "dtr=yes rts=yes"};

const char *wire_modem_note(unsigned outputs)
{
    return MODEM_NOTES[outputs & MODEM_OUTPUTS];
}

bool wire_note_modem(const char *note, unsigned *outputs)
{
    for (unsigned state = 0; state <= MODEM_OUTPUTS; state++) {
        if (strcasecmp(note, MODEM_NOTES[state]) == 0) {
            *outputs = state;
            return true;
        }
    }
    return false;
}

static void add_display(struct buffer *data, const struct wire_entry *entry)
{
    if (!isnan(entry->spo2))
        buffer_printf(data, "spo2=%s", number_short(entry->spo2, 1).text);
    if (!isnan(entry->hr))
        buffer_printf(data, "%shr=%s", data->size ? " " : "", number_short(entry->hr, 1).text);
    if (!data->size)
        buffer_add_text(data, "none");
}

static void add_row(struct rows *rows, double time_s, enum wire_kind kind, struct buffer *data)
{
    row_fixed(rows, time_s, 3);
    row_text(rows, KINDS[kind]);
    row_text(rows, buffer_text(data));
    row_end(rows);
    buffer_free(data);
}

void wire_log_add(struct rows *rows, const struct wire_entry *entry)
{
    struct buffer data = {0};
    for (size_t i = 0; entry->bad && i < entry->size; i++)
        if (entry->bad[i])
            buffer_printf(&data, "%s %zu", data.size ? "" : BAD_BYTES_NOTE, i + 1);
    if (data.size)
        add_row(rows, entry->time_s, WIRE_NOTE, &data);
    if (entry->is_late) {
        buffer_add_text(&data, LATE_NOTE);
        add_row(rows, entry->time_s, WIRE_NOTE, &data);
    }
    if (entry->kind == WIRE_LINE)
        buffer_add_text(&data, line_format(entry->line).text);
    else if (entry->kind == WIRE_DISPLAY)
        add_display(&data, entry);
    else if (entry->kind == WIRE_NOTE)
        buffer_add_text(&data, entry->note);
    else
        text_add_hex(&data, entry->bytes, entry->size);
    add_row(rows, entry->time_s, entry->kind, &data);
}

static int count_columns(const struct table *table)
{
    int count = 0;
    for (int i = 0; table && i < COLUMN_COUNT; i++)
        count += table_find(table, COLUMNS[i]) != TABLE_NO_COLUMN;
    return count;
}

bool wire_log_recognise(const char *path)
{
    struct error ignored;
    struct table *table = file_is_regular(path) ? table_open(path, ANY_COLUMN, &ignored) : NULL;
    bool recognised = count_columns(table) == COLUMN_COUNT;
    table_close(table);
    return recognised;
}

static const char *path_to_read(const struct wire_log *log)
{
    return log->spool.file ? log->spool.path : log->name;
}

/* Notes how the file ends, and tells whether it begins as a wire log does. */
static bool inspect_ends(struct wire_log *log)
{
    int last = fseek(log->file, -1, SEEK_END) == 0 ? fgetc(log->file) : '\n';
    log->unended = last != '\n' && last != '\r' && last != '\0';
    char start[sizeof WIRE_LOG_HEADING] = "";
    rewind(log->file);
    bool complete = fread(start, sizeof start - 1, 1, log->file) == 1;
    rewind(log->file);
    return complete && text_equal(start, WIRE_LOG_HEADING);
}

static bool open_table(struct wire_log *log, struct error *error)
{
    log->last_rx_s = -INFINITY;
    bool begins_as_log = inspect_ends(log);
    struct error refusal;
    log->table = table_open(path_to_read(log), ANY_COLUMN, &refusal);
    if (log->table && begins_as_log)
        table_keep_rows(log->table, NULL);
    if (!log->table && begins_as_log)
        return FAIL(error, "%s", refusal.text);
    if (count_columns(log->table) < COLUMN_COUNT - 1) {
        table_close(log->table);
        log->table = NULL;
        log->foreign = log->is_taken_as_raw ? NULL : foreign_log_open(log->file);
    }
    for (int i = 0; log->table && i < COLUMN_COUNT; i++)
        if (!table_require(log->table, COLUMNS[i], &log->columns[i], error))
            return false;
    return true;
}

struct wire_log *wire_log_open(const char *path, struct error *error)
{
    struct wire_log *log = NEW(struct wire_log);
    log->name = file_is_folder(path) ? file_find_in(path, "wire.csv") : text_duplicate(path);
    /* The file is read twice: to tell a log from raw bytes, and for its rows. */
    if (spool_open(&log->spool, log->name, error) &&
        ((log->file = fopen(path_to_read(log), "rb")) || FAIL_ERRNO(error, log->name)) &&
        open_table(log, error))
        return log;
    spool_blame(&log->spool, log->name, error);
    wire_log_close(log);
    return NULL;
}

void wire_log_close(struct wire_log *log)
{
    if (!log)
        return;
    table_close(log->table);
    foreign_log_close(log->foreign);
    if (log->file)
        fclose(log->file);
    buffer_free(&log->bytes);
    buffer_free(&log->bad);
    spool_close(&log->spool);
    free(log->name);
    free(log);
}

bool wire_log_rewind(struct wire_log *log, struct error *error)
{
    table_close(log->table);
    foreign_log_close(log->foreign);
    log->foreign = NULL;
    log->next_is_late = false;
    buffer_clear(&log->bad);
    return open_table(log, error) || spool_blame(&log->spool, log->name, error);
}

bool wire_log_suit(struct wire_log *log, const struct profile *profile, struct error *error)
{
    if (!log->foreign || !profile->is_text)
        return true;
    struct decoder *decoder = decoder_new(profile, (struct decoder_sink){0});
    struct wire_entry entry;
    while (decoder_counts(decoder).bytes < CHUNK_LIMIT && foreign_log_next(log->foreign, &entry))
        decoder_push(decoder, NAN, entry.bytes, NULL, entry.size);
    log->is_taken_as_raw = !decoder_counts(decoder).frames;
    decoder_free(decoder);
    return wire_log_rewind(log, error);
}

const char *wire_log_name(const struct wire_log *log)
{
    return log->name;
}

bool wire_log_is_simulated(const struct wire_log *log)
{
    return log->simulated;
}

static bool parse_display(const char *text, struct wire_entry *entry)
{
    entry->spo2 = entry->hr = NAN;
    if (strcasecmp(text, "none") == 0)
        return true;
    char *copy = text_duplicate(text), *rest = NULL;
    double *next = &entry->spo2;
    bool parsed = true;
    for (char *word = strtok_r(copy, " =", &rest); parsed && word;
         word = strtok_r(NULL, " =", &rest)) {
        if (strcasecmp(word, "spo2") == 0 || strcasecmp(word, "hr") == 0) {
            next = strcasecmp(word, "hr") == 0 ? &entry->hr : &entry->spo2;
        } else {
            parsed = isnan(*next) && number_parse(word, next) && *next >= 0;
            next = &entry->hr;
        }
    }
    free(copy);
    return parsed && !(isnan(entry->spo2) && isnan(entry->hr)) && !(entry->spo2 > 100) &&
           !(entry->hr > 1000);
}

bool wire_display_parse_typed(const char *text, struct wire_entry *entry)
{
    char copy[64];
    text_copy(copy, sizeof copy, text);
    for (char *mark = copy; (mark = strpbrk(mark, ",/"));)
        *mark = ' ';
    bool blank = (*text == '-' && !text[strspn(text, "- ")]) || text_equal(text, "нет");
    return parse_display(blank ? "none" : copy, entry);
}

static bool parse_bytes(struct wire_log *log, const char *text, struct wire_entry *entry)
{
    /* A spreadsheet takes a lone "05" for a number, and saves it as "5". But it ends its last
     * line, and in a torn one a lone digit is half a byte. */
    const char padded[] = {'0', text[0], '\0'};
    buffer_clear(&log->bytes);
    bool parsed = text_parse_hex(text[0] && !text[1] && !log->unended ? padded : text, &log->bytes);
    entry->bytes = (const uint8_t *)buffer_text(&log->bytes);
    entry->size = log->bytes.size;
    if (entry->kind == WIRE_RX && log->bad.size) {
        while (log->bad.size < entry->size)
            buffer_add_byte(&log->bad, false);
        entry->bad = (const bool *)log->bad.data;
        log->bad_is_spent = true;
    }
    return parsed;
}

static bool parse_bad_bytes(struct wire_log *log, const char *places)
{
    for (char *end; *places; places = end) {
        long place = strtol(places, &end, 10);
        if (place < 1 || place > CHUNK_LIMIT)
            return false;
        while (log->bad.size < (size_t)place)
            buffer_add_byte(&log->bad, false);
        log->bad.data[place - 1] = true;
    }
    return true;
}

static bool parse_data(struct wire_log *log, struct wire_entry *entry, struct error *error)
{
    const char *data = table_text(log->table, log->columns[DATA]);
    if (entry->kind == WIRE_LINE) {
        struct error cause;
        return !*data || line_parse(data, &entry->line, &cause) ||
               TABLE_FAIL(log->table, error, "%s", cause.text);
    }
    if (entry->kind == WIRE_NOTE) {
        entry->note = data;
        log->next_is_late |= text_equal(data, LATE_NOTE);
        log->simulated |= strcasecmp(data, WIRE_NOTE_SIMULATED) == 0;
        /* Any other wording is somebody's own note. */
        size_t size = strlen(BAD_BYTES_NOTE);
        if (strncmp(data, BAD_BYTES_NOTE, size) == 0 && !parse_bad_bytes(log, data + size))
            buffer_clear(&log->bad);
        return true;
    }
    if (entry->kind == WIRE_DISPLAY)
        return parse_display(data, entry) ||
               TABLE_FAIL(log->table, error,
                          _("expected a reading such as 'spo2=97 hr=71', or 'none', not '%.60s'"),
                          data);
    return parse_bytes(log, data, entry) ||
           TABLE_FAIL(log->table, error, _("expected bytes in hex, such as 'a5 5a', not '%.60s'"),
                      data);
}

static bool parse_time(struct wire_log *log, struct wire_entry *entry, struct error *error)
{
    if (!table_number(log->table, log->columns[TIME], &entry->time_s, error))
        return false;
    if (!(entry->time_s >= -LEAD_IN_S && entry->time_s <= LONGEST_LOG_DAYS * 86400.0))
        return TABLE_FAIL(log->table, error,
                          _("time_s must be the seconds from the start, %d days at most"),
                          LONGEST_LOG_DAYS);
    if (entry->kind != WIRE_RX)
        return true;
    /* A logger's jitter is allowed; rows that were sorted or logs that were joined are not. */
    if (entry->time_s < log->last_rx_s - 1)
        return TABLE_FAIL(log->table, error,
                          _("time_s goes back from %.3f to %.3f; keep the rows in their order"),
                          log->last_rx_s, entry->time_s);
    entry->time_s = log->last_rx_s = fmax(entry->time_s, log->last_rx_s);
    entry->is_late = log->next_is_late;
    log->next_is_late = false;
    return true;
}

static bool parse_row(struct wire_log *log, struct wire_entry *entry, struct error *error)
{
    const char *kind = table_text(log->table, log->columns[KIND]);
    for (entry->kind = WIRE_LINE; entry->kind < COUNT_OF(KINDS); entry->kind++)
        if (strcasecmp(kind, KINDS[entry->kind]) == 0)
            return parse_time(log, entry, error) && parse_data(log, entry, error);
    return TABLE_FAIL(log->table, error,
                      _("the kind must be line, rx, tx, display or note, not '%.60s'"), kind);
}

static bool next_raw(struct wire_log *log, struct wire_entry *entry, struct error *error)
{
    char block[CHUNK_LIMIT];
    buffer_clear(&log->bytes);
    buffer_add(&log->bytes, block, fread(block, 1, sizeof block, log->file));
    entry->bytes = (const uint8_t *)log->bytes.data;
    entry->size = log->bytes.size;
    return ferror(log->file) ? FAIL_ERRNO(error, log->name) : entry->size > 0;
}

bool wire_log_next(struct wire_log *log, struct wire_entry *entry, struct error *error)
{
    *entry = (struct wire_entry){.time_s = NAN, .kind = WIRE_RX, .spo2 = NAN, .hr = NAN};
    if (log->foreign)
        return foreign_log_next(log->foreign, entry) ||
               (ferror(log->file) && FAIL_ERRNO(error, log->name));
    if (!log->table)
        return next_raw(log, entry, error);
    if (log->bad_is_spent)
        buffer_clear(&log->bad);
    log->bad_is_spent = false;
    struct error fault, ignored;
    enum table_step step = table_next(log->table, &fault);
    if (step == TABLE_ROW && parse_row(log, entry, &fault))
        return true;
    bool torn = step == TABLE_ROW && log->unended && table_next(log->table, &ignored) == TABLE_END;
    if (step == TABLE_END || torn)
        return false;
    *error = fault;
    return spool_blame(&log->spool, log->name, error);
}
