#include "ui/views/sessions/column_dialog.h"

#include "base/core/charset.h"
#include "ui/app/dialog.h"

enum { CELL_WIDTH = 17, MOST_REASON_ROWS = 6 };
static const double LOWEST_RATE_HZ_TYPED = 0.001, HIGHEST_RATE_HZ_TYPED = 4000;

struct column_dialog {
    struct app *app;
    char *path, *reason;
    struct preview preview;
    int chosen;
    column_choice_handler *open;
};

struct recording_options column_choice_options(const struct column_choice *choice)
{
    struct recording_options options = {.rate_hz = choice->rate_hz};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        options.columns[column] = *choice->numbers[column] ? choice->numbers[column] : NULL;
    return options;
}

static const char *meaning_of(enum column column)
{
    if (column >= COLUMN_STATUS)
        return column == COLUMN_STATUS ? _("State") : _("not used");
    if (column >= COLUMN_CHANNELS)
        return _(channel_info((enum channel)(column - COLUMN_CHANNELS), NULL)->title);
    return column == COLUMN_TIME ? _("Time") : _("Date");
}

static void draw_column(const struct column_dialog *dialog, int index, struct area area)
{
    const struct preview *preview = &dialog->preview;
    enum style style = index == dialog->chosen                 ? STYLE_SELECTED
                       : preview->holds[index] == COLUMN_COUNT ? STYLE_DIM
                                                               : STYLE_ACCENT;
    struct area line = area_take_top(&area, 1);
    draw_fill(line, style, " ");
    draw_text(&line, style, "%s%s", index == dialog->chosen ? ">" : "",
              meaning_of(preview->holds[index]));
    for (int row = -1; row < preview->rows; row++) {
        line = area_take_top(&area, 1);
        draw_text(&line, row < 0 ? STYLE_BOLD : STYLE_PLAIN, "%s",
                  row < 0 ? preview->headings[index] : preview->cells[row][index]);
    }
}

static void draw(void *state, struct area area)
{
    const struct column_dialog *dialog = state;
    int width = area.width - 4;
    int reason_rows = (int)fmin(draw_paragraph_height(width, dialog->reason), MOST_REASON_ROWS);
    struct area inside = dialog_draw_box(area, _("Which column is which?"), width,
                                         dialog->preview.rows + 3 + reason_rows);
    struct area reason = area_take_bottom(&inside, reason_rows);
    draw_paragraph(&reason, STYLE_WARNING, dialog->reason);
    int across = (int)fmax(floor((double)inside.width / CELL_WIDTH), 1);
    for (int i = (int)fmax(dialog->chosen + 1 - across, 0); i < dialog->preview.width; i++) {
        draw_column(dialog, i, area_take_left(&inside, CELL_WIDTH - 1));
        area_take_left(&inside, 1);
    }
}

static void move_choice(void *state, int key)
{
    struct column_dialog *dialog = state;
    int width = dialog->preview.width;
    dialog->chosen = (dialog->chosen + (key == PRESS_LEFT ? width - 1 : 1)) % width;
}

static bool is_held(const struct preview *preview, enum column column)
{
    for (int i = 0; i < preview->width; i++)
        if (preview->holds[i] == column)
            return true;
    return false;
}

/* Skips what another column holds. */
static void change_meaning(void *state, int key)
{
    struct column_dialog *dialog = state;
    enum column column = dialog->preview.holds[dialog->chosen];
    do
        column = (column + (key == PRESS_UP ? COLUMN_COUNT : 1)) % (COLUMN_COUNT + 1);
    while (column != COLUMN_COUNT &&
           (column == COLUMN_STATUS || is_held(&dialog->preview, column)));
    dialog->preview.holds[dialog->chosen] = column;
}

static void finish(struct column_dialog *dialog, double rate_hz)
{
    struct column_choice choice = {.rate_hz = rate_hz};
    for (int i = 0; i < dialog->preview.width; i++)
        if (dialog->preview.holds[i] < COLUMN_STATUS)
            text_copy(choice.numbers[dialog->preview.holds[i]], sizeof *choice.numbers,
                      number_fixed(i + 1, 0).text);
    app_pop(dialog->app, dialog);
    dialog->open(dialog->app, dialog->path, &choice);
}

static bool take_rate(void *dialog, const char *answer, struct error *error)
{
    double rate_hz;
    if (!number_parse(answer, &rate_hz) || rate_hz < LOWEST_RATE_HZ_TYPED ||
        rate_hz > HIGHEST_RATE_HZ_TYPED)
        return FAIL(error, _("type a number from %g to %g"), LOWEST_RATE_HZ_TYPED,
                    HIGHEST_RATE_HZ_TYPED);
    finish(dialog, rate_hz);
    return true;
}

static void confirm(void *state, int key)
{
    struct column_dialog *dialog = state;
    if (key == PRESS_ENTER && is_held(&dialog->preview, COLUMN_TIME))
        finish(dialog, 0);
    else
        dialog_ask(dialog->app, (struct question){_("Rate"), _("How many rows come in a second?"),
                                                  NULL, take_rate, dialog});
}

static void close_dialog(void *state)
{
    struct column_dialog *dialog = state;
    free(dialog->path);
    free(dialog->reason);
    free(dialog);
}

static const struct key_binding KEYS[] = {
    {{PRESS_LEFT, PRESS_RIGHT, PRESS_TAB},
     "←→",
     N_("Column"),
     N_("choose a column"),
     move_choice,
     NULL},
    {{PRESS_UP, PRESS_DOWN, ' '}, "↑↓", N_("Holds"), N_("say what it holds"), change_meaning, NULL},
    {{PRESS_ENTER}, "Enter", N_("Open"), N_("open the file with these columns"), confirm, NULL},
    {LETTER('r'), N_("Rate"), N_("give a rate in place of the times, and open the file"), confirm,
     NULL},
    {{PRESS_ESCAPE}, "Esc", N_("Close"), N_("close without a change"), CLOSE_VIEW, NULL},
    {.name = NULL},
};

static const struct view_type VIEW_COLUMNS = {
    .close = close_dialog, .draw = draw, .keys = KEYS, .is_dialog = true};

void column_dialog_open(struct app *app, const char *path, const struct preview *preview,
                        const char *reason, column_choice_handler *open)
{
    struct column_dialog *dialog = NEW(struct column_dialog);
    *dialog = (struct column_dialog){app, text_duplicate(path), charset_decode_names(reason),
                                     *preview, .open = open};
    app_push(app, &VIEW_COLUMNS, dialog);
}
