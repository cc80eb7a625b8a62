liboxibench_a_SOURCES += \
	src/wire/codec/decoder.c \
	src/wire/codec/encoder.c \
	src/wire/codec/frame.c \
	src/wire/codec/framer.c \
	src/wire/codec/readings.c \
	src/wire/codec/timebase.c \
	src/wire/detect/baud.c \
	src/wire/detect/detect.c \
	src/wire/detect/diagnosis.c \
	src/wire/detect/prober.c \
	src/wire/detect/profile_match.c \
	src/wire/detect/profile_ranking.c \
	src/wire/detect/rx_capture.c \
	src/wire/format/checksum.c \
	src/wire/format/field.c \
	src/wire/format/format.c \
	src/wire/format/frame_body.c \
	src/wire/format/line_match.c \
	src/wire/format/line_template.c \
	src/wire/format/notation.c \
	src/wire/format/packet.c \
	src/wire/format/packet_load.c \
	src/wire/format/pattern.c \
	src/wire/format/profile.c \
	src/wire/format/stuffing.c \
	src/wire/log/replay.c \
	src/wire/log/wire_log.c
