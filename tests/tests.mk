unit_tests = \
	tests/unit/base_test \
	tests/unit/chart_test \
	tests/unit/codec_test \
	tests/unit/detect_test \
	tests/unit/detector_test \
	tests/unit/fuzz_test \
	tests/unit/learn_test \
	tests/unit/measures_test \
	tests/unit/metrology_test \
	tests/unit/monitor_test \
	tests/unit/oximetry_test \
	tests/unit/port_test \
	tests/unit/profile_test \
	tests/unit/recording_test \
	tests/unit/results_test \
	tests/unit/table_test \
	tests/unit/timebase_test \
	tests/unit/timestamp_test

TESTS = \
	tests/e2e/agreement_test.py \
	tests/e2e/analyze_test.py \
	tests/e2e/capture_test.py \
	tests/e2e/channel_test.py \
	tests/e2e/class_test.py \
	tests/e2e/dashboard_test.py \
	tests/e2e/decode_test.py \
	tests/e2e/detect_test.py \
	tests/e2e/evaluate_test.py \
	tests/e2e/explorer_test.py \
	tests/e2e/exercise_test.py \
	tests/e2e/export_test.py \
	tests/e2e/measure_test.py \
	tests/e2e/format_1_test.py \
	tests/e2e/guided_test.py \
	tests/e2e/help_test.py \
	tests/e2e/journal_test.py \
	tests/e2e/import_export_test.py \
	tests/e2e/import_log_test.py \
	tests/e2e/import_table_test.py \
	tests/e2e/import_workbook_test.py \
	tests/e2e/layout_test.py \
	tests/e2e/learn_people_test.py \
	tests/e2e/learn_run_test.py \
	tests/e2e/learn_test.py \
	tests/e2e/locale_test.py \
	tests/e2e/mishap_test.py \
	tests/e2e/output_test.py \
	tests/e2e/port_test.py \
	tests/e2e/print_test.py \
	tests/e2e/real_devices_test.py \
	tests/e2e/record_test.py \
	tests/e2e/reference_test.py \
	tests/e2e/report_test.py \
	tests/e2e/sessions_view_test.py \
	tests/e2e/setup_test.py \
	tests/e2e/signal_view_test.py \
	tests/e2e/simulate_test.py \
	tests/e2e/sweep_test.py \
	tests/e2e/talk_test.py \
	tests/e2e/translation_test.py \
	tests/e2e/verify_test.py \
	tests/e2e/wire_view_test.py

TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/.aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B $(srcdir)/tests/e2e/tap.py
test_environment = export OXIBENCH_BUILD='$(abs_builddir)' OXIBENCH_DATA='$(abs_srcdir)/lab' \
	XDG_CONFIG_HOME='$(abs_builddir)/no-config' CMOCKA_MESSAGE_OUTPUT=TAP LC_ALL=C.UTF-8 LANGUAGE=;
AM_TESTS_ENVIRONMENT = $(test_environment)

# Preloaded into the program under test, and built without CFLAGS, which may name a sanitizer.
check_DATA = tests/e2e/mishap_shim.so tests/e2e/uart_shim.so
tests/e2e/%.so: tests/e2e/%.c
	$(AM_V_CC)$(MKDIR_P) $(@D) && $(CC) $(AM_CFLAGS) -D_GNU_SOURCE -shared -fPIC -o $@ $< -ldl

if HAVE_CMOCKA
check_PROGRAMS = $(unit_tests)
TESTS += $(unit_tests)
LDADD += $(CMOCKA_LIBS)
endif
oxibench_LDADD = liboxibench.a $(DEPS_LIBS)

# make bench [ONLY=learn]
bench: all
	@$(test_environment) failed=0; for bench in $(srcdir)/tests/bench/$(or $(ONLY),*)_bench.py; do \
		PYTHONPATH=$(srcdir)/tests/e2e $(PYTHON) -B $$bench || failed=1; done; exit $$failed

fuzz_targets = \
	tests/fuzz/learn_targets.c \
	tests/fuzz/metrology_targets.c \
	tests/fuzz/session_targets.c \
	tests/fuzz/targets.c \
	tests/fuzz/wire_targets.c tests/fuzz/workbook_targets.c
tests_unit_fuzz_test_SOURCES = tests/unit/fuzz_test.c $(fuzz_targets)
EXTRA_PROGRAMS = tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c $(fuzz_targets)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer

# make fuzz [ONLY=profile] [FUZZ_S=600]; it needs clang.
FUZZ_S = 60
fuzz: all
	$(srcdir)/tests/fuzz/run $(FUZZ_S) $(ONLY)

CLEANFILES = $(EXTRA_PROGRAMS) $(check_DATA)
