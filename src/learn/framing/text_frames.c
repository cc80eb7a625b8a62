/* Lines of one form become a table: their numbers are its columns, and the text between them the
 * literals of a template. Text that comes and goes becomes a wildcard, and its words columns. */

#include "learn/data/cost.h"
#include "learn/framing/framing.h"
#include "learn/framing/text_tokens.h"

enum { MOST_GROUPS = 250, MOST_WORDS = 8, FEWEST_LINES = 3, LONG_NUMERAL = 5, CR_OR_LF = '\n' };

struct line_group {
    size_t key;
    size_t count; /* of the numerals in each line */
    struct frame_spans lines;
    struct numerals numerals; /* line after line */
};

/* One numeral's place in all the lines, with the text before it. The last has only the text. */
struct line_field {
    size_t numeral, gap_from; /* the text starts where numeral `gap_from - 1` ends */
    bool is_hex, is_whole, is_padded;
    bool is_starred; /* as a checksum is */
    size_t size;     /* 0 if it varies */
    double highest;
    struct text_gap usual;
    bool varies;
};

struct line_survey {
    const struct line_group *group;
    const uint8_t *bytes;
    const char *encoding;
    struct line_fields ARRAY_OF(struct line_field) fields;
    struct text_gap words[MOST_WORDS];
    size_t word_count;
    bool splits; /* hex of fixed width becomes bytes, as in a binary frame */
};

static struct numeral numeral_of(const struct line_survey *survey, size_t line, size_t index)
{
    return survey->group->numerals.items[line * survey->group->count + index];
}

static struct text_gap gap_before(const struct line_survey *survey, const struct line_field *field,
                                  size_t line)
{
    struct frame_span span = survey->group->lines.items[line];
    size_t from = span.at, to = span.at + span.size;
    if (field->gap_from > 0) {
        struct numeral last = numeral_of(survey, line, field->gap_from - 1);
        from = last.at + last.size;
    }
    if (field->numeral < survey->group->count)
        to = numeral_of(survey, line, field->numeral).at;
    return gap_of(survey->bytes + from, to - from, field->gap_from == 0);
}

/* False for a label such as the B of "BPM", which only looks like hex. */
static bool survey_numeral(const struct line_survey *survey, struct line_field *field)
{
    size_t lines = survey->group->lines.count, hex = 0, like_middle = 0, same = 0, fractions = 0,
           zeros = 0;
    struct numeral middle = numeral_of(survey, lines / 2, field->numeral);
    for (size_t line = 0; line < lines; line++) {
        struct numeral numeral = numeral_of(survey, line, field->numeral);
        const uint8_t *text = survey->bytes + numeral.at;
        hex += numeral.is_hex;
        zeros += numeral.size > 1 && text[0] == '0';
        like_middle += numeral.size == middle.size;
        same +=
            numeral.size == middle.size && !memcmp(text, survey->bytes + middle.at, middle.size);
        fractions += !numeral.is_dashes && (text[0] == '-' || memchr(text, '.', numeral.size));
    }
    size_t damaged = lines / 300 + (lines >= 50 ? 2 : 0);
    field->is_padded = zeros > damaged;
    field->is_starred = middle.at > 0 && survey->bytes[middle.at - 1] == '*';
    field->is_whole = fractions <= damaged;
    field->is_hex = hex > damaged && field->is_whole;
    field->size = like_middle >= lines - damaged ? middle.size : 0;
    for (size_t line = 0; line < lines; line++) {
        struct numeral numeral = numeral_of(survey, line, field->numeral);
        field->highest = fmax(
            field->highest, numeral_value(survey->bytes + numeral.at, numeral.size, field->is_hex));
    }
    return !(same >= lines - damaged && middle.size <= 2 && survey->bytes[middle.at] > '9' &&
             survey->bytes[middle.at + middle.size - 1] > '9');
}

static void note_words(struct line_survey *survey, const struct text_gap *gap,
                       const struct text_gap *usual)
{
    struct text_gap word;
    for (size_t at = 0; gap_next_word(gap, &at, &word);) {
        bool known = gap_has_word(usual, &word);
        for (size_t i = 0; i < survey->word_count; i++)
            known |= gap_equal(&survey->words[i], &word);
        if (!known && survey->word_count < MOST_WORDS)
            survey->words[survey->word_count++] = word;
    }
}

static struct text_gap majority_gap(const struct line_survey *survey,
                                    const struct line_field *field)
{
    struct text_gap leader = {0};
    size_t lead = 0;
    for (size_t line = 0; line < survey->group->lines.count; line++) {
        struct text_gap gap = gap_before(survey, field, line);
        if (lead == 0)
            leader = gap;
        lead = gap_equal(&gap, &leader) ? lead + 1 : lead - 1;
    }
    return leader;
}

/* Text varies where two lines in a row depart from the usual; one alone has been damaged. */
static void survey_gap(struct line_survey *survey, struct line_field *field, char *literal)
{
    field->usual = majority_gap(survey, field);
    struct overlap overlap = {field->usual.size, field->usual.size, true};
    struct text_gap last = field->usual;
    size_t differences = 0, lines = survey->group->lines.count;
    for (size_t line = 0; line < lines; line++) {
        struct text_gap gap = gap_before(survey, field, line);
        bool differs = !gap_equal(&gap, &field->usual), repeats = gap_equal(&gap, &last);
        differences += differs;
        bool is_variant = differs && (repeats || differences > lines / 25 + 3);
        field->varies |= is_variant;
        if (is_variant)
            note_words(survey, &gap, &field->usual);
        if (is_variant || (!differs && repeats))
            overlap_narrow(&overlap, &field->usual, &gap);
        last = gap;
    }
    /* After other text, blanks may be padding, which a larger number would take up. */
    bool may_be_padding =
        field->usual.size > 0 && !field->varies && !(field->is_hex && field->size);
    gap_template(&field->usual, field->varies ? &overlap : NULL,
                 overlap.ends_blank && field->usual.ends_blank && !may_be_padding &&
                     field->numeral < survey->group->count,
                 survey->encoding, literal);
}

static int cells_of(const struct line_survey *survey, const struct line_field *field)
{
    return field->is_hex && field->size && (survey->splits || field->size > 4)
               ? (int)(field->size + 1) / 2
               : 1;
}

static int count_cells(const struct line_survey *survey)
{
    int cells = 0;
    for (size_t i = 0; i + 1 < survey->fields.count; i++)
        cells += cells_of(survey, &survey->fields.items[i]);
    return cells;
}

static void describe_columns(const struct line_field *field, int cells,
                             struct frame_column *columns)
{
    for (int i = 0; i < cells; i++) {
        struct frame_column *column = &columns[i];
        column->notation = field->is_hex ? NOTATION_HEX : NOTATION_DECIMAL;
        column->padded = (int)field->size;
        if (field->is_hex && field->size) {
            column->digits = i > 0 ? 2 : (int)field->size - 2 * (cells - 1);
            column->bits = 4 * column->digits;
        } else if (!field->is_whole || field->highest >= 1 << 24) {
            column->bits = 0;
        } else {
            column->bits = field->highest < 1 << 8 ? 8 : field->highest < 1 << 16 ? 16 : 24;
        }
    }
}

static struct frame_table make_table(struct line_survey *survey)
{
    AUTO_FREE char(*gaps)[LITERAL_SIZE] = memory_zeroed(survey->fields.count, sizeof *gaps);
    for (size_t i = 0; i < survey->fields.count; i++)
        survey_gap(survey, &survey->fields.items[i], gaps[i]);
    struct frame_table table = frame_table_new(0, (int)survey->word_count + count_cells(survey));
    struct frame_column *column = table.columns;
    for (size_t i = 0; i < survey->word_count; i++, column++) {
        column->notation = NOTATION_WORD;
        column->bits = 1;
        literal_write(survey->words[i].text, survey->words[i].size, survey->encoding,
                      column->literal);
    }
    for (size_t i = 0; i + 1 < survey->fields.count; i++) {
        int cells = cells_of(survey, &survey->fields.items[i]);
        memcpy(column->literal, gaps[i], LITERAL_SIZE);
        describe_columns(&survey->fields.items[i], cells, column);
        column += cells;
    }
    memcpy(table.tail, gaps[survey->fields.count - 1], LITERAL_SIZE);
    return table;
}

static bool line_fits(const struct line_survey *survey, size_t line)
{
    FOR_EACH (field, &survey->fields) {
        struct text_gap gap = gap_before(survey, field, line);
        if (!field->varies && !gap_equal(&gap, &field->usual))
            return false;
        if (field->is_hex && field->size &&
            numeral_of(survey, line, field->numeral).size != field->size)
            return false;
    }
    return true;
}

/* Returns the bits that the line's changing text takes. */
static double add_line(const struct line_survey *survey, size_t line, struct frame_table *table)
{
    float *cells = frame_table_add_row(table, survey->group->lines.items[line]);
    memset(cells, 0, survey->word_count * sizeof *cells);
    size_t column = survey->word_count;
    double bits = 0;
    FOR_EACH (field, &survey->fields) {
        if (field->varies) {
            struct text_gap gap = gap_before(survey, field, line);
            struct text_gap last = gap_before(survey, field, line ? line - 1 : 0);
            bits += gap_equal(&gap, &last) ? 0 : STRAY_BYTE_BITS * (double)(gap.size + 1);
            for (size_t i = 0; i < survey->word_count; i++)
                cells[i] = (float)(cells[i] != 0 || gap_has_word(&gap, &survey->words[i]));
        }
        if (field->numeral == survey->group->count)
            break;
        struct numeral numeral = numeral_of(survey, line, field->numeral);
        for (int left = cells_of(survey, field); left > 0; left--, column++) {
            size_t size = table->columns[column].digits ? (size_t)table->columns[column].digits
                                                        : numeral.size;
            cells[column] = (float)numeral_value(survey->bytes + numeral.at, size, field->is_hex);
            numeral.at += size;
        }
    }
    return bits;
}

/* A width that never changed may yet, unless leading zeros show it to be kept on purpose. */
static void allow_any_width(struct line_fields *fields)
{
    bool pads_bytes = false;
    FOR_EACH (field, fields)
        pads_bytes |= field->is_padded && field->size == 2 && !field->is_starred;
    FOR_EACH (field, fields)
        if (field->is_hex && !field->is_padded && !field->is_starred && field->size <= 4 &&
            !(pads_bytes && field->size == 2))
            field->size = 0;
}

/* Adds a table to the framing, unless a profile could not describe these lines. */
static void lines_tabulate(const struct line_group *group, struct framing *framing)
{
    struct line_survey survey = {
        .group = group, .bytes = framing->bytes, .encoding = framing->encoding, .splits = true};
    size_t gap_from = 0;
    for (size_t i = 0; i <= group->count; i++) {
        struct line_field field = {.numeral = i, .gap_from = gap_from};
        if (i < group->count && !survey_numeral(&survey, &field))
            continue;
        ARRAY_PUSH(&survey.fields, field);
        gap_from = i + 1;
    }
    allow_any_width(&survey.fields);
    survey.splits = count_cells(&survey) <= NUMBER_LIMIT;
    if (count_cells(&survey) <= NUMBER_LIMIT) {
        struct frame_table table = make_table(&survey);
        for (size_t line = 0; line < group->lines.count; line++)
            if (line_fits(&survey, line))
                framing->cost_bits += add_line(&survey, line, &table);
        ARRAY_PUSH(&framing->tables, table);
    }
    free(survey.fields.items);
}

struct line_groups ARRAY_OF(struct line_group);

static bool ends_line(int byte, int terminator)
{
    return byte == terminator || (terminator == CR_OR_LF && byte == '\r');
}

/* `allowed` is how many control codes the checksums may bring. */
static bool is_text(const size_t counts[256], size_t size, size_t allowed)
{
    size_t digits = 0, controls = 0;
    for (int byte = 0; byte < 256; byte++) {
        digits += byte >= '0' && byte <= '9' ? counts[byte] : 0;
        controls += byte < ' ' && byte > 0x03 && byte != '\t' && !ends_line(byte, CR_OR_LF)
                        ? counts[byte]
                        : 0;
    }
    return digits >= size / 25 && controls <= size / 50 + allowed;
}

/* The two Russian code pages share only some of the small letters. */
static const char *find_encoding(const size_t counts[256], size_t size)
{
    size_t high = 0, dos = 0, windows = 0;
    for (int byte = 0x80; byte < 256; byte++) {
        high += counts[byte];
        dos += byte < 0xB0 ? counts[byte] : 0;
        windows += (byte >= 0xC0 && byte < 0xE0) || byte > 0xF1 ? counts[byte] : 0;
    }
    if (high < size / 20)
        return NULL;
    return counts[0xD0] + counts[0xD1] > high * 2 / 5 && dos > 0 ? "utf-8"
           : dos > windows                                       ? "cp866"
                                                                 : "windows-1251";
}

/* Sets the framing's `close`, unless the lines end as usual. */
static struct frame_spans find_lines(struct framing *framing, const size_t counts[256])
{
    static const uint8_t TERMINATORS[] = {CR_OR_LF, '\r', 0x03, 0x00, ';', '#', '>', '$'};
    const struct learn_input *input = framing->input;
    struct frame_spans lines = {0};
    size_t i = 0;
    while (counts[TERMINATORS[i]] <= input->bytes.count / FRAME_SIZE_LIMIT + FEWEST_LINES)
        if (++i == COUNT_OF(TERMINATORS))
            return lines;
    uint8_t terminator = TERMINATORS[i] == '\r' ? CR_OR_LF : TERMINATORS[i];
    framing->escaping.close = (struct delimiter){{terminator}, terminator != CR_OR_LF};
    for (size_t at = 0, start = 0, wire_start = 0; at < input->bytes.count; at++) {
        if (!ends_line(input->bytes.items[at], terminator))
            continue;
        struct frame_span line = input_span(input, wire_start, at + 1 - wire_start);
        line.at = start;
        line.size = at - start;
        if (at > start && line.size <= FRAME_LIMIT)
            ARRAY_PUSH(&lines, line);
        wire_start = at > start ? at + 1 : wire_start;
        start = at + 1;
    }
    return lines;
}

/* Lines are alike if they start with the same text and have as many numbers. A long run of hex is
 * a packet in itself, so its length counts too. */
static size_t line_key(const uint8_t *bytes, struct frame_span line,
                       const struct numerals *numerals)
{
    size_t lead_size = numerals->count ? numerals->items[0].at - line.at : line.size;
    struct text_gap lead = gap_of(bytes + line.at, lead_size, true);
    size_t key = numerals->count;
    for (size_t i = 0; i < lead.size; i++)
        key = key * 257 + (uint8_t)lead.text[i];
    FOR_EACH (numeral, numerals)
        if (numeral->is_hex && numeral->size > LONG_NUMERAL && numerals->count <= 2)
            key = key * 257 + numeral->size;
    return key;
}

static void add_to_group(struct line_groups *groups, size_t key, struct frame_span line,
                         const struct numerals *numerals)
{
    size_t i = 0;
    while (i < groups->count &&
           (groups->items[i].key != key || groups->items[i].count != numerals->count))
        i++;
    if (i == MOST_GROUPS)
        return;
    if (i == groups->count)
        ARRAY_PUSH(groups, (struct line_group){.key = key, .count = numerals->count});
    ARRAY_PUSH(&groups->items[i].lines, line);
    FOR_EACH (numeral, numerals)
        ARRAY_PUSH(&groups->items[i].numerals, *numeral);
}

static struct line_groups group_lines(const uint8_t *bytes, const struct frame_spans *lines,
                                      struct number_syntax syntax)
{
    struct line_groups groups = {0};
    AUTO_FREE struct numerals numerals = {0};
    FOR_EACH (line, lines) {
        numerals.count = 0;
        numerals_find(bytes, line->at, line->at + line->size, syntax, &numerals);
        if (!line->is_spoiled)
            add_to_group(&groups, line_key(bytes, *line, &numerals), *line, &numerals);
    }
    return groups;
}

/* Decimal numbers can be read as hex, and hex that has shown no letter yet as decimal. So hex
 * without letters, and a mixture of the two, need a clear lead. */
static bool is_doubtful(const struct line_groups *groups, const uint8_t *bytes, enum hex_mode mode)
{
    size_t numerals = 0, lettered = 0;
    FOR_EACH (group, groups)
        FOR_EACH (numeral, &group->numerals) {
            const uint8_t *digits = bytes + numeral->at;
            bool is_checksum = numeral->at > 0 && digits[-1] == '*';
            numerals++;
            lettered += numeral->size > 1 && !is_checksum &&
                        (digits[0] > '9') != (digits[numeral->size - 1] > '9');
        }
    return mode == HEX_WHOLE_WORDS || (mode == HEX_EVERYWHERE && lettered < numerals / 200);
}

void try_text_frames(const struct learn_input *input, struct framings *framings)
{
    struct framing model = framing_new(FAMILY_TEXT, input);
    size_t counts[256] = {0};
    FOR_EACH (byte, &input->bytes)
        counts[*byte]++;
    AUTO_FREE struct frame_spans lines = checked_lines_find(&model);
    if (!is_text(counts, input->bytes.count, lines.count))
        return;
    if (model.tail.size == 0)
        lines = find_lines(&model, counts);
    /* Binary checksums are no letters. */
    memset(counts, 0, sizeof counts);
    FOR_EACH (line, &lines)
        for (size_t at = line->at; at < line->at + line->size; at++)
            counts[model.bytes[at]]++;
    model.encoding = find_encoding(counts, input->bytes.count);
    model.lower_case = hex_is_lower_case(model.bytes, input->bytes.count);
    for (struct number_syntax syntax = {.lower_case = model.lower_case};
         syntax.mode < HEX_MODE_COUNT; syntax.mode++) {
        struct framing framing = model;
        AUTO_FREE struct line_groups groups = group_lines(framing.bytes, &lines, syntax);
        if (is_doubtful(&groups, framing.bytes, syntax.mode))
            framing.cost_bits = (double)input->bytes.count / 8;
        FOR_EACH (group, &groups) {
            if (group->lines.count >= FEWEST_LINES)
                lines_tabulate(group, &framing);
            free(group->lines.items);
            free(group->numerals.items);
        }
        framings_offer(framings, &framing);
    }
}
