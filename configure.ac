AC_INIT([oxibench], [1.0])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([.aux])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_SUBST([ARFLAGS], [cr])
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_LN_S

AC_SEARCH_LIBS([round], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([csv_init], [csv], [], [AC_MSG_ERROR([libcsv is missing (Debian: libcsv-dev)])])
AC_SEARCH_LIBS([edfclose_file], [edf], [], [AC_MSG_ERROR([EDFlib is missing (Debian: libedf-dev)])])
PKG_CHECK_MODULES([DEPS], [ncursesw libserialport kissfft-float pangocairo xlsxwriter libzip expat])
dnl As system headers, so that the strict warnings judge this project alone.
DEPS_CFLAGS=`echo " $DEPS_CFLAGS" | sed 's/ -I/ -isystem /g'`

AC_ARG_ENABLE([strict], [AS_HELP_STRING([--enable-strict], [add -Wconversion -Werror])])
AS_IF([test "$enable_strict" = yes], [AC_SUBST([STRICT_CFLAGS], ["-Wconversion -Werror"])])

AC_PATH_PROG([MSGFMT], [msgfmt])
AS_IF([test -z "$MSGFMT"], [AC_MSG_ERROR([msgfmt is missing (Debian: gettext)])])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes],
  [AC_MSG_WARN([cmocka is missing: make check will leave out the unit tests])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

dnl The screen tests need pyte, which the first Python on the path may lack.
AC_ARG_VAR([PYTHON], [Python 3 for the end-to-end tests])
AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
  ["$ac_path_PYTHON" -c 'import pyte' 2>/dev/null && ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:],
  [ac_cv_path_PYTHON=python3])
PYTHON=$ac_cv_path_PYTHON

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
