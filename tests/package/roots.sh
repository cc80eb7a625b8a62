# Fresh systems to try the bench in, for .ci/run. It sets $top, and $roots to a folder for them.
# A root holds the checkout as /lab/oxibench, with a copy of ../shared beside it.

enter() {
    "$top/tests/package/enter" "$roots/$1" 0 / "${@:2}"
}

# in_checkout ROOT COMMAND...
in_checkout() {
    enter "$1" sh -c 'cd /lab/oxibench && exec "$@"' sh "${@:2}"
}

# The smallest Debian or Ubuntu of this machine's release, from this machine's own mirror.
make_fresh_root() {
    local root=$roots/$1 release sources
    [ "$(id -u)" = 0 ] || fail "Only root can make a fresh root." || return
    quietly "make namespaces" unshare --mount --pid --fork --mount-proc true || return
    is_debian || fail "This system is not Debian or Ubuntu." || return
    install_missing debootstrap=debootstrap || return
    apt-get -qq update 2>/dev/null
    release=$(os_release VERSION_CODENAME)
    sources=$(apt-get indextargets --format '$(REPO_URI) $(COMPONENT)' \
        "Release: $release" 'Created-By: Packages')
    [ -n "$sources" ] || fail "apt has no source for the release '$release'." || return
    local mirror=${sources%% *} components proxy=$http_proxy
    components=$(awk -v mirror="$mirror" '$1 == mirror { print $2 }' <<<"$sources" | sort -u | paste -sd,)
    eval "$(apt-config shell proxy Acquire::http::Proxy)"

    quietly "bootstrap $release" env ${proxy:+http_proxy="$proxy"} \
        setpriv --pdeathsig KILL unshare --mount --pid --fork --kill-child \
        debootstrap --variant=minbase --components="$components" "$release" "$root" "$mirror" || return
    cp /etc/hosts "$root/etc"
    {
        apt-config dump | grep -E '^Acquire::(https?::|Check-)'
        [ -z "$proxy" ] || echo "Acquire::http::Proxy \"$proxy\";"
    } >"$root/etc/apt/apt.conf.d/99host"
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throwaway"
    rm -f "$root"/var/cache/apt/archives/*.deb
}

copy_root() {
    cp -a "$roots/$1" "$roots/$2"
}

# The files of a clone, with what has not been committed yet, and nothing that was built.
add_checkout() {
    mkdir -p "$roots/$1/lab/oxibench" &&
        git -C "$top" ls-files -z --cached --others --exclude-standard |
        tar -C "$top" --null --ignore-failed-read -T - -c | tar -C "$roots/$1/lab/oxibench" -x &&
        [ -f "$roots/$1/lab/oxibench/lab/run" ] &&
        { [ ! -d "$top/../shared" ] || cp -RH "$top/../shared" "$roots/$1/lab"; }
}

# install_deb ROOT PACKAGE
install_deb() {
    cp "$2" "$roots/$1/tmp/oxibench.deb" &&
        quietly "install the package" enter "$1" DEBIAN_FRONTEND=noninteractive \
            sh -c 'apt-get -qq update; apt-get -qq -y --no-install-recommends install /tmp/oxibench.deb'
}

# A static BusyBox and nothing else: no libraries, locales, fonts or terminal descriptions.
make_bare_root() {
    local root=$roots/$1
    mkdir -p "$root"/{bin,proc,tmp} && chmod 1777 "$root/tmp" &&
        quietly "fetch BusyBox" enter "$2" \
            sh -c 'cd /tmp && apt-get -qq download busybox-static && dpkg -x busybox-static_*.deb busybox' &&
        cp "$(find "$roots/$2/tmp/busybox" -path '*/bin/busybox')" "$root/bin" &&
        chroot "$root" /bin/busybox --install -s /bin
}
