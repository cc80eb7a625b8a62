liboxibench_a_SOURCES += \
	src/exercise/annotation.c \
	src/exercise/course.c \
	src/exercise/exercise.c \
	src/exercise/grading.c \
	src/exercise/quantity.c \
	src/exercise/question.c \
	src/exercise/response.c \
	src/exercise/results.c \
	src/exercise/trend_stats.c
