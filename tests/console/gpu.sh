#!/bin/bash
# The server on a card with 3D. PARTS="flips video" runs only those.
# guest packages: glmark2-x11 libegl1 libgl1-mesa-dri libgles2 mesa-utils mpv mutter picom
here=$(dirname "$0")
# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
# shellcheck source=tests/console/server.sh
. "$here/server.sh"
export XDG_RUNTIME_DIR=$HOME

# area_has_color X Y WIDTH HEIGHT PATTERN: whether over 200 pixels there in the monitor's last dump have a colour that
# matches an awk condition on r, g and b.
area_has_color() {
    pamcut "$1" "$2" "$3" "$4" monitor.ppm | ppmhist -noheader |
        awk "{ r = \$1; g = \$2; b = \$3 } $5 { count += \$5 } END { exit count <= 200 }"
}

# monitor_shows_gears X Y WIDTH HEIGHT: the red gear is the lowest, and the green one is on the right.
monitor_shows_gears() {
    local half_width=$(($3 / 2)) half_height=$(($4 / 2))
    dump_monitor
    area_has_color "$1" $(($2 + half_height)) $half_width $half_height 'r > 100 && g < 60 && b < 20' &&
        area_has_color $(($1 + half_width)) $(($2 + half_height)) $half_width $half_height 'g > 100 && r < 20' &&
        area_has_color "$1" "$2" $half_width $half_height 'b > 100 && r < 60'
}

# start_terminal GEOMETRY: it scrolls without end, in white on 303030.
start_terminal() {
    xterm -geometry "$1" -bg '#303030' -fg white -bw 0 +j -e sh -c 'while :; do seq 100000; done' 2>xterm.log &
    # shellcheck disable=SC2034 # The parts use it.
    terminal=$!
}
# monitor_shows_terminal X Y
monitor_shows_terminal() {
    dump_monitor
    area_has_color "$1" "$2" 60 100 'r == 48 && g == 48 && b == 48' && area_has_color "$1" "$2" 60 100 'r + g + b == 765'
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

for part in ${PARTS:-opengl flips quirks video compositors headless}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$here/gpu/$part.sh"
done
finish
