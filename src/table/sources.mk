liboxibench_a_SOURCES += \
	src/table/cell_number.c \
	src/table/cells.c \
	src/table/dialect.c \
	src/table/heading.c \
	src/table/notes.c \
	src/table/row.c \
	src/table/table.c \
	src/table/text_file.c \
	src/table/timestamp.c
