/* The report being written: a page whose sections, figures and tables are numbered. */
#pragma once

#include "document/html.h"

struct paper {
    struct html *page;
    int sections, figures, tables;
    struct error failure; /* empty until a recording cannot be read */
};

void paper_section(struct paper *paper, const char *title);

/* Draws the chart and frees it. */
void paper_chart(struct paper *paper, struct chart *chart, const char *caption);

/* For a figure of several parts: close it with paper_end_figure(). */
void paper_begin_figure(struct paper *paper);
void paper_end_figure(struct paper *paper, const char *caption);

/* Close it with html_close(). */
void paper_begin_table(struct paper *paper, const char *caption);

/* A cell with a figure of the bench's own; a dash for no value. */
void paper_number(struct paper *paper, double value, int decimals);

/* A block diagram on a grid, where blocks take the odd rows and columns and arrows the even. */
struct diagram_part {
    int row, column, rows, columns;
    const char *style; /* "block", or "arrow" and its way: "arrow east" */
    const char *text;  /* untranslated; NULL for an arrow */
};

void paper_diagram(struct paper *paper, const struct diagram_part *parts, size_t count,
                   const char *caption);
