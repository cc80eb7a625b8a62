liboxibench_a_SOURCES += \
	src/sim/body.c \
	src/sim/demo.c \
	src/sim/handshake.c \
	src/sim/knobs.c \
	src/sim/simulation.c \
	src/sim/subject.c \
	src/sim/test_signal.c
