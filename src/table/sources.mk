liboxibench_a_SOURCES += \
	src/table/cell_number.c \
	src/table/cells.c \
	src/table/dialect.c \
	src/table/header.c \
	src/table/heading.c \
	src/table/log_line.c \
	src/table/notes.c \
	src/table/row.c \
	src/table/row_kind.c \
	src/table/table.c \
	src/table/text_file.c \
	src/table/timestamp.c \
	src/table/xlsx.c \
	src/table/xlsx_part.c \
	src/table/xlsx_value.c
