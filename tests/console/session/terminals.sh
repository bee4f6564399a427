# shellcheck shell=bash
# The flags for terminals, a second server, and failing to start.

# The seventh field of a process's status is its controlling terminal.
server_has_terminal() {
    local fields
    read -ra fields <"/proc/$(($(</tmp/.X1-lock)))/stat"
    ((fields[6] != 0))
}
# As a shell on tty2 would.
start_from_terminal() {
    setsid --wait --ctty sh -c '"$@"; :' sh "$XEBEC" :1 vt7 -noreset "$@" <>/dev/tty2 2>server.log &
    expect "the server starts from a terminal${*:+ with $*}" xset q
}
stop_from_terminal() {
    kill $(($(</tmp/.X1-lock)))
    wait $!
}

mkdir -p /run/udev/rules.d
echo 'SUBSYSTEM=="input", ENV{ID_INPUT_KEY}=="?*", ENV{XKBLAYOUT}="fr"' >/run/udev/rules.d/99-layout.rules
udevadm control --reload
udevadm trigger --settle --subsystem-match=input
start_server vt7
check "it has the layout that udev names" prints '"fr"' xprop -root _XKB_RULES_NAMES
check "a second server is told that the terminal is taken" \
    fails_with 'vt7 belongs to another display server \(Xebec.*name a free' "$XEBEC" :2 vt7
check "or that the card is" fails_with 'in use by another display server: stop' "$XEBEC" :2 -backend drm -sharevts
check "or that its seat has none" fails_with 'seat1 has no DRM card: load its driver' "$XEBEC" :2 -seat seat1
check "or that there is no such card" fails_with 'No such file.*name one of' "$XEBEC" :2 vt8 -device /dev/dri/card9

paint 204060 "none of which disturbs the first"
"$XEBEC" :2 vt8 -noreset 2>second.log &
DISPLAY=:2 expect "a second server starts on a terminal of its own" xsetroot -solid '#406020'
expect "and has the monitor" monitor_shows 10 10 406020
kill $!
wait $!
expect "which goes back to the first when it ends" monitor_shows 10 10 204060

stop_server

start_from_terminal -novtswitch
check "it leaves that terminal" not server_has_terminal
stop_from_terminal
check "-novtswitch stays on the server's terminal" vt_is 7
chvt 1
start_from_terminal -keeptty
check "-keeptty keeps it" server_has_terminal
stop_from_terminal

start_server -backend drm -sharevts
paint 604020 "-sharevts shows the screen"
check "and leaves the terminals alone" vt_is 1
check "and their keyboards" prints 'Unicode|ASCII' kbd_mode -C /dev/tty1
stop_server
chvt 2
chvt 1
