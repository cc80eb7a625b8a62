#include "learn/lines.h"

#include <math.h>
#include <string.h>

#include "learn/cost.h"
#include "learn/phrase.h"

enum { MOST_WORDS = 8 };

/* One numeral's place in all the lines, with the text before it. The last has only the text. */
struct place {
    size_t numeral, gap_from; /* the text starts where numeral `gap_from - 1` ends */
    bool is_hex, is_whole, is_padded;
    bool is_starred; /* as a checksum is */
    size_t size;     /* 0 if it varies */
    double highest;
    struct phrase usual;
    bool varies;
};

struct tabulation {
    const struct line_group *group;
    const uint8_t *bytes;
    struct places ARRAY_OF(struct place) places;
    struct phrase words[MOST_WORDS];
    size_t word_count;
    bool splits; /* hex of fixed width becomes bytes, as in a binary frame */
};

static struct numeral numeral_of(const struct tabulation *table, size_t line, size_t index)
{
    return table->group->numerals.items[line * table->group->count + index];
}

static struct phrase gap_before(const struct tabulation *table, const struct place *place,
                                size_t line)
{
    struct extent extent = table->group->lines.items[line];
    size_t from = extent.at, to = extent.at + extent.size;
    if (place->gap_from > 0) {
        struct numeral last = numeral_of(table, line, place->gap_from - 1);
        from = last.at + last.size;
    }
    if (place->numeral < table->group->count)
        to = numeral_of(table, line, place->numeral).at;
    return phrase_of(table->bytes + from, to - from, place->gap_from == 0);
}

/* False for a label such as the B of "BPM", which only looks like hex. */
static bool survey_numeral(const struct tabulation *table, struct place *place)
{
    size_t lines = table->group->lines.count, hex = 0, like_middle = 0, same = 0, fractions = 0,
           zeros = 0;
    struct numeral middle = numeral_of(table, lines / 2, place->numeral);
    for (size_t line = 0; line < lines; line++) {
        struct numeral numeral = numeral_of(table, line, place->numeral);
        const uint8_t *text = table->bytes + numeral.at;
        hex += numeral.is_hex;
        zeros += numeral.size > 1 && text[0] == '0';
        like_middle += numeral.size == middle.size;
        same += numeral.size == middle.size && !memcmp(text, table->bytes + middle.at, middle.size);
        fractions += !numeral.is_dashes && (text[0] == '-' || memchr(text, '.', numeral.size));
    }
    size_t damaged = lines / 300 + (lines >= 50 ? 2 : 0);
    place->is_padded = zeros > damaged;
    place->is_starred = middle.at > 0 && table->bytes[middle.at - 1] == '*';
    place->is_whole = fractions <= damaged;
    place->is_hex = hex > damaged && place->is_whole;
    place->size = like_middle >= lines - damaged ? middle.size : 0;
    for (size_t line = 0; line < lines; line++) {
        struct numeral numeral = numeral_of(table, line, place->numeral);
        place->highest = fmax(
            place->highest, numeral_value(table->bytes + numeral.at, numeral.size, place->is_hex));
    }
    return !(same >= lines - damaged && middle.size <= 2 && table->bytes[middle.at] > '9' &&
             table->bytes[middle.at + middle.size - 1] > '9');
}

static void note_words(struct tabulation *table, const struct phrase *gap,
                       const struct phrase *usual)
{
    struct phrase word;
    for (size_t at = 0; phrase_next_word(gap, &at, &word);) {
        bool known = phrase_has_word(usual, &word);
        for (size_t i = 0; i < table->word_count; i++)
            known |= phrase_equal(&table->words[i], &word);
        if (!known && table->word_count < MOST_WORDS)
            table->words[table->word_count++] = word;
    }
}

static struct phrase majority_gap(const struct tabulation *table, const struct place *place)
{
    struct phrase leader = {0};
    size_t lead = 0;
    for (size_t line = 0; line < table->group->lines.count; line++) {
        struct phrase gap = gap_before(table, place, line);
        if (lead == 0)
            leader = gap;
        lead = phrase_equal(&gap, &leader) ? lead + 1 : lead - 1;
    }
    return leader;
}

/* Text varies where two lines in a row depart from the usual; one alone has been damaged. */
static void survey_gap(struct tabulation *table, struct place *place, char *literal)
{
    place->usual = majority_gap(table, place);
    struct overlap overlap = overlap_whole(&place->usual);
    struct phrase last = place->usual;
    size_t departures = 0, lines = table->group->lines.count;
    for (size_t line = 0; line < lines; line++) {
        struct phrase gap = gap_before(table, place, line);
        bool departs = !phrase_equal(&gap, &place->usual), repeats = phrase_equal(&gap, &last);
        departures += departs;
        bool is_variant = departs && (repeats || departures > lines / 25 + 3);
        place->varies |= is_variant;
        if (is_variant)
            note_words(table, &gap, &place->usual);
        if (is_variant || (!departs && repeats))
            overlap_narrow(&overlap, &place->usual, &gap);
        last = gap;
    }
    /* After other text, blanks may be padding, which a larger number would take up. */
    bool may_be_padding =
        place->usual.size > 0 && !place->varies && !(place->is_hex && place->size);
    phrase_template(&place->usual, place->varies ? &overlap : NULL,
                    overlap.ends_blank && place->usual.ends_blank && !may_be_padding &&
                        place->numeral < table->group->count,
                    literal);
}

static int cells_of(const struct tabulation *table, const struct place *place)
{
    return place->is_hex && place->size && (table->splits || place->size > 4)
               ? (int)(place->size + 1) / 2
               : 1;
}

static int count_cells(const struct tabulation *table)
{
    int cells = 0;
    for (size_t i = 0; i + 1 < table->places.count; i++)
        cells += cells_of(table, &table->places.items[i]);
    return cells;
}

static void describe_columns(const struct place *place, int cells, struct column *columns)
{
    for (int i = 0; i < cells; i++) {
        struct column *column = &columns[i];
        column->notation = place->is_hex ? NOTATION_HEX : NOTATION_DECIMAL;
        column->padded = (int)place->size;
        if (place->is_hex && place->size) {
            column->digits = i > 0 ? 2 : (int)place->size - 2 * (cells - 1);
            column->bits = 4 * column->digits;
        } else if (!place->is_whole || place->highest >= 1 << 24) {
            column->bits = 0;
        } else {
            column->bits = place->highest < 1 << 8 ? 8 : place->highest < 1 << 16 ? 16 : 24;
        }
    }
}

static struct kind make_kind(struct tabulation *table)
{
    char(*gaps)[LITERAL_SIZE] = memory_zeroed(table->places.count, sizeof *gaps);
    for (size_t i = 0; i < table->places.count; i++)
        survey_gap(table, &table->places.items[i], gaps[i]);
    struct kind kind = kind_new(0, (int)table->word_count + count_cells(table));
    struct column *column = kind.columns;
    for (size_t i = 0; i < table->word_count; i++, column++) {
        column->notation = NOTATION_WORD;
        column->bits = 1;
        memcpy(column->literal, table->words[i].text, table->words[i].size);
    }
    for (size_t i = 0; i + 1 < table->places.count; i++) {
        int cells = cells_of(table, &table->places.items[i]);
        memcpy(column->literal, gaps[i], LITERAL_SIZE);
        describe_columns(&table->places.items[i], cells, column);
        column += cells;
    }
    memcpy(kind.tail, gaps[table->places.count - 1], LITERAL_SIZE);
    free(gaps);
    return kind;
}

static bool line_fits(const struct tabulation *table, size_t line)
{
    FOR_EACH (place, &table->places) {
        struct phrase gap = gap_before(table, place, line);
        if (!place->varies && !phrase_equal(&gap, &place->usual))
            return false;
        if (place->is_hex && place->size &&
            numeral_of(table, line, place->numeral).size != place->size)
            return false;
    }
    return true;
}

/* Returns the bits that the line's changing text takes. */
static double add_line(const struct tabulation *table, size_t line, struct kind *kind)
{
    float *cells = kind_add_row(kind, table->group->lines.items[line]);
    memset(cells, 0, table->word_count * sizeof *cells);
    size_t column = table->word_count;
    double bits = 0;
    FOR_EACH (place, &table->places) {
        if (place->varies) {
            struct phrase gap = gap_before(table, place, line);
            struct phrase last = gap_before(table, place, line ? line - 1 : 0);
            bits += phrase_equal(&gap, &last) ? 0 : STRAY_BYTE_BITS * (double)(gap.size + 1);
            for (size_t i = 0; i < table->word_count; i++)
                cells[i] = (float)(cells[i] != 0 || phrase_has_word(&gap, &table->words[i]));
        }
        if (place->numeral == table->group->count)
            break;
        struct numeral numeral = numeral_of(table, line, place->numeral);
        for (int left = cells_of(table, place); left > 0; left--, column++) {
            size_t size =
                kind->columns[column].digits ? (size_t)kind->columns[column].digits : numeral.size;
            cells[column] = (float)numeral_value(table->bytes + numeral.at, size, place->is_hex);
            numeral.at += size;
        }
    }
    return bits;
}

/* A width that never changed may yet, unless leading zeros show it to be kept on purpose. */
static void free_unpadded(struct places *places)
{
    bool pads_bytes = false;
    FOR_EACH (place, places)
        pads_bytes |= place->is_padded && place->size == 2 && !place->is_starred;
    FOR_EACH (place, places)
        if (place->is_hex && !place->is_padded && !place->is_starred && place->size <= 4 &&
            !(pads_bytes && place->size == 2))
            place->size = 0;
}

void lines_tabulate(const struct line_group *group, struct framing *framing)
{
    struct tabulation table = {.group = group, .bytes = framing->bytes, .splits = true};
    size_t gap_from = 0;
    for (size_t i = 0; i <= group->count; i++) {
        struct place place = {.numeral = i, .gap_from = gap_from};
        if (i < group->count && !survey_numeral(&table, &place))
            continue;
        ARRAY_PUSH(&table.places, place);
        gap_from = i + 1;
    }
    free_unpadded(&table.places);
    table.splits = count_cells(&table) <= NUMBER_LIMIT;
    if (count_cells(&table) <= NUMBER_LIMIT) {
        struct kind kind = make_kind(&table);
        for (size_t line = 0; line < group->lines.count; line++)
            if (line_fits(&table, line))
                framing->cost_bits += add_line(&table, line, &kind);
        ARRAY_PUSH(&framing->kinds, kind);
    }
    free(table.places.items);
}
