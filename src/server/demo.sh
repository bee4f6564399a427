#!/usr/bin/env bash
# demo.sh SERVER SCREENSHOT: twm, xterm and xclock on the server.
# From a text console they show on the monitor until xterm is closed. Elsewhere they run headless, for a screenshot.
set -euo pipefail

wait_until() {
    local deadline=$((SECONDS + 30))
    until "$@" >/dev/null 2>&1; do
        if ((SECONDS > deadline)); then
            echo "demo: gave up waiting for: $*" >&2
            exit 1
        fi
        sleep 0.05
    done
}

is_managing() {
    [[ $(xwininfo -root -events) == *SubstructureRedirect* ]]
}

is_on_screen() {
    [[ $(xwininfo -name "$1") == *IsViewable* ]]
}

# Programs draw in their own time, so this waits for the picture to stand still.
picture_is_still() {
    local before
    before=$(xwd -root -silent | cksum)
    sleep 0.3
    [[ $before == $(xwd -root -silent | cksum) ]]
}

start_desktop() {
    xsetroot -solid '#27445c' -cursor_name left_ptr
    # In other locales twm looks for fonts that few machines have.
    LC_ALL=C twm -f /dev/null 2>/dev/null &
    wait_until is_managing
    xclock -geometry 180x180+780+60 2>/dev/null &
}

case $1 in
--on-console)
    start_desktop
    xterm -geometry 100x36+60+60 -T 'Type exit to leave' 2>/dev/null
    ;;
--for-screenshot)
    start_desktop
    xterm -geometry 100x36+60+60 -T xterm -e sh 2>/dev/null &
    wait_until is_on_screen xterm
    wait_until is_on_screen xclock
    xdotool mousemove 300 300 type $'xdpyinfo | head -n 32\n'
    wait_until picture_is_still
    xwd -root -silent | xwdtopnm -quiet | pamdepth 255 | pnmtopng -quiet >"$2"
    ;;
*)
    if [[ $(tty || true) == /dev/tty[0-9]* ]]; then
        exec "$1" -backend drm -- "$0" --on-console
    fi
    "$1" -backend headless -screen 0 1024x640x24 -- "$0" --for-screenshot "$2"
    echo "This is no text console, so the session ran headless. Its screenshot is $(realpath "$2")"
    ;;
esac
