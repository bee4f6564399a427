#!/usr/bin/env bash
# package.sh BUILD: installs under an odd prefix, makes the Debian package, and runs the server from each.
set -euo pipefail
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $*"
    exit 1
}

check_tree() {
    [[ $(LC_ALL=C ls "$1/bin") == $'Xebec\nxebecctl' ]] || fail "$1/bin has more than Xebec and xebecctl"
    [[ $("$1/bin/Xebec" -- xdpyinfo) == *'vendor string:    Xebec'* ]] || fail "the server in $1 does not run"
    [[ $(realpath "$1/libexec/xebec/Xvfb") == $(realpath "$1/bin/Xebec") ]] || fail "Xvfb in $1 is not this server"
    [[ -s $1/share/doc/xebec/ci.md ]] || fail "$1 has no documentation"
}

DESTDIR=$work/staged cmake --install "$build" --prefix '/an odd/prefix' >/dev/null
check_tree 'staged/an odd/prefix'
manual=$(sed 's/\\-/-/g' 'staged/an odd/prefix/share/man/man1/Xebec.1')
for flag in $("$build/Xebec" --help | awk '/^  [^ ]/ { print $1 }'); do
    [[ $manual == *"\\fB$flag\\fR"* ]] || fail "the manual page lacks $flag"
done
[[ $("$build/Xebec" --version) =~ ^Xebec\ [0-9.]+$ ]] || fail "--version"

cpack --config "$build/CPackConfig.cmake" -B "$work" >/dev/null
dpkg-deb -R xebec_*.deb unpacked
check_tree unpacked/usr
[[ $(ls unpacked) == $'DEBIAN\nusr' ]] || fail "the package has files outside /usr"
[[ $(ls unpacked/DEBIAN) == $'control\nmd5sums' ]] || fail "the package has scripts, which could change the system"
depends=$(dpkg-deb -f xebec_*.deb Depends)
for library in $(readelf -d unpacked/usr/bin/Xebec | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
    package=$(dpkg-query -S "*/$(uname -m)-*/$library" | sed -n '1s/[:,].*//p')
    [[ $depends == *"$package "* || $depends == *"$package,"* ]] || fail "it does not depend on $package, for $library"
done
[[ $depends == *xkb-data* ]] || fail "it does not depend on xkb-data"
recommends=$(dpkg-deb -f xebec_*.deb Recommends)
for package in libfreetype6 libfontconfig1 libpng16 libxshmfence1; do
    [[ $depends == *$package* ]] || fail "it does not depend on $package, which it loads late"
done
for package in libdrm2 libinput10 libseat1 libudev1 libxcvt0 libxcb-render0 libegl1 libgbm1 libxdmcp6 \
    libwslay1 libturbojpeg0; do
    [[ $recommends == *$package* && $depends != *$package* ]] || fail "$package is not merely recommended"
done
# shellcheck disable=SC2016
mapped=$("$build/Xebec" -backend headless -- sh -c 'xdpyinfo >/dev/null && cat /proc/$PPID/maps')
unused='lib(drm|input|seat|udev|xcb|EGL|gbm|freetype|fontconfig|wslay|turbojpeg|png|xshmfence)'
[[ $mapped == *libxkbcommon* && ! $mapped =~ $unused ]] || fail "a headless server loads libraries that it does not use"
echo "the installed tree and the package work"
