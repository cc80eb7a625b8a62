oxibench_SOURCES += \
	src/cli/analyze.c \
	src/cli/capture.c \
	src/cli/command.c \
	src/cli/commands.c \
	src/cli/completion.c \
	src/cli/curve.c \
	src/cli/dashboard.c \
	src/cli/decode.c \
	src/cli/detect.c \
	src/cli/devices.c \
	src/cli/export.c \
	src/cli/help.c \
	src/cli/input_options.c \
	src/cli/interlab.c \
	src/cli/learn.c \
	src/cli/main.c \
	src/cli/manual.c \
	src/cli/ports.c \
	src/cli/record.c \
	src/cli/report.c \
	src/cli/run_options.c \
	src/cli/simulate.c \
	src/cli/source_options.c \
	src/cli/target.c \
	src/cli/typing.c \
	src/cli/verification_prompts.c \
	src/cli/verify.c
