#!/bin/bash
# The server on a card with 3D. PARTS="flips video" runs only those.
# guest packages: glmark2-x11 libegl1 libgl1-mesa-dri libgles2 mesa-utils mpv mutter picom
here=$(dirname "$0")
# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
# shellcheck source=tests/console/server.sh
. "$here/server.sh"
export XDG_RUNTIME_DIR=$HOME

# monitor_shows_gears X Y WIDTH HEIGHT: the red gear is the lowest, and the green one is on the right.
monitor_shows_gears() {
    local half_width=$(($3 / 2)) half_height=$(($4 / 2))
    dump_monitor
    area_has_color "$1" $(($2 + half_height)) $half_width $half_height 'r > 100 && g < 60 && b < 20' &&
        area_has_color $(($1 + half_width)) $(($2 + half_height)) $half_width $half_height 'g > 100 && r < 20' &&
        area_has_color "$1" "$2" $half_width $half_height 'b > 100 && r < 60'
}

# start_terminal GEOMETRY: it scrolls without end, in white on 303030, in the CPU time that others leave.
start_terminal() {
    nice xterm -geometry "$1" -bg '#303030' -fg white -bw 0 +j -e sh -c 'while :; do seq 100000; done' 2>xterm.log &
    # shellcheck disable=SC2034 # The parts use it.
    terminal=$!
}
# monitor_shows_terminal X Y
monitor_shows_terminal() {
    dump_monitor
    area_has_color "$1" "$2" 60 100 'r == 48 && g == 48 && b == 48' && area_has_color "$1" "$2" 60 100 'r + g + b == 765'
}

# show_gears_under_terminal: starts both, which `end "$gears" "$terminal"` stops.
show_gears_under_terminal() {
    glxgears -geometry 300x300+0+0 >glxgears.log 2>&1 &
    # shellcheck disable=SC2034 # The parts use it.
    gears=$!
    expect "glxgears is on the monitor" monitor_shows_gears 0 0 300 300
    start_terminal 40x10+250+20
    expect "a terminal scrolls over it" monitor_shows_terminal 252 22
}

# end PID...
end() {
    kill "$@"
    wait "$@" || true
}

stop_server_without_readback() {
    stop_server
    check "nothing was read back from the GPU" grep -q ': 0 bytes were read back' server.log
}

for part in ${PARTS:-opengl flips quirks video compositors headless cards}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$here/gpu/$part.sh"
done
finish
