#!/bin/bash
# Measures Xebec and Xorg with glamor in turn, in the guest, and writes one line for each figure to /out/figures.
# guest packages: glmark2-x11 libegl1 libgl1-mesa-dri libgles2 mesa-utils xserver-xorg-core
set -euo pipefail
export DISPLAY=:1

# Prints the CPU time of all of the server's threads, in milliseconds.
server_time() {
    cat "/proc/$server"/task/*/schedstat | awk '{ sum += $1 } END { printf "%d", sum / 1e6 }'
}

# measure_frames NAME PATTERN COMMAND...: the command reports its rate again and again, and PATTERN finds it. The first
# report includes its start, so the second one counts.
measure_frames() {
    local line start rate
    exec 3< <(exec stdbuf -oL "${@:3}" 2>&1)
    local client=$!
    next_rate() {
        while read -r line <&3; do
            [[ ! $line =~ $2 ]] || break
        done
        rate=${BASH_REMATCH[1]}
    }
    next_rate "$@"
    start="$(server_time) $EPOCHREALTIME"
    next_rate "$@"
    echo "$name $1 $rate $start $(server_time) $EPOCHREALTIME" >>figures
    kill "$client"
    wait "$client" || true
}

measure() {
    name=$1
    "${@:2}" :1 vt7 -noreset >"$name.log" 2>&1 &
    server=$!
    until xset q >/dev/null 2>&1; do
        kill -0 "$server"
        sleep 0.2
    done
    glxinfo -B | grep 'renderer string: virgl' >/dev/null
    vblank_mode=0 measure_frames glxgears '= ([0-9.]+) FPS' glxgears
    vblank_mode=0 measure_frames glxgears-fullscreen '= ([0-9.]+) FPS' glxgears -fullscreen
    vblank_mode=3 measure_frames glxgears-vsync '= ([0-9.]+) FPS' glxgears
    vblank_mode=3 measure_frames glxgears-fullscreen-vsync '= ([0-9.]+) FPS' glxgears -fullscreen
    measure_frames glmark2 'FPS: ([0-9]+)' glmark2 --run-forever --size 640x480 -b build:duration=5
    for test in $X11PERF_TESTS; do
        x11perf -repeat 1 -time 1 -subs 50 "-$test" | sed -nE "s|.*\( *([0-9.]+)/sec\).*|$name $test \1|p" >>figures
    done
    kill "$server"
    wait "$server"
}

measure Xebec "$XEBEC"
measure Xorg /usr/lib/xorg/Xorg
