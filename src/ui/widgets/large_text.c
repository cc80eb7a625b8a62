#include "ui/widgets/large_text.h"

enum { DOWN = 5, LINE_DOTS = DOWN + 1, SPACE_DOTS = 2, LARGEST_SCALE = 6 };

/* The rows of a shape, from the top, are separated by spaces. */
static const struct letter {
    const char *characters, *shape;
} LETTERS[] = {
    {"AА", ".#. #.# ### #.# #.#"},
    {"BВ", "##. #.# ##. #.# ##."},
    {"CС", ".## #.. #.. #.. .##"},
    {"D", "##. #.# #.# #.# ##."},
    {"EЕЁ", "### #.. ##. #.. ###"},
    {"F", "### #.. ##. #.. #.."},
    {"G", ".### #... #.## #..# .##."},
    {"HН", "#.# #.# ### #.# #.#"},
    {"I", "### .#. .#. .#. ###"},
    {"J", "..# ..# ..# #.# .#."},
    {"KК", "#..# #.#. ##.. #.#. #..#"},
    {"L", "#.. #.. #.. #.. ###"},
    {"MМ", "#...# ##.## #.#.# #...# #...#"},
    {"N", "#..# ##.# #.## #..# #..#"},
    {"OО", ".##. #..# #..# #..# .##."},
    {"PР", "### #.# ### #.. #.."},
    {"Q", ".##. #..# #..# #.#. .#.#"},
    {"R", "##. #.# ##. #.# #.#"},
    {"S", ".## #.. .#. ..# ##."},
    {"TТ", "### .#. .#. .#. .#."},
    {"U", "#.# #.# #.# #.# ###"},
    {"V", "#.# #.# #.# #.# .#."},
    {"W", "#...# #...# #.#.# ##.## #...#"},
    {"XХ", "#.# #.# .#. #.# #.#"},
    {"Y", "#.# #.# .#. .#. .#."},
    {"Z", "### ..# .#. #.. ###"},
    {"Б", "### #.. ### #.# ###"},
    {"Г", "### #.. #.. #.. #.."},
    {"Д", ".###. .#.#. .#.#. ##### #...#"},
    {"Ж", "#.#.# #.#.# .###. #.#.# #.#.#"},
    {"З", "##. ..# .#. ..# ##."},
    {"И", "#..# #..# #.## ##.# #..#"},
    {"Й", ".##. #..# #.## ##.# #..#"},
    {"Л", ".### .#.# .#.# .#.# #..#"},
    {"П", "### #.# #.# #.# #.#"},
    {"У", "#.# #.# .## ..# ##."},
    {"Ф", ".###. #.#.# #.#.# .###. ..#.."},
    {"Ц", "#.#. #.#. #.#. #### ...#"},
    {"Ч", "#.# #.# ### ..# ..#"},
    {"Ш", "#.#.# #.#.# #.#.# #.#.# #####"},
    {"Щ", "#.#.#. #.#.#. #.#.#. ###### .....#"},
    {"Ъ", "##.. .#.. .### .#.# .###"},
    {"Ы", "#...# #...# ###.# #.#.# ###.#"},
    {"Ь", "#.. #.. ### #.# ###"},
    {"Э", "##. ..# .## ..# ##."},
    {"Ю", "#..#. #.#.# ###.# #.#.# #..#."},
    {"Я", ".## #.# .## #.# #.#"},
    {"0", "### #.# #.# #.# ###"},
    {"1", ".#. ##. .#. .#. ###"},
    {"2", "### ..# ### #.. ###"},
    {"3", "### ..# ### ..# ###"},
    {"4", "#.# #.# ### ..# ..#"},
    {"5", "### #.. ### ..# ###"},
    {"6", "### #.. ### #.# ###"},
    {"7", "### ..# ..# ..# ..#"},
    {"8", "### #.# ### #.# ###"},
    {"9", "### #.# ### ..# ###"},
    {".", ". . . . #"},
    {",", ". . . # #"},
    {"-", ".. .. ## .. .."},
    {"!", "# # # . #"},
    {":", ". # . # ."},
};

/* NULL if there is none. Steps past the character. */
static const char *next_shape(const char **text)
{
    uint32_t character = text_next_character(text);
    if ((character >= 'a' && character <= 'z') || (character >= U'а' && character <= U'я'))
        character -= 'a' - 'A';
    character = character == U'ё' ? U'Ё' : character;
    for (size_t i = 0; i < COUNT_OF(LETTERS); i++)
        for (const char *known = LETTERS[i].characters; *known;)
            if (text_next_character(&known) == character)
                return LETTERS[i].shape;
    return NULL;
}

/* A line of large text as rows of '#' and '.'. */
struct dot_line {
    struct buffer rows[DOWN];
};

struct dot_lines ARRAY_OF(struct dot_line);

static void free_lines(struct dot_lines *lines)
{
    FOR_EACH (line, lines)
        for (int row = 0; row < DOWN; row++)
            buffer_free(&line->rows[row]);
    free(lines->items);
}

/* In dots, with the gap after each letter; -1 if one has no shape. */
static int word_width(const char *word)
{
    int width = 0;
    while (*word && *word != ' ') {
        const char *shape = next_shape(&word);
        if (!shape)
            return -1;
        width += (int)strcspn(shape, " ") + 1;
    }
    return width;
}

static const char *add_word(struct dot_line *line, const char *word)
{
    int gap = line->rows->size ? SPACE_DOTS + 1 : 0;
    for (; *word && *word != ' '; gap = 1) {
        const char *shape = next_shape(&word);
        int width = (int)strcspn(shape, " ");
        for (int row = 0; row < DOWN; row++)
            buffer_printf(&line->rows[row], "%*s%.*s", gap, "", width, &shape[row * (width + 1)]);
    }
    return word;
}

static bool wrap(const char *text, int width, int height, struct dot_lines *lines)
{
    while (*(text += strspn(text, " "))) {
        int needed = word_width(text);
        if (needed < 0 || needed - 1 > width)
            return false;
        if (!lines->count ||
            (int)lines->items[lines->count - 1].rows->size + SPACE_DOTS + needed > width)
            ARRAY_PUSH(lines, (struct dot_line){0});
        text = add_word(&lines->items[lines->count - 1], text);
    }
    return (int)lines->count * LINE_DOTS - 1 <= height;
}

static bool has_dot(const struct dot_lines *lines, int scale, int width, int x, int y)
{
    size_t line = (size_t)(y / scale / LINE_DOTS);
    int row = y / scale % LINE_DOTS;
    if (line >= lines->count || row == DOWN)
        return false;
    const struct buffer *dots = &lines->items[line].rows[row];
    x -= (width - (int)dots->size * scale) / 2;
    return x >= 0 && x / scale < (int)dots->size && dots->data[x / scale] == '#';
}

/* A cell is two square dots, one above the other. */
static void draw_lines(struct area area, enum style style, const struct dot_lines *lines, int scale)
{
    static const enum glyph HALVES[] = {GLYPH_COUNT, GLYPH_UPPER_HALF, GLYPH_LOWER_HALF,
                                        GLYPH_BLOCK};
    area = area_centre(area, area.width, (((int)lines->count * LINE_DOTS - 1) * scale + 1) / 2);
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++) {
            int halves = has_dot(lines, scale, area.width, x, 2 * y) +
                         2 * has_dot(lines, scale, area.width, x, 2 * y + 1);
            if (halves)
                draw_fill(area_part(area, x, y, 1, 1), style, glyph(HALVES[halves]));
        }
}

void large_text_draw(struct area area, enum style style, const char *text)
{
    bool fits = false;
    for (int scale = LARGEST_SCALE; !fits && scale > 0; scale--) {
        struct dot_lines lines = {0};
        if ((fits = wrap(text, area.width / scale, 2 * area.height / scale, &lines)))
            draw_lines(area, style, &lines, scale);
        free_lines(&lines);
    }
    if (!fits)
        draw_centred(area, style, text);
}
