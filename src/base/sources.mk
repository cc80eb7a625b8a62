liboxibench_a_SOURCES += \
	src/base/core/buffer.c \
	src/base/core/charset.c \
	src/base/core/encoding.c \
	src/base/core/error.c \
	src/base/core/language.c \
	src/base/core/memory.c \
	src/base/core/number.c \
	src/base/core/text.c \
	src/base/data.c \
	src/base/decimal_mark.c \
	src/base/ini_file.c \
	src/base/os/append_file.c \
	src/base/os/clock.c \
	src/base/os/console.c \
	src/base/os/file.c \
	src/base/os/lock.c \
	src/base/os/process.c \
	src/base/os/progress.c \
	src/base/os/scratch.c \
	src/base/os/spool.c \
	src/base/os/wait.c \
	src/base/os/worker.c \
	src/base/random.c \
	src/base/stats.c \
	src/base/ticks.c
