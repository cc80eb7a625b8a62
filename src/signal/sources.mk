liboxibench_a_SOURCES += \
	src/signal/analyzer.c \
	src/signal/average.c \
	src/signal/breathing.c \
	src/signal/contrast.c \
	src/signal/curve.c \
	src/signal/cycle.c \
	src/signal/detector.c \
	src/signal/expert.c \
	src/signal/oxygen.c \
	src/signal/picker.c \
	src/signal/quality.c \
	src/signal/ratio.c \
	src/signal/rhythm.c \
	src/signal/search.c \
	src/signal/spectrum.c \
	src/signal/tracker.c \
	src/signal/trend.c \
	src/signal/upstroke.c \
	src/signal/variability.c \
	src/signal/wave.c
