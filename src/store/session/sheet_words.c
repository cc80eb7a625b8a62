#include "store/session/sheet_words.h"

struct sheet_word {
    const char *stored, *shown;
};

static const struct sheet_word HEADINGS[] = {
    {"time_s", "время с"},
    {"hr", "pulse /min|чсс уд/мин"},
    {"pi", "perfusion index|индекс перфузии"},
    {"status", SHEET_STATUS_NAMES},
    {"phase", "фаза"},
    {"amplitude", "wave amplitude arb units|амплитуда фпг усл ед"},
    {"quality", "signal quality|качество сигнала"},
    {"bench_spo2", "spo2 from the wave|spo2 по фпг"},
    {"bench_hr", "pulse from the wave /min|чсс по фпг уд/мин"},
    {"breathing_rate", "breathing rate /min|частота дыхания 1/мин"},
    {"computed", "computed by the bench|вычислено стендом|рассчитано программой"},
    {"kind", "event|событие"},
    {"text", "details|подробности"},
};

/* Of statuses, qualities and phases. */
static const struct sheet_word WORDS[] = {
    {"ok", "signal ok|сигнал в норме"},
    {"poor", "poor signal|плохой сигнал"},
    {"no-pulse", "no pulse|нет пульса"},
    {"no-patient", "no patient|нет пациента"},
    {"sensor-off", "sensor off|датчик отключён"},
    {"no-data", "no data|нет данных"},
    {"good", "good signal|хороший сигнал"},
    {"motion", "движение"},
    {"ratio-spread", "r is unsteady|разброс r"},
    {"off-curve", "r is off scale|r вне шкалы"},
    {"weak", "weak pulse|слабый пульс"},
    {"clipped", "clipped wave|фпг ограничена"},
    {"ambient-light", "ambient light|фоновая засветка"},
    {"rest", "покой"},
    {"prepare", "подготовка"},
    {"hold", "задержка"},
    {"load", "нагрузка"},
    {"recovery", "восстановление"},
    {"yes", "да"},
};

static const char *stored_of(const char *text, const struct sheet_word *words, size_t count)
{
    for (size_t i = 0; *text && i < count; i++)
        if (heading_is_among(text, words[i].shown))
            return words[i].stored;
    return text;
}

void sheet_restore_headings(struct table *table)
{
    if (table_find(table, SHEET_STATUS_NAMES "|" SHEET_EVENT_NAMES) == TABLE_NO_COLUMN)
        return;
    bool has_stored_events = table_find(table, "stored_kind") != TABLE_NO_COLUMN;
    for (int column = 0; column < table_width(table); column++) {
        const char *heading = table_heading(table, column);
        const char *stored = heading_is_among(heading, "time_s")
                                 ? "time_s"
                                 : stored_of(heading, HEADINGS, COUNT_OF(HEADINGS));
        if (has_stored_events && column)
            stored = text_equal(heading, "stored_kind")   ? "kind"
                     : text_equal(heading, "stored_text") ? "text"
                                                          : heading;
        if (stored != heading)
            table_rename(table, column, stored);
    }
}

const char *sheet_stored_word(const char *text)
{
    /* The stored names are lower-case ASCII without spaces, and most rows hold those. */
    return strchr(text, ' ') || !text_is_ascii(text) ? stored_of(text, WORDS, COUNT_OF(WORDS))
                                                     : text;
}
