liboxibench_a_SOURCES += \
	src/report/common/average.c \
	src/report/common/describe.c \
	src/report/common/excerpt.c \
	src/report/common/time_chart.c \
	src/report/common/trend_chart.c \
	src/report/common/wave_chart.c \
	src/report/export.c \
	src/report/export/edf.c \
	src/report/export/edf_notes.c \
	src/report/export/edf_signals.c \
	src/report/export/sheet.c \
	src/report/export/wording.c \
	src/report/export/workbook.c \
	src/report/export/workbook_charts.c \
	src/report/forms/form.c \
	src/report/forms/form_sweep.c \
	src/report/forms/form_table.c \
	src/report/forms/form_text.c \
	src/report/lab/cohort.c \
	src/report/lab/comparison.c \
	src/report/lab/conclusions.c \
	src/report/lab/device.c \
	src/report/lab/opening.c \
	src/report/lab/overlay.c \
	src/report/lab/quality.c \
	src/report/lab/responses.c \
	src/report/report.c
