liboxibench_a_SOURCES += \
	src/metrology/common/cells.c \
	src/metrology/common/date.c \
	src/metrology/procedure/form_layout.c \
	src/metrology/procedure/model_name.c \
	src/metrology/procedure/procedure.c \
	src/metrology/procedure/step.c \
	src/metrology/procedure/tolerances.c \
	src/metrology/procedure/uncertainty.c \
	src/metrology/run/plan_sweep.c \
	src/metrology/run/plan_verify.c \
	src/metrology/run/questions.c \
	src/metrology/run/steadiness.c \
	src/metrology/run/verification_run.c \
	src/metrology/sweep/calibration.c \
	src/metrology/sweep/interlab_fit.c \
	src/metrology/sweep/interlab_score.c \
	src/metrology/sweep/monotonic_fit.c \
	src/metrology/sweep/sweep.c \
	src/metrology/sweep/sweep_columns.c \
	src/metrology/sweep/sweep_outliers.c \
	src/metrology/verification/coverage.c \
	src/metrology/verification/reading_log.c \
	src/metrology/verification/reading_log_file.c \
	src/metrology/verification/record_journal.c \
	src/metrology/verification/verification.c
