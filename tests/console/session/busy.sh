# shellcheck shell=bash
# A slow card does not hold the server up, and a busy server does not hold the pointer up.

# stall QUIRK COMMAND...: starts a command, and waits until the card is stuck in it.
stall() {
    touch "/run/quirks/$1"
    "${@:2}" >/dev/null &
    stalled=$!
    expect "the card is stuck in a $1" grep -qx "$1" /run/quirks/calls
}
end_stall() {
    rm "/run/quirks/$1"
    check "the client that waited gets its answer" wait "$stalled"
}
cursor_place() {
    grep -o 'crtc-pos=64x64[-+0-9]*' /sys/kernel/debug/dri/0/state
}
cursor_moves_from() {
    host mouse_move 5 5
    [[ $(cursor_place) != "$1" ]]
}
# Prints the milliseconds between the last two events of a kind.
time_between() {
    awk -v kind="$1" '$1 == kind { gap = $NF - last; last = $NF } END { print gap }' events.log
}

start_with_quirks
"$TOOLS/input_events" --times >events.log &
expect "a client listens" grep -q listening events.log
stall slow-probe xrandr
check "other clients are served meanwhile" timeout 60 xrandr --current
paint 204060 "and frames reach the monitor"
end_stall slow-probe
stall slow-mode-set xrandr --output Virtual-1 --mode 800x600
check "other clients are served meanwhile" timeout 60 xdotool mousemove 100 100
rm /run/quirks/slow-mode-set
wait "$stalled"
expect "and then the mode is set" monitor_size_is 800 600

# Test commits are the one thing that the event loop waits for.
expect "the cursor is on its plane" card_state_has 'crtc-pos=64x64+99+99'
stall slow-test xrandr --output Virtual-1 --mode 1024x768
expect "the cursor moves while the server is stuck" cursor_moves_from "$(cursor_place)"
host sendkey a 20
# This pause is what the events' times must show.
sleep 1
host sendkey b 20
check "of which no client has heard yet" not grep -q '^key ' events.log
end_stall slow-test
expect "the keys arrive later" grep -q '^key-up 56 ' events.log
check "with the times at which they were pressed" test "$(time_between key)" -ge 500
stop_server
