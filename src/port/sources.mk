liboxibench_a_SOURCES += \
	src/port/adapter.c \
	src/port/advice.c \
	src/port/line.c \
	src/port/pty.c \
	src/port/serial.c \
	src/port/source.c \
	src/port/tty.c
