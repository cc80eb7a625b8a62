# All but the screen and the commands is a library, which the unit tests link too.
liboxibench_a_SOURCES =
oxibench_SOURCES =

include src/base/sources.mk
include src/table/sources.mk
include src/model/sources.mk
include src/port/sources.mk
include src/wire/sources.mk
include src/learn/sources.mk
include src/signal/sources.mk
include src/sim/sources.mk
include src/exercise/sources.mk
include src/store/sources.mk
include src/live/sources.mk
include src/metrology/sources.mk
include src/document/sources.mk
include src/report/sources.mk
include src/ui/sources.mk
include src/cli/sources.mk
