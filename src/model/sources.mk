liboxibench_a_SOURCES += \
	src/model/channel.c \
	src/model/events.c \
	src/model/limit.c \
	src/model/sample.c
