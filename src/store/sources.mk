liboxibench_a_SOURCES += \
	src/store/archive.c \
	src/store/import/bare_clock.c \
	src/store/import/column_names.c \
	src/store/import/columns.c \
	src/store/import/edf_annotations.c \
	src/store/import/grid.c \
	src/store/import/import_binary.c \
	src/store/import/import_edf.c \
	src/store/import/import_intervals.c \
	src/store/import/import_table.c \
	src/store/import/import_wire_log.c \
	src/store/import/preamble.c \
	src/store/import/preview.c \
	src/store/import/timeline.c \
	src/store/output.c \
	src/store/recording.c \
	src/store/recording_source.c \
	src/store/session/beats.c \
	src/store/session/info.c \
	src/store/session/journal.c \
	src/store/session/parts.c \
	src/store/session/reader.c \
	src/store/session/recorder.c \
	src/store/session/sheet_words.c \
	src/store/session_copy.c
