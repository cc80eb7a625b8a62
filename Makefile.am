AM_CPPFLAGS = -include config.h -I$(srcdir)/src $(DEPS_CFLAGS) \
	-DPKGDATADIR='"$(pkgdatadir)"' -DLOCALEDIR='"$(localedir)"' -DDOCDIR='"$(docdir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra $(STRICT_CFLAGS)
LDADD = liboxibench.a $(DEPS_LIBS)

bin_PROGRAMS = oxibench
noinst_LIBRARIES = liboxibench.a
EXTRA_DIST = .ci .clang-format .clang-tidy .gitignore docs lab po samples $(headers)
headers = $(shell find $(srcdir)/src -name '*.h')

include src/sources.mk
include tests/tests.mk

# Links beside the program let it find lab/ and the catalog before it is installed.
catalog = .uninstalled/locale/ru/LC_MESSAGES/oxibench.mo
all-local: $(catalog)
$(catalog): po/ru.po
	$(AM_V_GEN)$(MKDIR_P) $(@D) && rm -f .uninstalled/lab && \
	$(LN_S) '$(abs_srcdir)/lab' .uninstalled/lab && $(MSGFMT) --check -o $@ $<

# A new prefix must reach the objects that have the folders compiled in.
src/base/data.$(OBJEXT) src/cli/manual.$(OBJEXT): .folders
.folders: FORCE
	@echo '$(pkgdatadir) $(localedir) $(docdir)' | cmp -s - $@ || \
		echo '$(pkgdatadir) $(localedir) $(docdir)' >$@

# The program writes its own man pages and completion, from its tables of commands.
russian_mandir = $(mandir)/ru/man1
russian_catalogdir = $(localedir)/ru/LC_MESSAGES
completiondir = $(datadir)/bash-completion/completions
man1_MANS = .uninstalled/en/oxibench.1
russian_man_DATA = .uninstalled/ru/oxibench.1
russian_catalog_DATA = $(catalog)
completion_DATA = .uninstalled/bash/oxibench
doc_DATA = README

.uninstalled/%/oxibench.1: oxibench$(EXEEXT) $(catalog)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && ./oxibench help --man --lang $* >$@~ && mv $@~ $@
$(completion_DATA): oxibench$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && ./oxibench help --completion >$@~ && mv $@~ $@

# $(call each_file,FROM,FOLDERS,TO,COMMAND) runs COMMAND with $$from and $$to for every file.
each_file = (cd '$(srcdir)/$1' && find $2 -type f ! -name '*~') | while read -r file; do \
	from='$(srcdir)/$1'/$$file to='$(DESTDIR)$3'/$$file; $4 || exit; done
data_folders = $$(ls -d */ | grep -vx package/)
each_data_file = $(call each_file,lab,$(data_folders),$(pkgdatadir),$1) && \
	$(call each_file,.,docs samples,$(docdir),$1)

install-data-local:
	@$(call each_data_file,$(MKDIR_P) "$${to%/*}" && $(INSTALL_DATA) "$$from" "$$to")
uninstall-local:
	@$(call each_data_file,rm -f "$$to")
installcheck-local:
	cd / && unset OXIBENCH_DATA && '$(bindir)/oxibench' simulate --duration 1 --out /dev/null && \
		'$(bindir)/oxibench' --lang ru --help | grep -q Команды
clean-local:
	rm -rf .uninstalled .folders

# All of tests/, less what a build in the source folder leaves there.
dist-hook:
	cd '$(srcdir)' && tar -cf - $(addprefix --exclude=,$(test_products)) tests | \
		tar -xf - -C '$(abs_builddir)/$(distdir)'
test_products = .deps .dirstamp __pycache__ '*~' '*.o' '*.so' '*_test.log' '*.trs' '*_test' fuzzer

deb: distdir
	$(srcdir)/lab/package/build-deb $(distdir) $(VERSION)
portable: all
	MAKE='$(MAKE)' $(srcdir)/lab/package/build-portable $(VERSION) '$(pkgdatadir)' '$(docdir)'

# New messages come untranslated, and those that have gone are dropped.
update-po:
	cd $(srcdir) && find src -name '*.[ch]' | LC_ALL=C sort | \
		xgettext -f - -o - --from-code=UTF-8 -k_ -kN_ -cTRANSLATORS --add-location=file | \
		sed '/^"POT-Creation-Date/d' | msgmerge -q -N po/ru.po - | \
		msgattrib --no-obsolete -o po/ru.po

# For clang-tidy and the fuzzers, which compile outside these rules.
compile-flags:
	@printf "'%s' " -std=c11 $(DEFS) -I. $(AM_CPPFLAGS)

.PHONY: FORCE bench compile-flags deb fuzz portable update-po
