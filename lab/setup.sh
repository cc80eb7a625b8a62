# Installing and building, for lab/run, tests/run and .ci/run. They set $top to the checkout.

# As PACKAGE=EVIDENCE: the Debian package, and a command, a header or a pkg-config module of it.
build_needs='gcc=cc make=make libc6-dev=stdio.h autoconf=autoreconf automake=automake
    pkg-config=pkg-config gettext=msgfmt libncurses-dev=ncursesw.pc
    libserialport-dev=libserialport.pc libcsv-dev=csv.h libinih-dev=inih.pc
    libkissfft-dev=kissfft-float.pc libpango1.0-dev=pangocairo.pc fonts-dejavu-core=DejaVu.font
    libxlsxwriter-dev=xlsxwriter.pc libedf-dev=edflib.h'
test_needs='libcmocka-dev=cmocka.pc python3=python3 python3-pyte=pyte.py gettext=xgettext'

is_present() {
    case $1 in
    *.pc) pkg-config --exists "${1%.pc}" ;;
    *.h) echo "#include <$1>" | cc $CPPFLAGS -E - ;;
    *.py) python3 -c "import ${1%.py}" || /usr/bin/python3 -c "import ${1%.py}" ;;
    *.font) fc-list | grep "${1%.font}" ;;
    *.runtime) [ -e "$(clang -print-file-name="libclang_rt.${1%.runtime}-$(uname -m).a")" ] ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

install_missing() {
    missing=
    for need in "$@"; do
        is_present "${need#*=}" || missing="$missing ${need%=*}"
    done
    [ -n "$missing" ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Install your system's packages for these (Debian's names), then run this again:"
        echo "$missing"
        return 1
    fi
    as_root=
    if [ "$(id -u)" = 0 ]; then
        echo "Installing:$missing"
    elif command -v sudo >/dev/null; then
        echo "Installing with sudo, which may ask for your password:$missing"
        as_root=sudo
    else
        echo "There is no sudo here. Ask an administrator to run: apt-get install$missing"
        return 1
    fi
    # One unreachable repository need not stop an installation from the others.
    $as_root apt-get -qq update || true
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends \
        install $missing
}

# build FOLDER [CONFIGURE-OPTION...]
build() (
    folder=$top/$1
    shift
    [ -f "$top/configure" ] && [ -f "$top/Makefile.in" ] || autoreconf -i "$top" || exit
    # Automake will not build beside a source tree that has been configured itself.
    [ ! -f "$top/config.status" ] || make -s -C "$top" distclean
    mkdir -p "$folder" && cd "$folder" || exit
    # Configured anew when the checkout has moved or packages have come.
    state="$top $*"
    for optional in cmocka.pc pyte.py; do
        if is_present $optional; then state="$state $optional"; fi
    done
    if [ ! -f Makefile ] || [ "$state" != "$(cat configured 2>/dev/null)" ]; then
        "$(echo "${folder#"$top"/}" | sed 's|[^/][^/]*|..|g')/configure" -q "$@" || exit
        rm -rf .uninstalled
        echo "$state" >configured
    fi
    make -s -j"$jobs"
)

jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
