liboxibench_a_SOURCES += \
	src/document/axis.c \
	src/document/canvas.c \
	src/document/chart.c \
	src/document/chart_draw.c \
	src/document/diagram.c \
	src/document/document.c \
	src/document/docx.c \
	src/document/docx_package.c \
	src/document/docx_styles.c \
	src/document/figure.c \
	src/document/flow.c \
	src/document/grid.c \
	src/document/html.c \
	src/document/labels.c \
	src/document/markup.c \
	src/document/pagination.c \
	src/document/paragraph.c \
	src/document/pdf.c \
	src/document/plot.c \
	src/document/save.c
