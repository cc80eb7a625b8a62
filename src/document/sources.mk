liboxibench_a_SOURCES += \
	src/document/axis.c \
	src/document/canvas.c \
	src/document/chart.c \
	src/document/chart_draw.c \
	src/document/diagram.c \
	src/document/document.c \
	src/document/figure.c \
	src/document/html.c \
	src/document/markup.c \
	src/document/plot.c \
	src/document/save.c
