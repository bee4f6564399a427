#!/bin/bash
# The server on a real console: monitors, terminals and seats. PARTS="monitors quirks" runs only those.
here=$(dirname "$0")
# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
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

printf '\033[?25lThe text console' >/dev/tty1
expect "the guest starts in text mode" monitor_shows_text
expect "udev has found the USB keyboard" compgen -G '/dev/input/by-id/usb-*-event-kbd'
expect "udev has found the USB mouse" compgen -G '/dev/input/by-id/usb-*-event-mouse'

parts="dumb_buffer desktop monitors hot_plug dri3 quirks text_console"
# The rest are the same on any card.
[[ $GPU != virtio ]] || parts+=" terminals seatd"
for part in ${PARTS:-$parts}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$here/session/$part.sh"
done
finish
