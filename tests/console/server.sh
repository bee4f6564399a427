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

# start_with_quirks NAME...: the card does what real ones do and QEMU's do not; see card_quirks.cpp.
start_with_quirks() {
    rm -rf /run/quirks
    mkdir /run/quirks
    (cd /run/quirks && touch calls "$@")
    LD_PRELOAD=$TOOLS/libcard_quirks.so start_server vt7
}
