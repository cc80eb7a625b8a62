# Installing and building, for lab/run, lab/package/make, tests/run and .ci/run, which set $top
# to the checkout. A function that fails has said why.

# As PACKAGE=EVIDENCE: the Debian package, and a command, a file, a header or a module of it.
build_needs='gcc=cc make=make libc6-dev=stdio.h autoconf=autoreconf automake=automake
    pkg-config=pkg-config gettext=msgfmt libncurses-dev=ncursesw.pc
    libserialport-dev=libserialport.pc libcsv-dev=csv.h
    libkissfft-dev=kissfft-float.pc libpango1.0-dev=pangocairo.pc fonts-dejavu-core=DejaVu.font
    libxlsxwriter-dev=xlsxwriter.pc libedf-dev=edflib.h libzip-dev=libzip.pc
    libexpat1-dev=expat.pc'
locale_needs='locales=/usr/share/i18n/locales/ru_RU'
test_needs="libcmocka-dev=cmocka.pc python3=python3 python3-pyte=pyte.py groff-base=groff
    poppler-utils=pdftotext $locale_needs"

jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

fail() {
    printf '%s\n' "$@" >&2
    return 1
}

# quietly WHAT COMMAND...: shows the command's output only if it fails.
quietly() (
    what=$1
    shift
    output=$("$@" 2>&1) && exit
    [ -z "$output" ] || printf '%s\n' "$output" | tail -n 20 >&2
    fail "Could not $what."
)

is_present() {
    case $1 in
    /*) [ -e "$1" ] ;;
    *.pc) pkg-config --exists "${1%.pc}" ;;
    *.h) echo "#include <$1>" | cc $CPPFLAGS -E - ;;
    *.py) python3 -c "import ${1%.py}" || /usr/bin/python3 -c "import ${1%.py}" ;;
    *.font) fc-list | grep "${1%.font}" ;;
    *.runtime) [ -e "$(clang -print-file-name="libclang_rt.${1%.runtime}-$(uname -m).a")" ] ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

os_release() {
    sed -n "s/^$1=//p" "${OS_RELEASE:-/etc/os-release}" 2>/dev/null | tr -d "\"'"
}

# Having apt-get proves nothing: ALT Linux has one, for RPM packages with other names.
is_debian() {
    { os_release ID && os_release ID_LIKE; } | grep -qwE 'debian|ubuntu' && is_present apt-get
}

install_packages() {
    as_root=
    if ! is_debian; then
        fail "This system is not Debian or Ubuntu, so nothing was installed." \
            "To build here, install its packages for these (Debian's names): $*"
        return
    elif [ "$(id -u)" = 0 ]; then
        echo "Installing: $*"
    elif is_present sudo; then
        echo "Installing with sudo, which may ask for your password: $*"
        as_root=sudo
    else
        fail "There is no sudo here. Ask an administrator to run: apt-get install $*"
        return
    fi
    quietly "install the packages" $as_root env DEBIAN_FRONTEND=noninteractive sh -c '
        apt-get -qq update # One unreachable repository need not stop the others.
        apt-get -qq -y --no-install-recommends install "$@"' sh "$@"
}

install_missing() {
    missing=
    for need in "$@"; do
        is_present "${need#*=}" || missing="$missing ${need%=*}"
    done
    [ -z "$missing" ] || install_packages $missing
}

# Turns make's line for each file into one; warnings pass. Succeeds on the line "compiled".
show_progress() (
    compiled=no count=0 total=$(find "$top/src" -name '*.c' | wc -l)
    while IFS= read -r line; do
        case $line in
        '  CC  '*)
            count=$((count + 1))
            if [ -t 1 ]; then
                printf 'Compiling: %d of %d\r' "$count" "$total"
            elif [ "$count" = 1 ]; then
                echo "Compiling..."
            fi
            ;;
        '  CCLD  '* | '  AR  '* | '  GEN  '* | 'checking '* | config.status:*) ;;
        compiled) compiled=yes ;;
        *) printf '%s\n' "$line" ;;
        esac
    done
    if [ -t 1 ] && [ "$count" != 0 ]; then echo; fi
    [ "$compiled" = yes ]
)

# build FOLDER [CONFIGURE-OPTION...]
build() (
    folder=$1
    shift
    cd "$top" && mkdir -p "$folder" && [ -w "$folder" ] ||
        fail "Could not write to $top/$folder. Copy the project to a folder of your own." || exit
    [ -f configure ] && [ -f Makefile.in ] || quietly "run autoreconf" autoreconf -i || exit
    # Automake will not build beside a source tree that has been configured itself.
    [ ! -f config.status ] || quietly "clean the source folder" make distclean || exit
    cd "$folder" || exit
    # Configured anew when the checkout has moved or packages have come.
    state="$top $*"
    for optional in cmocka.pc pyte.py; do
        if is_present $optional; then state="$state $optional"; fi
    done
    if [ ! -f Makefile ] || [ "$state" != "$(cat configured 2>/dev/null)" ]; then
        quietly "configure the build; $top/$folder/config.log has the details" \
            "$(echo "$folder" | sed 's|[^/][^/]*|..|g')/configure" -q "$@" || exit
        rm -rf .uninstalled
        echo "$state" >configured
    fi
    { make -s -j"$jobs" 2>&1 && echo compiled; } | show_progress ||
        fail "Could not compile oxibench."
)
