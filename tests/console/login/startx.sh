# shellcheck shell=bash
# startx, typed on a text console by a user who is not root. seatd hands out the devices.

chvt 2
chown ada /dev/tty2
seatd -u ada 2>seatd.log &
expect "seatd starts" test -S /run/seatd.sock

# startx looks at standard input to find its terminal.
setsid -w setpriv --reuid=ada --regid=ada --clear-groups env HOME=/run/ada USER=ada \
    startx /usr/local/bin/session -- /usr/local/bin/Xebec -r </dev/tty2 >startx.log 2>&1 &
startx=$!
expect "startx starts a server" test -s /tmp/.X0-lock
check "which runs as the user" test "$(stat -c %U "/proc/$(($(</tmp/.X0-lock)))")" = ada
use_session_and_leave startx
wait $startx || fail "startx ended with status $?"
expect "the server named the user's terminal" grep -q 'XFree86_VT(INTEGER) = 2' /run/ada/root-properties
printf '\033[?25lThe text console' >/dev/tty2
expect "which is in front" vt_is 2
expect "and shows text again" monitor_shows_text
