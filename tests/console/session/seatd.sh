# shellcheck shell=bash
# A user who is not root, through libseat.

# The build tree may be in a folder that other users cannot enter.
cp "$XEBEC" /run/Xebec
chmod 1777 /tmp
rm -f /tmp/.X1-lock /tmp/.X11-unix/X1
as_nobody=(setpriv --reuid=65534 --regid=65534 --clear-groups)
check "without a seat manager, a user is told what to do" \
    fails_with 'neither logind nor seatd.*log in on a text console' "${as_nobody[@]}" /run/Xebec :1 -backend drm

seatd -u nobody 2>seatd.log &
expect "seatd starts" test -S /run/seatd.sock
check "a device that the seat does not give is refused" \
    fails_with 'cannot open /dev/null.*name a card of the seat' "${as_nobody[@]}" /run/Xebec :1 vt1 -device /dev/null
"${as_nobody[@]}" /run/Xebec :1 -noreset </dev/tty1 2>server.log &
# shellcheck disable=SC2034 # stop_server reads it.
server=$!
expect "started on a text console by a user, the server starts" xset q
paint 406020 "and shows its screen"

host sendkey ctrl-alt-f2
expect "Ctrl+Alt+F2 switches away" vt_is 2
expect "the server lets go of its devices" not prints 'QEMU USB' xinput list
xsetroot -solid '#204060'
chvt 1
expect "it repaints on return" monitor_shows 10 10 204060
expect "it has the mouse again" prints 'QEMU USB Mouse' xinput list
host mouse_move 40 0
expect "and reads it" pointer_is_right_of 512
stop_server
expect "it gives the console back" monitor_shows_text
