liboxibench_a_SOURCES += \
	src/metrology/calibration.c \
	src/metrology/coverage.c \
	src/metrology/falling.c \
	src/metrology/guided.c \
	src/metrology/guided_advice.c \
	src/metrology/interlab_fit.c \
	src/metrology/interlab_score.c \
	src/metrology/layout.c \
	src/metrology/logbook.c \
	src/metrology/logbook_file.c \
	src/metrology/misprints.c \
	src/metrology/name.c \
	src/metrology/origin.c \
	src/metrology/plan_sweep.c \
	src/metrology/plan_verify.c \
	src/metrology/procedure.c \
	src/metrology/repeats.c \
	src/metrology/steadiness.c \
	src/metrology/step.c \
	src/metrology/sweep.c \
	src/metrology/tolerances.c \
	src/metrology/uncertainty.c \
	src/metrology/verification.c
