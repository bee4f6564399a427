#!/usr/bin/env bash
# systems.sh [PART...]: builds and runs Xebec on other releases and architectures; docs/building.md lists the parts.
# `./dev systems` runs it, and names the packages for a build in BUILD_PACKAGES.
set -euo pipefail
cd "$(dirname "$0")/../.."

in_root=$PWD/tests/systems/in_root.sh
debian_root=(/usr/bin/python3 -B src/server/package/debian_root.py)
read -ra build_packages <<<"${BUILD_PACKAGES:?run ./dev systems}"
# The unit and protocol tests read these fonts, and run these programs.
test_packages=(bash coreutils dash findutils fonts-dejavu-core grep gzip sed util-linux x11-utils x11-xkb-utils
    x11-xserver-utils xauth xfonts-75dpi xinput)
suites=(unit_os unit_render unit_fonts unit_dix unit_input unit_drivers unit_server unit_allocation protocol)
ctest_options=(-j 2 --output-on-failure --no-tests=error -R "^($(IFS='|' && echo "${suites[*]}"))\$")

# archive_on SUITE: the root has xterm, but no X server and no X fonts.
archive_on() {
    local root
    ./dev dist
    root=$("${debian_root[@]}" "$1" amd64 coreutils dash libxcb-render0 xdotool xterm)
    mkdir -p "build/systems/archive-$1"
    tar -xf build/dist/xebec-*-x86_64.tar.gz -C "build/systems/archive-$1" --strip-components 1
    "$in_root" "$root" sh tests/systems/use_archive.sh "/src/build/systems/archive-$1"
}

# source_on SUITE COMPILER
source_on() {
    local root build=build/systems/$1-$2 compiler=g++
    [[ $2 == gcc ]] || compiler=clang++
    root=$("${debian_root[@]}" "$1" amd64 "${build_packages[@]}" "${test_packages[@]}" clang)
    ln -sf mawk "$root/usr/bin/awk"
    "$in_root" "$root" sh -c 'update-fonts-dir misc 75dpi && update-fonts-alias misc 75dpi'
    "$in_root" "$root" cmake --preset release -B "$build" --log-level=WARNING -DCMAKE_CXX_COMPILER=$compiler >/dev/null
    "$in_root" "$root" cmake --build "$build" --target "${suites[@]}"
    "$in_root" "$root" ctest --test-dir "$build" "${ctest_options[@]}"
}

emulated() {
    ./dev cross "$1" "${suites[@]}"
    ctest --test-dir "build/$1" "${ctest_options[@]}"
}

# Does what a newcomer does, in a fresh Debian 13: clones the last commit, and builds and installs the package.
install_on_trixie() {
    local root=$PWD/build/systems/install
    if ((EUID != 0)); then
        echo "systems: the install part needs root, for debootstrap" >&2
        return 1
    fi
    rm -rf --one-file-system "$root"
    mkdir -p "$root"
    debootstrap --variant=minbase --include=git trixie "$root" "$("${debian_root[@]}" --mirror)" >/dev/null
    git clone -q --bare "file://$PWD" "$root/srv/xebec.git"
    "$in_root" --online "$root" sh -ec 'git clone -q file:///srv/xebec.git /opt/xebec && cd /opt/xebec && ./dev package
        export DEBIAN_FRONTEND=noninteractive
        apt-get install -qq -y --no-install-recommends ./build/xebec_*.deb x11-utils "$@" >/dev/null' - "${test_packages[@]}"
    "$in_root" "$root" Xebec -- xdpyinfo | grep 'vendor string: *Xebec'
    "$in_root" "$root" cmake --build /opt/xebec/build --target "${suites[@]}"
    "$in_root" "$root" ctest --test-dir /opt/xebec/build "${ctest_options[@]}"
}

run_part() {
    case $1 in
    archive-bullseye | archive-trixie | archive-sid) archive_on "${1#*-}" ;;
    trixie-clang | sid-gcc | sid-clang) source_on "${1%-*}" "${1#*-}" ;;
    arm64 | armhf) emulated "$1" ;;
    install) install_on_trixie ;;
    esac
}

parts=(archive-bullseye archive-trixie archive-sid install trixie-clang sid-gcc sid-clang arm64 armhf)
for part; do
    if [[ " ${parts[*]} " != *" $part "* ]]; then
        echo "systems: there is no part $part; the parts are ${parts[*]}" >&2
        exit 2
    fi
done
if (($# == 1)); then
    run_part "$1"
    exit
fi
# Each part is a process of its own, so that it stops at its first error and the others still run.
(($# == 0)) || parts=("$@")
failed=()
for part in "${parts[@]}"; do
    printf '\nsystems: %s\n' "$part"
    tests/systems/systems.sh "$part" || failed+=("$part")
done
echo "systems: ${#failed[@]} of ${#parts[@]} parts failed ${failed[*]}"
((${#failed[@]} == 0))
