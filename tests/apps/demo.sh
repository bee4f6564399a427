#!/usr/bin/env bash
# demo.sh SERVER SCREENSHOT: twm, xterm and xclock on the server.
# They show in a window if there is a DISPLAY, or on the monitor from a text console, until xterm is closed.
# Elsewhere they run headless, for a screenshot.
set -euo pipefail
unpacked=(/usr/bin/python3 -B "$(dirname "$0")/../support/unpacked.py")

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
    LC_ALL=C "${unpacked[@]}" twm -f /dev/null 2>/dev/null &
    wait_until is_managing
    xclock -geometry 180x180+780+60 2>/dev/null &
}

case $1 in
--by-hand)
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
    ;;
*)
    "${unpacked[@]}" --fetch twm
    if [[ -n ${DISPLAY:-} ]]; then
        exec "$1" -backend nested -- "$0" --by-hand
    elif [[ $(tty || true) == /dev/tty[0-9]* ]]; then
        exec "$1" -backend drm -- "$0" --by-hand
    fi
    "$1" -backend headless -screen 0 1024x640x24 -screenshot "$2" -- "$0" --for-screenshot
    echo "There is no DISPLAY and no text console, so the session ran headless. Its screenshot is $(realpath "$2")"
    ;;
esac
