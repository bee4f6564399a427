#!/bin/bash
# A terminal on a real console: the picture, the keyboard, the mouse, and the way back to text.
# shellcheck source=tests/console/checks.sh
. "$(dirname "$0")/checks.sh"
export DISPLAY=:1

pointer_x() {
    xdotool getmouselocation | sed -E 's/x:([0-9]+).*/\1/'
}
pointer_is_right_of() {
    (($(pointer_x) > $1))
}
cursor_plane_is_at() {
    grep -q "crtc-pos=64x64+$1+$2" /sys/kernel/debug/dri/0/state
}
vt_is() {
    [[ $(cat /sys/class/tty/tty0/active) == "tty$1" ]]
}
console_is_back() {
    vt_is 1 && monitor_shows_text && prints 'Unicode|ASCII' kbd_mode -C /dev/tty7
}

printf '\033[?25lThe text console' >/dev/tty1
expect "the guest starts in text mode" monitor_shows_text
expect "udev has found the USB keyboard" test -e /dev/input/by-id/usb-*-event-kbd
expect "udev has found the USB mouse" test -e /dev/input/by-id/usb-*-event-mouse

# Without auto-repeat, a slow guest cannot turn one key into several.
"$XEBEC" :1 vt7 -noreset -r -xkblayout us 2>server.log &
server=$!
expect "the server starts" xdpyinfo
expect "it chose the drm backend and the preferred mode" grep -q 'drm backend.*1024x768' server.log
expect "it took vt7" vt_is 7
expect "RANDR describes the monitor" prints 'Virtual-1 connected 1024x768' xrandr
expect "a second server is told that the terminal is taken" prints 'vt7 belongs to another' bash -c "'$XEBEC' :2 vt7 2>&1"

xsetroot -solid '#204060'
xterm -geometry 60x20+400+300 -bg '#ffffc0' -e sh 2>xterm.log &
expect "the monitor shows the root window" monitor_shows 10 10 204060
expect "the monitor shows xterm" monitor_shows 700 500 ffffc0

# The default cursor is a black arrow, with its hotspot one pixel inside a white outline.
xdotool mousemove 100 200
if [[ $GPU == virtio ]]; then
    expect "the cursor plane is where the pointer is" cursor_plane_is_at 99 199
else
    expect "the cursor is drawn" monitor_shows 101 204 000000
    expect "it is not in the screen's pixels" not monitor_matches_screen
    xdotool mousemove 300 200
    expect "it leaves no trail" monitor_shows 101 204 204060
fi

before=$(pointer_x)
host mouse_move 40 0
expect "the USB mouse moves the pointer" pointer_is_right_of "$before"

xev -root -event button >buttons.log &
expect "xev listens" prints ButtonPress xwininfo -root -events
host mouse_button 1
host mouse_button 0
expect "the USB mouse clicks" grep -q 'button 1' buttons.log
host mouse_move 0 0 -1
expect "its wheel scrolls" grep -q 'button 5' buttons.log

xdotool mousemove 600 450
type_keys e c h o spc shift-h i shift-dot t y p e d ret
expect "the USB keyboard types into xterm's shell" grep -qx Hi typed
if [[ $GPU == virtio ]]; then
    expect "the monitor shows exactly the screen" monitor_matches_screen
fi
host screendump session.ppm

host sendkey ctrl-alt-f1
expect "Ctrl+Alt+F1 switches to the text console" vt_is 1
expect "which shows its text" monitor_shows_text
xsetroot -solid '#602040'
chvt 7
expect "what was drawn meanwhile shows on return" monitor_shows 10 10 602040
xdotool mousemove 600 450
expect "the keyboard is back" prints 'QEMU USB Keyboard' xinput list
type_keys e c h o spc b a c k shift-dot t y p e d ret
expect "no key is stuck" grep -qx back typed

xset s activate
expect "the screen saver turns the monitor off" not grep -q 'active=1' /sys/kernel/debug/dri/0/state
host mouse_move 1 1
expect "the mouse turns it on again" grep -q 'active=1' /sys/kernel/debug/dri/0/state
expect "with its picture" monitor_shows 10 10 602040

kill $server
wait $server || fail "the server ended with status $?"
expect "SIGTERM brings the text console back" console_is_back

mkdir -p /run/udev/rules.d
echo 'SUBSYSTEM=="input", ENV{ID_INPUT_KEY}=="?*", ENV{XKBLAYOUT}="fr"' >/run/udev/rules.d/99-layout.rules
udevadm control --reload
udevadm trigger --settle --subsystem-match=input
"$XEBEC" :1 vt7 -noreset 2>crash.log &
expect "the server starts again, with the layout that udev names" prints '"fr"' xprop -root _XKB_RULES_NAMES
kill -SEGV $!
expect "a crash brings the text console back" console_is_back

# The build tree may be in a folder that other users cannot enter.
cp "$XEBEC" /run/Xebec
chmod 1777 /tmp
as_nobody=(setpriv --reuid=65534 --regid=65534 --clear-groups)
rm -f /tmp/.X1-lock /tmp/.X11-unix/X1
expect "without a seat manager, a user is told what to do" \
    prints 'neither logind nor seatd' bash -c "${as_nobody[*]} /run/Xebec :1 -backend drm 2>&1"
seatd -u nobody 2>seatd.log &
expect "seatd starts" test -S /run/seatd.sock
"${as_nobody[@]}" /run/Xebec :1 -noreset </dev/tty1 2>user.log &
server=$!
expect "started on a text console by a user, the server starts" xsetroot -solid '#406020'
expect "and shows its screen" monitor_shows 10 10 406020
host mouse_move 40 0
expect "and reads the mouse" pointer_is_right_of 512
kill $server
wait $server || fail "the user's server ended with status $?"
expect "and gives the console back" monitor_shows_text
finish
