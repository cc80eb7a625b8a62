liboxibench_a_SOURCES += \
	src/exercise/exercise.c \
	src/exercise/quantity.c \
	src/exercise/response.c \
	src/exercise/results.c \
	src/exercise/trend_stats.c
