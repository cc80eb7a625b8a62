#include "report/lab/paper.h"

#include "base/core/language.h"
#include "base/core/text.h"

void paper_section(struct paper *paper, const char *title)
{
    html_element(paper->page, "h2", "%d. %s", ++paper->sections, title);
}

void paper_chart(struct paper *paper, struct chart *chart, const char *caption)
{
    char *numbered = text_format(_("Figure %d. %s"), ++paper->figures, caption);
    html_chart(paper->page, chart, numbered);
    free(numbered);
    chart_free(chart);
}

void paper_begin_figure(struct paper *paper)
{
    html_open(paper->page, "figure");
}

void paper_end_figure(struct paper *paper, const char *caption)
{
    html_element(paper->page, "figcaption", _("Figure %d. %s"), ++paper->figures, caption);
    html_close(paper->page);
}

void paper_begin_table(struct paper *paper, const char *caption)
{
    html_open(paper->page, "table class='figures together'");
    html_element(paper->page, "caption", _("Table %d. %s"), ++paper->tables, caption);
}

void paper_number(struct paper *paper, double value, int decimals)
{
    html_element(paper->page, "td", "%s", html_number(paper->page, value, decimals).text);
}

void paper_diagram(struct paper *paper, const struct diagram_part *parts, size_t count,
                   const char *caption)
{
    paper_begin_figure(paper);
    html_open(paper->page, "div class='diagram'");
    for (const struct diagram_part *part = parts; part < parts + count; part++) {
        char *tag = text_format("div class='%s' style='grid-area: %d / %d / span %d / span %d'",
                                part->style, part->row, part->column, part->rows, part->columns);
        html_element(paper->page, tag, "%s", part->text ? _(part->text) : "");
        free(tag);
    }
    html_close(paper->page);
    paper_end_figure(paper, caption);
}
