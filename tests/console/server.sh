# shellcheck shell=bash
# These functions start, stop and examine the server under test.
export DISPLAY=:1

# Without auto-repeat, a slow guest cannot turn one key into several.
start_server() {
    "$XEBEC" :1 -noreset -r "$@" 2>server.log &
    server=$!
    expect "the server starts${*:+ with $*}" xset q
}
stop_server() {
    kill "$server"
    wait "$server" || fail "the server ended with status $?"
}

card_state_has() {
    grep -q "$1" /sys/kernel/debug/dri/0/state
}
screen_size_is() {
    prints "current $1 x $2," xrandr --current
}
pointer_is_at() {
    prints "^x:$1 y:$2 " xdotool getmouselocation
}
pointer_is_right_of() {
    (($(xdotool getmouselocation | sed -E 's/x:([0-9]+).*/\1/') > $1))
}

# paint COLOUR DESCRIPTION: the monitor must follow the root window.
paint() {
    xsetroot -solid "#$1"
    expect "$2" monitor_shows 10 10 "$1"
}

# set_connector NUMBER on|off|detect: as if a cable had been plugged in or pulled.
set_connector() {
    echo "$2" >"/sys/class/drm/card0-Virtual-$1/status"
    udevadm trigger --action=change /sys/class/drm/card0
}

plug_second_card() {
    modprobe "$SECOND_DRIVER"
    echo 1 >/sys/bus/pci/rescan
    [[ -e $SECOND_CARD/driver ]] || basename "$SECOND_CARD" >/sys/bus/pci/drivers_probe
    udevadm settle
}
unplug_second_card() {
    echo 1 >"$SECOND_CARD/remove"
}

# Prints the path of a copy of the server. The build tree may be in a directory that other users cannot enter.
reachable_server() {
    install -m 755 "$XEBEC" /usr/local/bin/Xebec
    echo /usr/local/bin/Xebec
}

# start_with_quirks NAME... [-- FLAG...]: the card does what real ones do and QEMU's do not; see quirks.hpp.
start_with_quirks() {
    rm -rf /run/quirks
    mkdir /run/quirks
    touch /run/quirks/calls
    while (($#)) && [[ $1 != -- ]]; do
        touch "/run/quirks/$1"
        shift
    done
    LD_PRELOAD=$TOOLS/libcard_quirks.so start_server vt7 "${@:2}"
}
