# shellcheck shell=bash
# Taking over from the text console, and giving it back after the worst.

console_is_back() {
    vt_is 1 && monitor_shows_text && prints 'Unicode|ASCII' kbd_mode -C /dev/tty7
}

expect "the text console shows" monitor_shows_text
cp monitor.ppm text.ppm
start_server vt1 -background none
check "-background none keeps what the monitor showed" cmp text.ppm <(dump_screen)
stop_server

start_server vt7
kill -KILL "${server:?}"
wait "$server" 2>/dev/null || true
start_server vt7
paint 402060 "a killed server's terminal can be taken over"
chvt 1
stop_server

start_server vt7
# The kernel steps in only when the last user of a card has gone.
exec 8</dev/dri/card0
kill -SEGV "$server"
wait "$server" 2>/dev/null || true
expect "a crash brings the text console back" console_is_back
exec 8<&-
