liboxibench_a_SOURCES += \
	src/live/alarms.c \
	src/live/bench.c \
	src/live/device.c \
	src/live/exercise_runner.c \
	src/live/experiment.c \
	src/live/learning.c \
	src/live/live.c \
	src/live/playback.c \
	src/live/receiver.c \
	src/live/reference.c \
	src/live/settings.c \
	src/live/table_replay.c \
	src/live/volunteer.c
