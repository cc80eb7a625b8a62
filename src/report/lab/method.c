/* The aim, the method with its formulas and calibration curve, and the control questions. */
#include "report/common/describe.h"
#include "report/lab/sections.h"
#include "signal/curve.h"

static const double USUAL_SPO2 = 95, CURVE_HEIGHT = 130;
enum { FORMULA_NUMBER_WIDTH_MM = 12 };

static const struct diagram_box STEPS[] = {
    {1, 0, 0, 1, 1, N_("Red and infrared light"), {2}},
    {2, 0, 1, 1, 1, N_("Finger with pulsing arteries"), {3}},
    {3, 0, 2, 1, 1, N_("Pulsing (AC) and steady (DC) parts"), {4}},
    {4, 0, 3, 1, 1, N_("Ratio R and intervals between beats"), {5}},
    {5, 0, 4, 1, 1, N_("SpO2 by the calibration curve; pulse rate"), {0}},
};
static const struct diagram DIAGRAM = {STEPS, COUNT_OF(STEPS), .shows_numbers = false};

/* In the middle of its line, with its number at the right. Subscripts stand between "_"s. */
static void add_formula(struct block *page, int number, const char *formula)
{
    struct block *row = doc_block(doc_table(page, DOC_BARE | DOC_CENTRED, NULL), BLOCK_ROW, 0);
    doc_block(row, BLOCK_CELL, 0)->width_mm = FORMULA_NUMBER_WIDTH_MM;
    struct block *cell = doc_block(row, BLOCK_CELL, 0);
    AUTO_FREE char *copy = text_duplicate(formula);
    char *rest = copy;
    for (unsigned style = 0; rest; style ^= DOC_SUBSCRIPT)
        doc_run(cell, style, "%s", strsep(&rest, "_"));
    doc_cell(row, DOC_RIGHT, "(%d)", number)->width_mm = FORMULA_NUMBER_WIDTH_MM;
}

/* The straight piece of the curve that most readings fall on. */
static void add_line_of_curve(struct block *page, const struct curve *curve)
{
    const struct curve_point *from = curve->points.items, *last = from + curve->points.count - 1;
    while (from + 1 < last && from[1].spo2 > USUAL_SPO2)
        from++;
    double fall = (from->spo2 - from[1].spo2) / (from[1].ratio - from->ratio);
    doc_paragraph(page, DOC_WITH_NEXT, _("For R from %s to %s this curve is a straight line:"),
                  doc_number(page, from->ratio, 2).text, doc_number(page, from[1].ratio, 2).text);
    add_formula(page, 2,
                describe_figure("SpO_2_ = %s − %s · R.",
                                number_short(from->spo2 + fall * from->ratio, 1).text,
                                number_short(fall, 1).text)
                    .text);
}

/* The session's own curve, if this computer has it. */
static void add_curve(struct block *page, const char *name)
{
    struct error missing;
    struct curve *curve = *name ? curve_load(name, &missing) : NULL;
    bool is_own = curve && !text_equal(name, CURVE_DEFAULT);
    curve = curve ? curve : curve_load(CURVE_DEFAULT, &missing);
    if (!curve) {
        doc_paragraph(page, DOC_WARNING, "%s", missing.text);
        return;
    }
    struct chart *chart = chart_new(NULL, _("Ratio R"));
    chart->panel_height = CURVE_HEIGHT;
    struct chart_panel *panel = chart_add_panel(chart, _("SpO2, %"));
    panel->floor = 0;
    panel->ceiling = 100;
    struct chart_series *line = chart_new_series(panel, CHART_LINE, 0, NULL);
    FOR_EACH (point, &curve->points)
        chart_add_point(line, point->ratio, point->spo2);
    doc_figure(page, (struct figure){.chart = chart},
               is_own ? describe(_("The calibration curve \"%s\""), curve->name).text
                      : _("A typical calibration curve"));
    doc_mention(page, _("A calibration curve (figure %d) turns R into the saturation SpO2: the "
                        "higher R, the lower the saturation. It is found on volunteers, and each "
                        "oximeter has its own."));
    add_line_of_curve(page, curve);
    curve_free(curve);
}

void section_aim_and_method(struct block *page, const struct excerpts *sessions)
{
    doc_heading(page, 2, DOC_NUMBERED, _("Aim"));
    doc_paragraph(page, 0, "%s",
                  _("To learn how pulse oximetry works and how the ELOKS-01 pulse oximeter is "
                    "built, and to see how oxygen saturation, pulse rate and the pulse wave answer "
                    "functional tests, compared with rest."));
    doc_heading(page, 2, DOC_NUMBERED, _("Method"));
    doc_paragraph(page, 0, "%s",
                  _("Haemoglobin that carries oxygen absorbs less red light (660 nm) and more "
                    "infrared (940 nm) than haemoglobin that does not. The sensor shines both "
                    "through a finger. Each heartbeat swells the arteries and dims the light a "
                    "little: this is the pulse wave, or photoplethysmogram. Its pulsing part comes "
                    "from arterial blood alone, and dividing it by the steady part cancels the "
                    "brightness of the emitters and the thickness of the finger:"));
    add_formula(page, 1, "R = (AC_660_ / DC_660_) / (AC_940_ / DC_940_),");
    doc_paragraph(
        page, DOC_LEFT, "%s",
        _("where AC is the pulsing and DC the steady part of the light of each wavelength."));
    add_curve(page, sessions->count == 1 ? sessions->items->recording->info.curve : "");
    doc_paragraph(page, 0, "%s",
                  _("The intervals between beats give the pulse rate, and the amplitude of the "
                    "wave follows the tone of the finger's vessels."));
    doc_figure(page, (struct figure){.diagram = &DIAGRAM}, _("The structure of pulse oximetry"));
    doc_mention(page, _("Figure %d shows the steps of the method."));
}

void section_questions(struct block *page)
{
    static const char *const QUESTIONS[] = {
        N_("Why does the measurement need two wavelengths, and why does it need a pulse?"),
        N_("Which units does every pulse oximeter have, and what does each of them do?"),
        N_("How do motion, weak perfusion, stray light and COHb or MetHb change the reading?"),
        N_("How does an oximeter find the beats, and how does it keep noise out of R?"),
        N_("How is a calibration curve obtained, and why is it less certain at low saturation?"),
        N_("Follow the signal through the ELOKS-01, from the emitters to the display."),
        N_("By which figures would you compare two pulse oximeters, and what values are usual?"),
        N_("Where is pulse oximetry used, and what can it not tell about a patient?"),
    };
    doc_heading(page, 2, DOC_NUMBERED, _("Control questions"));
    struct block *list = doc_block(page, BLOCK_LIST, DOC_NUMBERED);
    for (size_t i = 0; i < COUNT_OF(QUESTIONS); i++)
        doc_run(doc_block(list, BLOCK_ITEM, 0), 0, "%s", _(QUESTIONS[i]));
}
