liboxibench_a_SOURCES += \
	src/signal/agreement.c \
	src/signal/analyzer.c \
	src/signal/average.c \
	src/signal/beats/cycle.c \
	src/signal/beats/detector.c \
	src/signal/beats/picker.c \
	src/signal/beats/pulse_score.c \
	src/signal/beats/rhythm.c \
	src/signal/beats/search.c \
	src/signal/beats/upstroke.c \
	src/signal/beats/wave.c \
	src/signal/breathing.c \
	src/signal/curve.c \
	src/signal/curve_fit.c \
	src/signal/light_check.c \
	src/signal/measurement.c \
	src/signal/oxygen.c \
	src/signal/quality_check.c \
	src/signal/rate_filter.c \
	src/signal/ratio.c \
	src/signal/spectrum.c \
	src/signal/tracker.c \
	src/signal/trend.c \
	src/signal/variability.c
