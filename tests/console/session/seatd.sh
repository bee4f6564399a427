# shellcheck shell=bash
# A user who is not root, through libseat.

# The build tree may be in a directory that other users cannot enter.
cp "$XEBEC" /run/Xebec
chmod 1777 /tmp
rm -f /tmp/.X1-lock /tmp/.X11-unix/X1
as_nobody=(setpriv --reuid=65534 --regid=65534 --clear-groups)
check "without a seat manager, a user is told what to do" \
    fails_with 'neither logind nor seatd.*log in on a text console' "${as_nobody[@]}" /run/Xebec :1 -backend drm

seatd -u nobody 2>seatd.log &
seatd=$!
expect "seatd starts" test -S /run/seatd.sock
check "a device that the seat does not give is refused" \
    fails_with 'cannot open /dev/null.*name a card of the seat' "${as_nobody[@]}" /run/Xebec :1 vt1 -device /dev/null
"${as_nobody[@]}" /run/Xebec :1 -noreset </dev/tty1 2>server.log &
# shellcheck disable=SC2034 # stop_server reads it.
server=$!
expect "started on a text console by a user, the server starts" xset q
paint 406020 "and shows its screen"

mouse=$(xinput list | sed -n 's/.*QEMU USB Mouse.*id=\([0-9]*\).*/\1/p')
check "its mouse takes a setting" xinput set-prop "$mouse" 'libinput Natural Scrolling Enabled' 1
host sendkey ctrl-alt-f2
expect "Ctrl+Alt+F2 switches away" vt_is 2
expect "the server lets go of its devices" \
    fails_with BadMatch xinput set-prop "$mouse" 'libinput Horizontal Scroll Enabled' 1
xsetroot -solid '#204060'
chvt 1
expect "it repaints on return" monitor_shows 10 10 204060
expect "it has the mouse again" xinput set-prop "$mouse" 'libinput Horizontal Scroll Enabled' 1
check "with its setting" prints 'Natural Scrolling Enabled \([0-9]+\):.1' xinput list-props "$mouse"
host mouse_move 40 0
expect "and reads it" pointer_is_right_of 512
stop_server
expect "it gives the console back" monitor_shows_text
kill "$seatd"
expect "seatd ends" not test -S /run/seatd.sock
