#include "report/agreement/pages.h"

#include "document/document.h"
#include "report/common/describe.h"
#include "report/common/time_chart.h"
#include "report/common/trend_chart.h"

enum { CHART_HEIGHT = 270 };

static const char *const ALGORITHM_TITLES[] = {N_("your program"), N_("the bench")};

static void add_scores(struct block *page, const struct evaluations *all, enum channel channel)
{
    struct block *table = doc_table(
        page, DOC_LABELLED | DOC_TOGETHER,
        describe(_("Errors against the truth: %s"), _(channel_info(channel, NULL)->label)).text);
    doc_mention(page, _("Table %d gives the results."));
    struct block *head = doc_block(table, BLOCK_TABLE_HEAD, 0);
    struct block *upper = doc_block(head, BLOCK_ROW, 0), *lower = doc_block(head, BLOCK_ROW, 0);
    doc_cell(upper, DOC_HEADER, "%s", _("Signal"))->rows = 2;
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++) {
        doc_cell(upper, DOC_HEADER | DOC_CAPITALIZED, "%s", _(ALGORITHM_TITLES[algorithm]))
            ->columns = 3;
        doc_cell(lower, DOC_HEADER, "%s", _("Shown, %"));
        doc_cell(lower, DOC_HEADER, "%s", _("Bias"));
        doc_cell(lower, DOC_HEADER, "ARMS");
    }
    FOR_EACH (evaluation, all) {
        struct block *row = doc_row(table, 0, _(evaluation->signal->title), NULL);
        for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++) {
            struct evaluation_score score = evaluation_score(evaluation, algorithm, channel);
            doc_number_cell(row, score.shown, 0);
            doc_number_cell(row, score.bias, 2);
            doc_number_cell(row, score.arms, 2);
        }
    }
}

static void add_signal(struct block *page, const struct evaluation *evaluation)
{
    const char *title = _(evaluation->signal->title);
    doc_heading(page, 3, 0, title);
    if (*evaluation->fault.text)
        doc_paragraph(page, DOC_FAILED, _("Your program gave no answer: %s"),
                      evaluation->fault.text);
    struct chart *chart = time_chart_bare(NULL, 0, TEST_SIGNAL_S);
    chart_mark_simulated(chart, NULL);
    for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++) {
        struct chart_panel *panel = trend_chart_add_panel(chart, channel, NULL);
        agreement_add_trend(panel, &evaluation->truth, channel, 0, CHART_PEN_BOLD, _("the truth"));
        for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
            agreement_add_trend(panel, &evaluation->answers[algorithm], channel, 0, (int)algorithm,
                                _(ALGORITHM_TITLES[algorithm]));
    }
    time_chart_fit_height(chart, CHART_HEIGHT);
    doc_figure(page, (struct figure){.chart = chart},
               describe(_("%s: both algorithms and the truth"), title).text);
    doc_mention(page, _("Figure %d shows how the readings went over time."));
}

bool evaluation_page_write(const struct evaluations *all, const char *program, const char *path,
                           struct error *error)
{
    struct document *document =
        document_new(language_code(), _("An algorithm on simulated signals"));
    struct block *page = &document->body;
    doc_heading(page, 1, 0, document->title);
    doc_field(doc_block(page, BLOCK_FIELDS, 0), _("Program"), program);
    doc_paragraph(
        page, DOC_WARNING, "%s",
        _("The signals are simulated. An algorithm that does well here has not been proven on people."));
    doc_heading(page, 2, 0, _("Results"));
    doc_paragraph(
        page, 0,
        _("Each second from %d s on is compared with the truth. Shown is the share of those seconds that have a value; bias is the mean error in them, and ARMS the root mean square error."),
        EVALUATION_FROM_S);
    add_scores(page, all, CHANNEL_SPO2);
    add_scores(page, all, CHANNEL_HR);
    doc_heading(page, 2, 0, _("Trends"));
    FOR_EACH (evaluation, all)
        add_signal(page, evaluation);
    bool saved = document_save(document, path, error);
    document_free(document);
    return saved;
}
